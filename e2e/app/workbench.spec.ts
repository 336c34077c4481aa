import { csv, expect, test } from "../support/app.ts";

const wobble = (row) => 0.02 * Math.sin(row * row);
const decay = (a, tau, row) => a * Math.exp(-row / 4 / tau) + 1 + wobble(row + a);
const series = [4, 6, 8].map((a, at) => [
  `run${at + 1}.csv`,
  csv("x,y", 40, (row) => [row / 4, decay(a, 2.5, row)]),
]);

const cell = (app, name, column = 0) => app.row(name).locator(".matrix-cell").nth(column);
const valueIn = async (locator) => Number(await locator.locator("data").first().getAttribute("value"));

async function pick(app, query, key = "Enter") {
  await app.button("Catalogue…").click();
  await app.field("Search models").fill(query);
  await app.page.keyboard.press(key);
}

test("three files are fitted with a linked and a fixed parameter, and drawn with bands", async ({
  app,
  page,
}) => {
  await app.dropAll(series);
  await app.formula.fill("a*exp(-x/tau) + c");
  await expect(app.status).toHaveText("Converged");
  await app.row("tau").getByRole("rowheader").click();
  await page.keyboard.type("lrate\n");
  await expect(app.row("tau").getByRole("rowheader")).toBeFocused();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("1\n");
  await expect(cell(app, "c")).toBeFocused();
  await page.keyboard.press("f");
  await expect(cell(app, "c")).toHaveText("1 fixed");
  await expect(cell(app, "c", 1)).toContainText("±");
  await expect(app.status).toHaveText("Converged");
  expect(await valueIn(cell(app, "tau"))).toBeCloseTo(2.5, 1);
  expect(await valueIn(cell(app, "tau", 2))).toBe(await valueIn(cell(app, "tau")));
  await expect(page.getByRole("row", { name: /^dof/ })).toContainText("114");
  await expect(app.legend.last()).toHaveText("95% confidence");
  await expect(app.plot.locator(".subplot.xy .js-fill").first()).toBeVisible();
});

test("a plate is fitted well by well, and sharing a row makes the fit global", async ({ app, page }) => {
  const wells = Array.from({ length: 24 }, (_, well) => well + 1);
  await app.drop(
    "plate.csv",
    csv(`t,${wells.map((well) => `W${well}`)}`, 40, (row) => [
      row / 4,
      ...wells.map((well) => decay(5, 1 + well / 10, row)),
    ]),
  );
  await app.button("All columns").click();
  await app.formula.fill("a*exp(-x/tau) + c");
  await expect(app.statusLine).toContainText("All 24 independent fits converged");
  expect(await valueIn(cell(app, "tau", 23))).toBeCloseTo(3.4, 1);
  const place = await app.plot.locator(".js-plotly-plot").evaluate(
    (plot, [x, y]) => {
      const { xaxis, yaxis } = plot._fullLayout;
      const { left, top } = plot.getBoundingClientRect();
      return [left + xaxis._offset + xaxis.l2p(x), top + yaxis._offset + yaxis.l2p(y)];
    },
    [3, Number(decay(5, 3.4, 12))],
  );
  await page.mouse.move(...place);
  await expect(app.plot.locator(".hovertext")).toContainText("W24");
  await page.mouse.click(...place);
  await expect(app.plot).toHaveAccessibleName("Plot of W24");
  await app.field("Share c").check();
  await expect(page.getByRole("radio", { name: "One global fit" })).toBeChecked();
  await expect(app.statusLine).toContainText("iterations");
  expect(await valueIn(cell(app, "c"))).toBeCloseTo(1, 1);
});

