import { inflateSync } from "node:zlib";
import { expectAccessible } from "../support/accessibility.ts";
import { csv, expect, test } from "../support/app.ts";

const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();
const WOBBLE = [0.1, -0.1, -0.1, 0.1];
/** The line 2x + 1, with residuals that leave it the best fit. */
const LINE = csv("a_b,<b>", 8, (row) => [2000 * row, 2 * row + 1 + WOBBLE[row % 4]]);
const DOSES = [0, 1e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 1e-5, 1e-4];
const inhibition = (ic50) =>
  csv("dose (M),signal", 9, (row) => [DOSES[row], 100 / (1 + DOSES[row] / ic50) + 20 * WOBBLE[row % 4]]);

async function fitFiles(app, files, formula) {
  await app.dropAll(files);
  await app.formula.fill(formula);
  await expect(app.status).toHaveText("Converged");
}

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

const plain = (texts) => texts.map((text) => text.replaceAll("\u200b", ""));
const ticksOf = async (app) =>
  plain(
    await app.plot
      .locator(".xtick text")
      .evaluateAll((ticks) =>
        ticks
          .sort((one, other) => one.getBoundingClientRect().x - other.getBoundingClientRect().x)
          .map((tick) => tick.textContent),
      ),
  );

async function exportedTexts(app, selector) {
  const texts = await app.page.evaluate(
    ([source, selector]) =>
      Array.from(
        new DOMParser().parseFromString(source, "image/svg+xml").querySelectorAll(selector),
        (node) => node.textContent,
      ),
    [String(await app.saved("Save SVG")), selector],
  );
  return plain(texts);
}

/** The page's pieces of text, read through the font's own table of characters. */
function textsInPdf(bytes) {
  const streams = Array.from(bytes.toString("latin1").matchAll(/stream\n(.*?)\nendstream/gs), ([, body]) =>
    body.startsWith("x") ? inflateSync(Buffer.from(body, "latin1")).toString("latin1") : body,
  );
  const table = streams.find((stream) => stream.includes("beginbfchar"));
  const characters = new Map(
    Array.from(table.matchAll(/<(\w{4})><(\w{4})>/g), ([, glyph, code]) => [
      glyph,
      String.fromCharCode(Number(`0x${code}`)),
    ]),
  );
  return Array.from(streams[0].matchAll(/<(\w+)> Tj/g), ([, glyphs]) =>
    glyphs.replace(/.{4}/g, (glyph) => characters.get(glyph)),
  );
}

test("a plot is labelled by clicking, and its PDF has the equation as text", async ({ app, page }) => {
  await fitFiles(app, [["line.csv", LINE]], "m*x + c");
  await expect(app.plot.locator(".xtitle")).toHaveText("a_b");
  await expect(app.plot.locator(".ytitle")).toHaveText("<b>");
  expect(await ticksOf(app)).toEqual(expect.arrayContaining(["2000", "10000"]));

  await app.plot.locator(".xtitle").click();
  await expect(app.field("x label")).toBeFocused();
  await page.keyboard.type(String.raw`\Delta\nu_{max} (cm^{-1})`);
  await expect(app.plot.locator(".xtitle tspan").first()).toHaveText("max");
  await page.getByRole("tab", { name: "Notes" }).click();
  await app.field("Equation").check();
  const note = app.plot.locator(".annotation-text");
  await expect(note).toHaveText("y = 0.0010000·x + 1.000");
  await app.formula.fill("m*x");
  await expect(note).toHaveText(/^y = 0\.001\d+·x$/);
  await app.formula.fill("m*x + c");
  await expect(note).toHaveText(/ \+ 1\.000$/);
  await expectAccessible(page);

  await press(page, "Export");
  const pdf = await app.saved("Save PDF");
  expect(textsInPdf(pdf)).toEqual(
    expect.arrayContaining(["Δν", "max", "−1", "<b>", "y = 0.0010000·x + 1.000"]),
  );
  const [, width, height] = /MediaBox \[0 0 (\S+) (\S+)\]/.exec(pdf.toString("latin1"));
  expect([width, height].map((points) => Math.round((points * 25.4) / 72))).toEqual([85, 75]);
  expect([pdf.includes("/FontFile2"), pdf.includes("/Subtype /Image")]).toEqual([true, false]);

  await page.getByRole("dialog").getByLabel("Title").fill("濃度");
  await press(page, "Save PDF");
  await expect(app.alert).toContainText("Its font has no 濃 度");
});

