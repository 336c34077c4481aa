import { readFileSync } from "node:fs";
import { hasReference, referencePath } from "../../tests/support/reference.ts";
import { expectAccessible } from "../support/accessibility.ts";
import { csv, expect, test } from "../support/app.ts";

/** Drags across the plot from one x to another. */
async function zoomTo(app, from, to) {
  // This waits until the plot has stopped moving.
  await app.plot.locator(".nsewdrag").first().hover();
  const box = await app.plot.locator(".nsewdrag").first().boundingBox();
  const [low, high] = await app.plot.locator(".js-plotly-plot").evaluate(({ layout }) => layout.xaxis.range);
  const pixelOf = (x) => box.x + (box.width * (x - low)) / (high - low);
  await app.page.mouse.move(pixelOf(from), box.y + box.height / 2);
  await app.page.mouse.down();
  await app.page.mouse.move(pixelOf(to), box.y + box.height / 2, { steps: 3 });
  await app.page.mouse.up();
}

const dataMode = (app) =>
  app.plot.locator(".js-plotly-plot").evaluate(({ data }) => data.find(({ name }) => name === "Data").mode);

const CENTRES = [35.63, 36.45, 38.93, 43.2];
/** Areas and errors from SciPy's Poisson fit of four Lorentzians on a spline from 31° to 46°, by its knots. */
const AREAS = {
  7: [
    [77.8, 6.7],
    [160.3, 5.2],
    [109.3, 3.4],
    [505.9, 4.8],
  ],
  9: [
    [89.9, 7.4],
    [170.5, 8.1],
    [104.2, 4.1],
    [498.9, 5.0],
  ],
};

test("a powder pattern gives four peaks with areas on a baseline in three actions", async ({ app, page }) => {
  test.skip(!hasReference, "It needs the reference data.");
  await app.drop("SiC_Zn.dat", readFileSync(referencePath("lab", "SiC_Zn.dat"), "utf8"));
  await expect(app.legend).toHaveText(["Data"]);
  expect(await dataMode(app)).toBe("lines");
  await zoomTo(app, 31, 46);
  await expect(app.button("Fit the visible range")).toBeVisible();
  await app.button("Find peaks").click();

  const rows = page.getByRole("table", { name: "Peaks with standard errors" }).locator("tbody tr");
  await expect(rows).toHaveCount(4);
  await expect(app.status).toHaveText("Converged");
  const [, knots] = /^spline\(.*, (7|9)\)$/.exec(await app.field("Component 5").inputValue());
  await app.button(/^Export$/).click();
  const [header, ...saved] = String(await app.saved("Peaks as CSV"))
    .trim()
    .split(/\r?\n/);
  expect(header).toContain('FWHM,"FWHM error",Area,"Area error"');
  for (const [at, [area, error]] of AREAS[knots].entries()) {
    const shown = (await rows.nth(at).locator("data").allTextContents()).map(Number);
    expect(shown[0]).toBeCloseTo(CENTRES[at], 1);
    // A drag ends within a pixel of its mark, which moves the knots.
    expect(Math.abs(shown[6] - area)).toBeLessThan(error / 2);
    expect(Math.abs(shown[7] / error - 1)).toBeLessThan(0.1);
    expect(Number(saved[at].split(",")[9])).toBeCloseTo(shown[6], 0);
  }
  await page.keyboard.press("Escape");
  await expectAccessible(page);
  await app.button(/^Report$/).click();
  await expect(page.getByText("Peaks ± standard errors")).toBeVisible();
});

test("the visible range is fitted, and a baseline's knots can be changed", async ({ app, page }) => {
  const peak = (x, center) => 5 * Math.exp(-0.5 * ((x - center) / 8) ** 2);
  await app.drop(
    "scan.csv",
    csv("t (s),signal (mV)", 600, (x) => [x, peak(x, 150) + peak(x, 450) + 1 + 0.03 * Math.sin(x * x)]),
  );
  await app.button("Find peaks").click();
  const table = page.getByRole("table", { name: "Peaks with standard errors" });
  await expect(table.locator("tbody tr")).toHaveCount(2);
  await expect(table.getByRole("columnheader").last()).toHaveText("Area (mV·s)");
  await app.button("Remove component 2").click();
  await expect(table.locator("tbody tr")).toHaveCount(1);
  await expect(app.status).toHaveText("Doubtful");
  await zoomTo(app, 50, 300);
  await app.button("Fit the visible range").click();
  await expect(app.button("Fit the visible range")).toHaveCount(0);
  await app.field("Place peaks").check();
  await app.field("Knots of the baseline").selectOption({ label: "4 knots" });
  await expect(app.field("Component 2")).toHaveValue(/^spline\([45]\d, (29|30)\d, 4\)$/);
  await expect(app.status).toHaveText("Converged");
  expect(Number(await table.locator("data").nth(6).textContent())).toBeCloseTo(
    40 * Math.sqrt(2 * Math.PI),
    0,
  );
});
