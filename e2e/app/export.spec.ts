import { csv, expect, test } from "../support/app.ts";

const MARKUP = "<b>a</b><img src=x onerror=b()> &amp; $x$ %{y}";
const FORMULA = "=1+1";
/** The line 2x + 1, with residuals that leave it the best fit. */
const LINE = csv(`${MARKUP},signal`, 8, (row) => [row, 2 * row + 1 + [0.1, -0.1, -0.1, 0.1][row % 4]]);

const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

async function records(app, name) {
  const [header, ...rows] = String(await app.saved(name))
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((key, column) => [key, row[column]])));
}

/** Read as a browser would read the file, which also shows that it is well formed. */
async function savedSvg(app) {
  return app.page.evaluate(
    (source) => {
      const root = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
      return {
        size: [root.getAttribute("width"), root.getAttribute("height")],
        texts: Array.from(root.querySelectorAll("text"), (text) => text.textContent),
        points: root.querySelectorAll(".scatterlayer .point").length,
        foreign: root.querySelectorAll("parsererror, script, a, b, img, image, foreignObject, [style]")
          .length,
      };
    },
    String(await app.saved("Save SVG")),
  );
}

async function fitLine(app) {
  await app.drop(`${FORMULA}.csv`, LINE);
  await app.formula.fill("m*x + c");
  await expect(app.status).toHaveText("Converged");
}

test("figures have their size and labels, and markup in a column name stays text", async ({ app, page }) => {
  await fitLine(app);
  await expect(app.plot.locator(".xtitle")).toHaveText(MARKUP);
  await expect(page.locator("main img, main b")).toHaveCount(0);
  await press(page, "Export");
  await expect(page.getByRole("img", { name: "Preview" })).toBeVisible();
  const texts = expect.arrayContaining([MARKUP, "signal", "Residual"]);
  expect(await savedSvg(app)).toEqual({ size: ["85mm", "75mm"], texts, points: 16, foreign: 0 });

  const title = '</text><script>a()</script> "<a href=x>b</a>"';
  const dialog = page.getByRole("dialog");
  await app.field("Title").fill(title);
  await app.field("Width in mm").fill("127");
  await app.field("Residuals").uncheck();
  await dialog.getByLabel("Log x").check();
  expect(await savedSvg(app)).toMatchObject({
    texts: expect.arrayContaining([title]),
    points: 8,
    foreign: 0,
  });
  const png = await app.saved("Save PNG");
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)]).toEqual([3000, 23622]);

  await press(page, "Close");
  await press(page, "Report");
  await expect(page.getByRole("region", { name: "Data", exact: true }).last()).toContainText(MARKUP);
  await expect(page.getByRole("region", { name: "Methods" })).toContainText(/m\*x \+ c .* Residua \d/);
  await expect(dialog.locator(".gtitle")).toHaveText(title);
  await expect(dialog.getByRole("row", { name: /^m / })).toContainText("2.000 ± 0.018");
  expect((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type\s*\/Page\b/g)).toHaveLength(1);
});

test("tables hold the right numbers, and a stale fit gives none", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await fitLine(app);
  await press(page, "Export");
  const deviation = Math.sqrt(0.08 / 6);
  const studentT = 2.446911851;
  const [slope] = await records(app, "Parameters as CSV");
  expect(Number(slope.value)).toBeCloseTo(2, 8);
  expect(Number(slope.stderr)).toBeCloseTo(deviation / Math.sqrt(42), 8);
  const [start] = await records(app, "Curves and bands as CSV");
  const halfBand = studentT * deviation * Math.sqrt(1 / 8 + (start.x - 3.5) ** 2 / 42);
  expect(Number(start.confidence_upper)).toBeCloseTo(2 * start.x + 1 + halfBand, 7);
  expect(Number((await records(app, "Residuals as CSV"))[1].residual)).toBeCloseTo(-0.1, 8);
  const result = JSON.parse(await app.saved("Everything as JSON"));
  expect(result.parameters.m.value).toBe(Number(slope.value));
  expect(result.plots[0].residuals).toHaveLength(8);

  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await press(page, "Copy as LaTeX");
  await expect.poll(clipboard).toContain("m & $2.000 \\pm 0.018$ & $1.956$ to $2.044$");
  await press(page, "Copy for a spreadsheet");
  await expect.poll(clipboard).toContain(`\n'${FORMULA}.csv\tm\t${slope.value}\t`);

  await press(page, "Close");
  await app.formula.fill("m*x +");
  await expect(app.button(/^Export$/)).toBeDisabled();
  await expect(app.button("Report")).toBeDisabled();
});

test("DEER and learning export their figures", async ({ app, page }) => {
  await page.getByRole("radio", { name: "DEER" }).check();
  await app.button("A doubly labelled protein").click();
  await press(page, "Export");
  expect((await savedSvg(app)).texts).toContain("r (nm)");
  expect(String(await app.saved("Save PDF"))).toMatch(/^%PDF.*\/FontFile2/s);
  const [mean] = await records(app, "Parameters as CSV");
  const { distribution } = JSON.parse(await app.saved("Everything as JSON"));
  const sum = (values) => values.reduce((total, value) => total + value);
  expect(Number(mean.value)).toBeCloseTo(
    sum(distribution.P.map((P, i) => P * distribution.r[i])) / sum(distribution.P),
    2,
  );
  await press(page, "Close");

  await page.getByRole("radio", { name: "Learning" }).check();
  await app.button("Ring classifier").click();
  await expect(app.status).toHaveText("Trained");
  await press(page, "Export");
  await expect(app.field("Figure").locator("option:checked")).toHaveText("Decision surface");
  await app.field("Figure").selectOption({ label: "ROC curve" });
  expect((await savedSvg(app)).texts).toContain("True positive rate");
});
