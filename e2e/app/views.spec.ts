import { csv, expect, test } from "../support/app.ts";

/** Orthogonal to 1 and to x over each four rows, so a line through it is known exactly. */
const wobble = (row) => [0.1, -0.1, -0.1, 0.1][row % 4];
const LINE = csv("x,y", 12, (x) => [x, 2 * x + 1 + wobble(x)]);
const VARIANCE = 0.12 / 10;
const SPREAD_OF_X = 143;
const T_10 = 2.228138852;

async function fitLine(app, formula = "a*x + b", verdict = "Converged") {
  await app.drop("line.csv", LINE);
  await app.formula.fill(formula);
  await expect(app.status).toHaveText(verdict);
}

const openTab = (page, name) => page.getByRole("tab", { name }).click();
const table = (page, name) => page.getByRole("table", { name, exact: true });
const rowOf = (page, name, header) =>
  table(page, name)
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name: header, exact: true }) });
const numbersIn = (scope) =>
  scope.locator("data").evaluateAll((cells) => cells.map(({ value }) => Number(value)));
const statistic = async (page, name) => (await numbersIn(rowOf(page, "Statistics", name)))[0];
const drawn = (figure, read) => figure.locator(".js-plotly-plot").evaluate(read);
const xRange = (app) => drawn(app.plot, ({ layout }) => layout.xaxis.range);

async function centreOf(point) {
  const { x, y, width, height } = await point.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, [start, ...path]) {
  await page.mouse.move(...start);
  await page.mouse.down();
  for (const point of path) await page.mouse.move(...point, { steps: 2 });
  await page.mouse.up();
}

test("points are excluded and restored by click, range and lasso, and the zoom survives", async ({
  app,
  page,
}) => {
  await fitLine(app);
  await expect(app.residuals).toHaveCount(12);
  const expectDof = (dof) => expect.poll(() => statistic(page, "dof")).toBe(dof);
  const at = await Promise.all([...Array(12).keys()].map((row) => centreOf(app.points.nth(row))));
  await app.field("Exclude points").check();
  await page.mouse.click(...at[5]);
  await expectDof(9);
  await expect(app.legend.filter({ hasText: "Excluded" })).toBeVisible();
  await page.mouse.click(...at[5]);
  await expectDof(10);
  await app.field("Exclude a range").check();
  await drag(page, [
    [at[4][0] - 12, at[4][1]],
    [at[7][0] + 12, at[4][1]],
  ]);
  await expectDof(6);
  await expect.poll(() => statistic(page, "χ²")).toBeCloseTo(0.08, 9);
  await app.field("Exclude by lasso").check();
  const [left, right, top, bottom] = [at[5][0] - 12, at[6][0] + 12, at[6][1] - 25, at[5][1] + 25];
  await drag(page, [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ]);
  await expectDof(8);

  await app.field("Zoom").check();
  await drag(page, [at[2], at[9]]);
  await expect.poll(async () => (await xRange(app))[0]).toBeCloseTo(2, 0);
  const zoomed = await xRange(app);
  await app.button("Restore 2 excluded points").click();
  await expectDof(10);
  await expect(app.legend.filter({ hasText: "Excluded" })).toHaveCount(0);
  expect(await xRange(app)).toEqual(zoomed);
  await app.button("Reset the zoom").click();
  await expect.poll(async () => (await xRange(app))[0]).toBeLessThan(0);
});

test("statistics, bands and diagnostics of a line agree with the textbook", async ({ app, page }) => {
  await fitLine(app);
  expect(await statistic(page, "χ²/dof")).toBeCloseTo(VARIANCE, 9);
  expect(await statistic(page, "RMSD")).toBeCloseTo(0.1, 9);
  expect(await statistic(page, "R²")).toBeCloseTo(1 - 0.12 / (4 * SPREAD_OF_X + 0.12), 9);
  await app.button("BIC").focus();
  await expect(page.getByRole("tooltip")).toContainText("Bayesian");

  await app.button(/^Figure$/).click();
  await page.getByRole("tab", { name: "Bands" }).click();
  await app.field("Prediction band").check();
  await app.field("Draw the curve to").fill("20");
  const highest = () =>
    drawn(app.plot, ({ data }) =>
      Math.max(...(data.find(({ name }) => name?.includes("prediction"))?.y.filter(Number.isFinite) ?? [])),
    );
  await expect
    .poll(highest)
    .toBeCloseTo(41 + T_10 * Math.sqrt(VARIANCE * (1 + 1 / 12 + 14.5 ** 2 / SPREAD_OF_X)), 6);
  await app.field("Log x").check();
  await expect(app.plot.locator(".xtick text")).toHaveText(["0", "1", "2", "5", "10", "20"]);

  await page.getByRole("tab", { name: "Fit" }).press("ArrowRight");
  const figure = (name) => page.getByRole("figure", { name });
  await expect(figure("Normal QQ").locator(".point")).toHaveCount(12);
  await expect(figure("Convergence").locator(".point").first()).toBeVisible();
  const [fitted, residual] = await drawn(figure("Residuals against"), ({ data }) => [
    data[0].x[1],
    data[0].y[1],
  ]);
  expect(fitted).toBeCloseTo(3, 8);
  expect(residual).toBeCloseTo(-0.1, 8);

  await app.formula.fill("a*x +");
  await expect(page.locator(".views-tabs")).toContainText("Stale");
  await expect(figure("Normal QQ").locator(".point").first()).toHaveCSS("fill", "rgb(117, 128, 140)");
});