test("a tie brings its new parameter, a derived quantity its error, and a fault is marked", async ({
  app,
}) => {
  await app.openExample();
  const { value: tau } = await app.estimate("tau");
  await app.button("Tie or link tau").click();
  await app.page.keyboard.type("1/k\n");
  await expect(app.row("k")).toContainText("±");
  expect((await app.estimate("k")).value).toBeCloseTo(1 / tau, 2);
  await app.button("Add a derived quantity").click();
  await app.page.keyboard.type("half");
  await app.field("Definition of quantity 1").fill("log(2)/kk");
  await app.page.keyboard.press("Enter");
  await expect(app.field("Definition of quantity 1")).toHaveAttribute("aria-invalid", "true");
  await expect(app.field("Definition of quantity 1")).toHaveAccessibleDescription(/no parameter "kk"/);
  await expect(app.page.locator(".quantity mark")).toHaveText("kk");
  await app.field("Definition of quantity 1").fill("log(2)*");
  await app.page.keyboard.type("ta");
  await app.page.getByRole("option", { name: /^tau/ }).click();
  await expect(app.field("Definition of quantity 1")).toHaveValue("log(2)*tau");
  await app.page.keyboard.press("Enter");
  await expect(app.row("half")).toContainText("±");
  expect((await app.estimate("half")).value).toBeCloseTo(Math.LN2 * tau, 1);
});

test("dragging a value moves the curve, and letting go refits from there", async ({ app, page }) => {
  await app.openExample();
  const before = await app.estimate("tau");
  const drawn = () =>
    app.plot.locator(".js-line").evaluateAll((lines) => lines.map((line) => line.getAttribute("d")).join());
  await expect(app.points).toHaveCount(40);
  const fitted = await drawn();
  const { x, y } = await app.row("tau").locator("td data").first().boundingBox();
  await page.mouse.move(x + 4, y + 4);
  await page.mouse.down();
  await page.mouse.move(x + 104, y + 4, { steps: 3 });
  await expect.poll(drawn).not.toBe(fitted);
  await expect(app.field("Start of tau")).toHaveValue("");
  await page.mouse.up();
  expect(Number(await app.field("Start of tau").inputValue())).toBeGreaterThan(1.3 * before.value);
  await expect(app.status).toHaveText("Converged");
  expect(await app.estimate("tau")).toEqual(before);
});

test("dropped data can be added beside the open ones", async ({ app, page }) => {
  await app.openExample();
  await app.drop(...series[0]);
  await app.button("Add the data").click();
  await expect(page.getByRole("listbox", { name: "Datasets" }).getByRole("option")).toHaveText([
    /Exponential/,
    /run1/,
  ]);
});

test("simulated data are fitted, and a saved formula is there after a reload", async ({ app, page }) => {
  const simulate = async () => {
    await app.button("Simulate data from any model").click();
    await app.field("Value of tau").fill("3");
    await app.field("Sigma of the noise").fill("0.001");
    await app.button("Add as a dataset").click();
    await expect(app.status).toHaveText("Converged");
  };
  await simulate();
  expect((await app.estimate("tau")).value).toBeCloseTo(3, 1);
  await app.formula.fill("p*exp(-x*q) + r");
  await app.button("Save…").click();
  await page.keyboard.type("<b>Mine</b>\n");
  await expect(page.getByText("<b>Mine</b> is in the catalogue")).toBeVisible();
  await app.revisit();
  await simulate();
  await pick(app, "<b>mine");
  await expect(app.formula).toHaveValue("p*exp(-x*q) + r");
});

test("another minimum can be adopted", async ({ app }) => {
  await app.drop(
    "dose.csv",
    csv("x,y", 30, (row) => [row, 5 * (Math.exp(-row / 9) - Math.exp(-row / 2)) + wobble(row)]),
  );
  // Absorption and elimination can change places.
  await app.formula.fill("a*(exp(-k1*x) - exp(-k2*x))*k1/(k2 - k1)");
  await expect(app.status).toHaveText("Doubtful");
  const { value } = await app.estimate("k2");
  await app.button("Adopt it").click();
  await expect.poll(async () => (await app.estimate("k1")).value).toBeCloseTo(value, 3);
});
