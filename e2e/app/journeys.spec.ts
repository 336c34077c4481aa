// What a newcomer comes to do, from start to finish. Apart from dropping files and pointing at peaks, all is by keyboard.
import { expectAccessible } from "../support/accessibility.ts";
import { csv, expect, test } from "../support/app.ts";
import { brukerPair, dropBytes, plottedOverlap } from "../support/deer.ts";
import { downloadOf } from "../support/download.ts";
import { activate, reach, typeInto } from "../support/keyboard.ts";

const wobble = (row) => 0.02 * Math.sin(row * row);
const radio = (page, name) => page.getByRole("radio", { name, exact: true });
const button = (page, name) => page.getByRole("button", { name, exact: true }).first();
const numberIn = async (scope) => Number(await scope.locator("data").first().getAttribute("value"));

const saved = async (page, name) => (await downloadOf(page, () => activate(button(page, name)))).bytes;

async function expectStatisticsExplained(page, table) {
  const terms = await table.getByRole("rowheader").all();
  expect(terms.length).toBeGreaterThan(1);
  for (const term of terms) {
    await reach(term.getByRole("button"));
    await expect(term.getByRole("button")).toHaveAccessibleDescription(/\w+ \w+ \w+/);
  }
  await expect(page.getByRole("tooltip")).toBeInViewport({ ratio: 1 });
}

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

/** Counts what reaches the page: each drop, click, typed text and key that does more than move the focus. */
async function countInputs(page) {
  await page.evaluate(() => {
    window.inputs = [];
    const record = (event) => window.inputs.push(event.type);
    addEventListener("drop", record, true);
    for (const type of ["pointerdown", "beforeinput", "paste"]) addEventListener(type, record, true);
    addEventListener("keydown", (event) => ["Tab", "Shift"].includes(event.key) || record(event), true);
  });
  return () => page.evaluate(() => window.inputs);
}

test("four inputs take replicates of a dose response to an EC50, its interval and a figure", async ({
  app,
  page,
}) => {
  await expectAccessible(page);
  const inputs = await countInputs(page);
  const dose = (row) => 10 ** (row / 2 - 3);
  const response = (row, replicate) => 100 / (1 + 0.5 / dose(row)) + 50 * wobble(3 * row + replicate);
  await app.drop(
    "dose.csv",
    csv("dose,r1,r2,r3", 12, (row) => [dose(row), ...[1, 2, 3].map((replicate) => response(row, replicate))]),
  );
  await activate(
    page
      .getByRole("group", { name: "Likely models" })
      .getByRole("button", { name: /^Dose-response/ })
      .first(),
  );
  await expect(app.status).toHaveText("Converged");
  const { lower, upper } = await app.estimate("ec50");
  expect([lower > 0.45, lower < upper, upper < 0.55]).toEqual([true, true, true]);
  await expect(app.points).toHaveCount(12);
  await expect(app.legend).toContainText(["Fit"]);
  await expect(app.statusLine).not.toContainText("tol");
  await reach(app.statusLine.getByRole("button").first());
  await expect(app.statusLine.getByRole("button").first()).toHaveAccessibleDescription(
    /^The rule that ended it/,
  );
  await expect(app.plot.locator(".textpoint text")).toHaveCount(0);
  expect(await app.plot.locator(".js-plotly-plot").evaluate((plot) => plot.layout.xaxis.type)).toBe("log");
  await expectAccessible(page);
  await expectStatisticsExplained(page, page.getByRole("table", { name: "Statistics" }));
  await activate(button(page, "Export"));
  expect(String(await saved(page, "Save SVG"))).toContain(">dose<");
  expect(await inputs()).toEqual(["drop", "keydown", "keydown", "keydown"]);
});

test("the 24 wells of a plate are fitted independently", async ({ app }) => {
  const wells = [..."AB"].flatMap((row) => Array.from({ length: 12 }, (_, column) => row + (column + 1)));
  const readings = csv(`Time,T° 600,${wells}`, 30, (minute) => [
    `0:${String(minute).padStart(2, "0")}:00`,
    37,
    ...wells.map((_, well) =>
      (5 * Math.exp(-minute / (3 + well / 4)) + 1 + wobble(minute + well)).toFixed(3),
    ),
  ]);
  await app.drop("plate.txt", `Plate\tPlate 1\nRead\tAbsorbance\n\n${readings.replaceAll(",", "\t")}`);
  await expect(app.plot).toHaveAccessibleName("Plot of A1");
  await typeInto(app.formula, "a*exp(-x/tau) + c");
  await expect(app.statusLine).toContainText("All 24 independent fits converged");
  const lifetimes = app.row("tau").locator(".matrix-cell");
  expect((await numberIn(lifetimes.nth(23))) / (await numberIn(lifetimes.first()))).toBeCloseTo(8.75 / 3, 1);
});

