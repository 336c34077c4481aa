import { Random } from "../../src/numerics/random.ts";
import { noisySpectrum } from "../../tests/curves/complex/families.ts";
import { expect, test } from "../support/app.ts";

const CIRCUIT = "L0-R0-p(R1,CPE1)-p(R2-W2,C2)";
const TRUTH = { L0: 2e-5, R0: 12, R1: 40, CPE1_Q: 4e-6, CPE1_alpha: 0.85, R2: 90, W2: 25, C2: 2e-4 };
const frequencies = Array.from({ length: 61 }, (_, row) => 10 ** (5 - row / 9));
const { y, yImag } = noisySpectrum(CIRCUIT, frequencies, TRUTH, new Random(1), { share: 0.004 });

async function expectTruth(app) {
  await expect(app.status).toHaveText("Converged");
  for (const name of ["R0", "R1", "R2", "CPE1_alpha"]) {
    const { value, stderr } = await app.estimate(name);
    expect(Math.abs(value - TRUTH[name]), name).toBeLessThan(4 * stderr);
  }
}

test("a ZPlot file and a typed circuit give a diagram and a Nyquist plot, which is saved and restored", async ({
  app,
  page,
}) => {
  const rows = frequencies.map((f, row) => [f, 0.01, 0, row, y[row], yImag[row], 0, 0, 4].join("\t"));
  const headings = "Freq(Hz)\tAmpl\tBias\tTime(Sec)\tZ'(a)\tZ''(b)\tGD\tErr\tRange";
  await app.drop(
    "cell.z",
    `ZPLOT2 ASCII\n  Data Points:  61\n${headings}\nEnd Comments\n${rows.join("\n")}\n`,
  );
  await app.formula.fill(CIRCUIT);
  await page.getByLabel("Weight by modulus").check();
  await expectTruth(app);
  await expect(page.getByRole("img", { name: "Circuit diagram" }).locator("text")).toHaveText([
    "L0",
    "R0",
    "R1",
    "CPE1",
    "R2",
    "W2",
    "C2",
  ]);
  const nyquist = page.getByRole("figure", { name: "Nyquist plot" });
  await expect(nyquist.locator(".point")).toHaveCount(61);
  await expect(nyquist.locator(".js-line")).toHaveCount(1);
  await expect(nyquist.locator(".ytitle")).toHaveText("−Im Z (Ω)");

  await app.button("Save plots…").click();
  expect(String(await app.saved(/SVG/))).toContain("−Im Z (Ω)");
  await page.keyboard.press("Escape");

  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expectTruth(app);
  await expect(nyquist.locator(".point")).toHaveCount(61);
});

test("columns without names are declared a magnitude and a phase, and can be real again", async ({
  app,
  page,
}) => {
  const rows = frequencies.map((f, row) => [
    f,
    Math.hypot(y[row], yImag[row]),
    Math.atan2(yImag[row], y[row]),
  ]);
  await app.drop("polar.csv", rows.join("\n"));
  await app.formula.fill(CIRCUIT);
  await app.field("Form of the complex data").selectOption({ label: "Magnitude, radians" });
  await page.getByLabel("Weight by modulus").check();
  await expectTruth(app);
  await app.formula.fill("a + b*log(x)");
  await app.button("Treat the data as real").click();
  await expect(app.points).toHaveCount(61);
  await expect(app.status).toHaveText(/Converged|Doubtful/);
});
