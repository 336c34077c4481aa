import { simulateDatasets } from "../../src/curves/simulate.ts";
import { expect, test } from "../support/app.ts";

const times = Array.from({ length: 40 }, (_, row) => 0.25 * (row + 1));
const SCHEME = "A -> B, k1\nB -> C, k2\nC -> D, k3\nA(0) = A0";
const TRUTH = { k1: 1.2, k2: 0.5, k3: 0.25, A0: 10 };

function csvOf(headings, models) {
  const datasets = models.map(([model, parameters]) => ({ model, parameters }));
  const columns = simulateDatasets({ x: times, datasets, noise: { kind: "gaussian", sigma: 0.04 } });
  const rows = times.map((time, row) => [time, ...columns.map((column) => column[row].toFixed(4))]);
  return [["t", ...headings], ...rows].join("\n");
}

test("a three-step scheme is typed, shown with its equations, and fitted to two species", async ({
  app,
  page,
}) => {
  await app.drop(
    "steps.csv",
    csvOf(
      ["A", "C"],
      ["A", "C"].map((name) => [`${SCHEME}\ny = ${name}`, TRUTH]),
    ),
  );
  await app.formula.fill(SCHEME);
  await app.button("Fit C too").click();
  await expect(app.status).toHaveText(/Converged|Doubtful/);
  await expect.poll(async () => (await app.estimate("k3")).stderr).toBeLessThan(0.01);
  for (const [name, truth] of Object.entries(TRUTH)) {
    const { value, stderr } = await app.estimate(name);
    expect(Math.abs(value - truth), name).toBeLessThan(4 * stderr);
  }
  const equations = page.locator(".curves-model .equation math");
  await expect(equations).toHaveCount(8);
  await expect(equations.nth(4)).toHaveText(/dBdt=k1\s*A−k2\s*B/);
  await page.getByRole("tab", { name: "Species" }).click();
  await expect(page.getByRole("figure", { name: "Species" }).locator(".legendtext")).toHaveText([
    "A",
    "B",
    "C",
    "D",
  ]);

  await app.formula.fill(SCHEME.replace("A(0)", "E(0)"));
  await expect(page.getByText("The state E has no equation at line 4").first()).toBeVisible();
});

test("the wavelengths of one system give spectra", async ({ app, page }) => {
  const model = "A -> B, k\nA(0) = 1\ny = ea*A + eb*B";
  const wavelengths = [400, 420, 440, 460, 480, 500];
  const amplitudes = wavelengths.map((nm) => [
    model,
    { k: 0.6, ea: 3 - (nm - 400) / 50, eb: (nm - 400) / 20 },
  ]);
  await app.drop(
    "spectra.csv",
    csvOf(
      wavelengths.map((nm) => `λ${nm}`),
      amplitudes,
    ),
  );
  await app.formula.fill(model);
  await app.button("All columns").click();
  await page.getByRole("checkbox", { name: "Share k" }).check();
  await page.getByRole("tab", { name: "Species" }).click();
  const spectra = page.getByRole("figure", { name: "Spectra" });
  await expect(spectra.locator(".legendtext")).toHaveText(["ea", "eb"]);
  await expect(spectra.locator(".xtick text").first()).toHaveText("400");
});