test("three clicks and a baseline fit overlapping peaks, each drawn by itself", async ({ app, page }) => {
  const peak = (x, height, centre) => height * Math.exp(-0.5 * ((x - centre) / 6) ** 2);
  await app.drop(
    "peaks.csv",
    csv("x,y", 120, (x) => [x, peak(x, 3, 40) + peak(x, 5, 58) + peak(x, 2, 76) + 1 + wobble(x) / 2]),
  );
  await expect(app.points).toHaveCount(120);
  const labels = app.plot.locator(".textpoint text");
  const places = await Promise.all([40, 58, 76].map((row) => app.points.nth(row).boundingBox()));
  await reach(app.field("Place peaks"));
  // A fit that ends between two clicks shortens the plot. Only x counts, so all are as high as the tallest peak.
  for (const { x, width } of places) await page.mouse.click(x + width / 2, places[1].y);
  await app.field("Baseline").selectOption({ label: "Sloping baseline" });
  await expect(labels).toHaveText(["gaussian 1", "gaussian 2", "gaussian 3", "line"]);
  const heights = await app.plot
    .locator(".js-plotly-plot")
    .evaluate(({ data }) => data.filter(({ line }) => line?.dash === "dot").map(({ y }) => Math.max(...y)));
  for (const [component, height] of [3, 5, 2, 1].entries()) expect(heights[component]).toBeCloseTo(height, 1);
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(labels).toHaveText(["1", "2", "3", "line"]);
});

test("a shared rate is compared with separate ones, and the link shows the same", async ({
  app,
  page,
  browser,
}) => {
  await app.dropAll(
    [4, 6, 8].map((a) => [
      `run${a}.csv`,
      csv("t,signal", 40, (row) => [row / 4, a * Math.exp(-0.1 * row) + 1 + wobble(row + 50 * a)]),
    ]),
  );
  await typeInto(app.formula, "a*exp(-k*x) + c");
  await expect(app.status).toHaveText("Converged");
  await reach(page.getByRole("tab", { name: "Compare" }));
  await activate(app.button("Keep this fit"));
  await reach(app.row("a").locator(".matrix-cell").first());
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("s");
  const fTest = (page) => page.getByRole("table", { name: "F tests" });
  await expect(fTest(page)).toContainText("2, 111");
  await reach(fTest(page).getByRole("button", { name: "p", exact: true }));
  await expect(page.getByRole("tooltip")).toContainText("simpler model");
  const rate = await numberIn(app.row("k").locator(".matrix-cell"));
  expect(rate).toBeCloseTo(0.4, 2);
  await activate(button(page, "Share"));
  await expect(page.getByText("Link copied")).toBeVisible();

  const reader = await browser.newPage();
  await reader.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await reader.getByRole("tab", { name: "Compare" }).click();
  expect(await numberIn(fTest(reader))).toBe(await numberIn(fTest(page)));
  await reader.close();
});

test("a Bruker pair gives P(r), with another background, a bootstrap and a report", async ({ app, page }) => {
  await dropBytes(page, brukerPair("sample", 3.4));
  await expect(app.status).toHaveText("Converged");
  await expect.poll(() => plottedOverlap(page, 3.4)).toBeGreaterThan(0.9);
  await expectAccessible(page);
  await expectStatisticsExplained(page, page.getByRole("region", { name: "Statistics" }));
  await reach(page.getByRole("combobox", { name: "Background", exact: true }));
  // One letter, because a pause between two would start another search of the list.
  await page.keyboard.press("E");
  await expect(app.parameters.locator("th data[value=decay]")).toBeVisible();
  await reach(radio(page, "Bootstrap"));
  await expect(app.statusLine).toContainText("200 bootstrap samples", { timeout: 90_000 });
  await activate(app.button("Report"));
  const report = page.getByRole("dialog", { name: "Report" });
  await expect(report.getByRole("region", { name: "Methods" })).toContainText(/exponential.*200 bootstrap/is);
  await expect(report.locator(".cartesianlayer")).toHaveCount(2);
  await page.evaluate(() => {
    window.print = () => document.body.setAttribute("data-printed", "");
  });
  await activate(report.getByRole("button", { name: "Print" }));
  await expect(page.locator("body[data-printed]")).toBeAttached();
});

test("a classifier is trained and exported to ONNX", async ({ app, page }) => {
  await reach(radio(page, "Learning"));
  await app.drop(
    "cells.csv",
    csv("width,height,kind", 200, (row) => {
      const radius = 2 * (row % 2) + row / 200;
      return [radius * Math.cos(row), radius * Math.sin(row), row % 2 === 0 ? "core" : "ring"];
    }),
  );
  await activate(button(page, "Train"));
  await expect(app.status).toHaveText("Trained");
  expect(await numberIn(page.getByRole("row", { name: "Held out" }))).toBe(1);
  await expectAccessible(page);
  await expectStatisticsExplained(page, page.getByRole("table", { name: "Scores" }));
  await activate(button(page, "Export to ONNX"));
  await expect(page.getByRole("dialog")).toContainText("agrees with the model");
  expect(String(await saved(page, "Download"))).toContain("MatMul");
});