test("a zero dose is drawn behind a break, and can be excluded by a click", async ({ app, page }) => {
  await fitFiles(app, [["a.csv", inhibition(1e-7)]], "top/(1 + x/ic50)");
  await expect(app.field("Log x")).toBeChecked();
  await expect(app.points).toHaveCount(9);
  await expect(app.residuals).toHaveCount(9);
  const ticks = ["0", "10−9", "10−8", "10−7", "10−6", "10−5", "10−4"];
  expect(await ticksOf(app)).toEqual(ticks);
  const control = await middleOf(app.points.first());
  expect(control[0]).toBeCloseTo((await middleOf(app.plot.locator(".xtick text").first()))[0], -0.5);

  await press(page, "Export");
  expect(await exportedTexts(app, ".xtick text")).toEqual(ticks);
  await press(page, "Close");

  await app.field("Exclude points").check();
  await page.mouse.click(...(await middleOf(app.points.first())));
  await expect(app.button("Restore 1 excluded point")).toBeVisible();
  await expect(app.residuals).toHaveCount(8);
  await expect(app.points).toHaveCount(9);
});

test("the zoom, the limits and a dragged legend are exported", async ({ app, page }) => {
  await fitFiles(app, [["line.csv", LINE]], "m*x + c");
  const [second, sixth] = [await middleOf(app.points.nth(1)), await middleOf(app.points.nth(5))];
  await drag(page, [second[0] - 9, second[1] + 9], [sixth[0] + 9, sixth[1] - 9]);
  await expect.poll(() => ticksOf(app)).not.toContain("0");
  await press(page, "Export");
  expect(await exportedTexts(app, ".xtick text")).toEqual(["2000", "4000", "6000", "8000", "10000"]);
  await press(page, "Close");

  await page.mouse.click(...(await middleOf(app.plot.locator(".xtick text").first())));
  await expect(app.field("x from")).toBeFocused();
  await app.field("x from").fill("9000");
  await app.field("x to").fill("0");
  await app.field("Step between x ticks").fill("3000");
  await expect.poll(() => ticksOf(app)).toEqual(["9000", "6000", "3000", "0"]);
  await expect(page.getByText("The limits of the axes hide 3 points.")).toBeVisible();
  const from = await middleOf(app.plot.locator(".legend"));
  await drag(page, from, [from[0] + 150, from[1] + 60]);
  await expect(app.field("Place of the legend").locator("option:checked")).toHaveText("Where it was dragged");
  const [near, far] = [await middleOf(app.points.nth(1)), await middleOf(app.points.nth(4))];
  await drag(page, [near[0] + 9, near[1] + 9], [far[0] - 9, far[1] - 9]);
  await app.field("Grid").check();
  await expect(app.plot.locator(".xgrid").first()).toBeAttached();
  expect(await ticksOf(app)).toEqual(["6000", "3000"]);
  await page.mouse.dblclick(near[0], far[1] + 60);
  await expect.poll(() => ticksOf(app)).toEqual(["9000", "6000", "3000", "0"]);
  await page.keyboard.press("Escape");
  await press(page, "Export");
  expect(await exportedTexts(app, ".xtick text")).toEqual(["9000", "6000", "3000", "0"]);
});

test("a style comes back with its session, and can be used in another", async ({ app, page }) => {
  const files = [1e-8, 1e-7, 2e-6].map((ic50, at) => [`drug ${at + 1}.csv`, inhibition(ic50)]);
  await fitFiles(app, files, "top/(1 + x/ic50)");
  await page.mouse.click(...(await middleOf(app.points.nth(3))));
  await app.field("Colour of the points").fill("#aa0000");
  await app.field("Line").selectOption({ label: "Dashed" });
  await app.field("Open symbols").check();
  await app.field("Stack").check();
  await expect(app.plot.locator(".ytitle")).toHaveText("signal, offset");
  await app.field("Stack").uncheck();
  await page.getByRole("tab", { name: "Notes" }).click();
  await app.field("Fitted values").check();
  await expect(app.field("top")).not.toBeChecked();
  await expect(app.plot.locator(".annotation-text")).toContainText(/drug 3\.csv: ic.* M$/);
  await page.getByRole("tab", { name: "Styles" }).click();
  await press(page, "Save style");

  const isRed = () => expect(app.points.first()).toHaveCSS("stroke", "rgb(170, 0, 0)");
  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await isRed();

  await app.revisit();
  await fitFiles(app, [["line.csv", LINE]], "m*x + c");
  await press(page, "Figure");
  await page.getByRole("tab", { name: "Styles" }).click();
  await press(page, "Use My style");
  await isRed();
  await expect(app.plot.locator(".annotation-text")).toContainText("c = 1.000 ± 0.075");
});

test("each tick of a far axis has its own exponent", async ({ app }) => {
  await app.drop(
    "far.csv",
    csv("x,y", 7, (row) => [2e5 * row, row]),
  );
  await expect.poll(() => ticksOf(app)).toEqual(expect.arrayContaining(["2×105", "1.2×106"]));
});