test("the three intervals, the correlation and x from y agree with the textbook", async ({ app, page }) => {
  await fitLine(app);
  await openTab(page, "Uncertainty");
  await app.button("Run profiles").click();
  await app.field("Bootstrap samples").fill("300");
  await app.button("Run bootstrap").click();
  await app.field("Values of y").fill("12, 500");
  await expect(rowOf(page, "x read from y", "500")).toContainText("not reached");
  await expect(page.getByText("300 of 300 samples converged")).toBeVisible();
  await expect(page.getByRole("figure", { name: "Profile of a" }).locator(".point").first()).toBeVisible();
  const histogram = page.getByRole("figure", { name: "Bootstrap of a" });
  await expect(histogram.locator(".barlayer .point").first()).toBeAttached();

  const half = T_10 * Math.sqrt(VARIANCE / SPREAD_OF_X);
  const [low, high, profileLow, profileHigh, resampledLow, resampledHigh] = await numbersIn(
    rowOf(page, "Intervals", "a"),
  );
  for (const reach of [2 - low, high - 2, 2 - profileLow, profileHigh - 2])
    expect(reach / half).toBeCloseTo(1, 2);
  expect(Math.abs((resampledHigh - resampledLow) / (2 * half) - 1)).toBeLessThan(0.25);
  expect((await numbersIn(rowOf(page, "Correlation", "a")))[1]).toBeCloseTo(-5.5 / Math.sqrt(506 / 12), 8);
  await page.getByRole("radio", { name: "Covariance" }).check();
  expect((await numbersIn(rowOf(page, "Covariance", "a")))[0]).toBeCloseTo(VARIANCE / SPREAD_OF_X, 10);
  const [x, stderr] = await numbersIn(rowOf(page, "x read from y", "12"));
  expect(x).toBeCloseTo(5.5, 7);
  expect(stderr).toBeCloseTo(Math.sqrt(VARIANCE / 12) / 2, 7);
  await expect(app.legend.filter({ hasText: "x from y" })).toBeVisible();
});

test("kept fits are weighed and tested, and a ranked model is adopted", async ({ app, page }) => {
  await fitLine(app, "a*x", "Doubtful");
  await openTab(page, "Compare");
  await app.field("Label for this fit").fill("<i>origin</i>");
  await app.button("Keep this fit").click();
  await app.formula.fill("a*x + b");
  await expect(table(page, "F tests")).toContainText("<i>origin</i>");
  // With one more parameter, F is the square of that parameter over its error.
  const [f] = await numbersIn(table(page, "F tests"));
  expect(f).toBeCloseTo(1 / (VARIANCE * (1 / 12 + 5.5 ** 2 / SPREAD_OF_X)), 5);
  await expect(rowOf(page, "Fits compared", "Present fit")).toContainText("> 99.9%");

  await app.button("Rank the catalogue").click();
  const line = rowOf(page, "Ranking", /^Straight line/);
  await line.getByRole("button").click();
  await expect(line).toHaveAttribute("aria-current", "true");
  expect((await numbersIn(line))[0]).toBeCloseTo(1 - 0.12 / (4 * SPREAD_OF_X + 0.12), 9);
  await expect(app.status).toHaveText("Converged");
  expect(await statistic(page, "χ²")).toBeCloseTo(0.12, 9);

  await app.field("Exclude a range").check();
  await app.field("Range from").fill("10");
  await app.button("Exclude or restore").click();
  await expect(table(page, "Fits compared")).toContainText("Not comparable");
  await expect(page.getByRole("region", { name: "Catalogue" })).toContainText("Stale");
});

test("independent fits fill a sortable table whose rows select their datasets", async ({ app, page }) => {
  const files = Array.from({ length: 150 }, (_, well) => ({
    name: `well${well}.csv`,
    mimeType: "text/csv",
    buffer: Buffer.from(csv("x,y", 12, (x) => [x, well === 3 && x > 0 ? "" : well * x + 1 + wobble(x)])),
  }));
  await page.locator("input[type=file]").setInputFiles(files);
  await page.getByRole("radio", { name: "Independent fits" }).check();
  await app.formula.fill("a*x + b");
  const name = "Results for each dataset";
  const results = table(page, name);
  await expect(rowOf(page, name, "well3.csv")).toContainText("Failed");
  const [slope, stderr] = await numbersIn(rowOf(page, name, "well2.csv"));
  expect(slope).toBeCloseTo(2, 8);
  expect(stderr).toBeCloseTo(Math.sqrt(VARIANCE / SPREAD_OF_X), 8);

  await results.locator("..").evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  await expect(rowOf(page, name, "well149.csv")).toBeInViewport();
  expect(await results.getByRole("row").count()).toBeLessThan(130);
  await results.locator("..").evaluate((scroller) => scroller.scrollTo(0, 0));
  await results.getByRole("button", { name: "a", exact: true }).dblclick();
  await expect(results.getByRole("rowheader").first()).toHaveText("well149.csv");
  await results.getByRole("button", { name: "well149.csv" }).click();
  await page.keyboard.press("ArrowDown");
  await expect(page.getByRole("figure", { name: "Plot of well148.csv" })).toBeVisible();

  await app.field("Parameter to plot across datasets").selectOption({ label: "a" });
  const across = page.getByRole("figure", { name: "a across datasets" });
  await expect(across.locator(".point")).toHaveCount(149);
  expect(await drawn(across, ({ data }) => data[0].y[1])).toBeCloseTo(148, 7);
});
