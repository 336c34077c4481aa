import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PEAKS } from "../../../src/curves/catalogue/peaks.ts";
import { findPeaks } from "../../../src/library/peaks.ts";
import { hasReference, referencePath } from "../../support/reference.ts";
import { expectClose, linspace, runFit, sample } from "../support.ts";
import { judge, KINDS, propose } from "./spectra.ts";

test.each(KINDS)("finds the peaks of simulated spectra, and no others: %s", async (kind) => {
  for (const seed of [1, 2, 3])
    expect(await judge(kind, seed), `seed ${seed}`).toEqual({ missed: 0, extra: 0 });
});

const x = linspace(1, 11, 300);
const TWO = { height_1: 4, center_1: 4, sigma_1: 0.2, height_2: 2, center_2: 8, sigma_2: 0.3, offset: 1 };
const { y } = sample("gaussian + gaussian + constant", x, TWO, 0.03);

test.each(PEAKS.map(({ name }) => name))(
  "proposes starts from which a %s reaches the peaks",
  async (shape) => {
    const { model, start } = await findPeaks({ x, y, shape });
    expect(model).toEqual([shape, shape, "spline(1, 11, 3)"]);
    const { parameters } = await runFit({ x, y, model, start, bootstrap: 0 });
    expect(Math.abs(parameters.center_1.value - 4)).toBeLessThan(0.1);
    expect(Math.abs(parameters.center_2.value - 8)).toBeLessThan(0.1);
  },
);

test("takes rows in any order, with gaps, repeats, a spike or no noise", async () => {
  const centers = async (data, more) =>
    (await propose(data, more)).peaks.map(({ center }) => Math.round(center));
  expect(await centers({ x: x.toReversed(), y: y.toReversed().with(9, NaN) })).toEqual([4, 8]);
  expect(await centers({ x: Float64Array.of(...x, ...x), y: Float64Array.of(...y, ...y) })).toEqual([4, 8]);
  expect(await centers({ x, y: y.with(150, 9) })).toEqual([4, 8]);
  expect(await centers(sample("gaussian + gaussian + constant", x, TWO, 0))).toEqual([4, 8]);
  expect(await centers({ x, y }, { sigma: x.map(() => 0.3), excludeRanges: [[6, null]] })).toEqual([4]);
  expect(await centers({ x, y: x.map(() => 5) })).toEqual([]);
  expect(await centers({ x, y: x.map((value) => Math.exp(-value)) })).toEqual([]);
});

test("says why it cannot search", async () => {
  await expect(findPeaks({ x: [1, 2, 3], y: [1, 2, 1] })).rejects.toThrow("at least 12 values of x");
  await expect(findPeaks({ x, y, shape: "line" })).rejects.toThrow('no peak shape "line"');
  await expect(findPeaks({ x: [x, x], y })).rejects.toThrow("one x column");
});

/** Areas and errors by scipy.optimize.least_squares on Poisson deviances: four Lorentzians on a BSpline of seven knots. */
const SCIPY = [
  [77.8146, 6.6518],
  [160.3043, 5.2268],
  [109.2618, 3.3776],
  [505.9114, 4.8479],
];

describe.skipIf(!hasReference)("powder patterns", () => {
  function pattern(name) {
    const lines = readFileSync(referencePath("lab", name), "utf8").trim().split("\n");
    const [x, y] = [0, 1].map((column) => lines.map((line) => Number(line.trim().split(/\s+/)[column])));
    return { x, y };
  }

  test("SiC and zinc have four lines from 31° to 46°, with the areas that SciPy gives them", async () => {
    const excludeRanges = [
      [null, 30.99],
      [46.01, null],
    ];
    const data = { ...pattern("SiC_Zn.dat"), excludeRanges };
    const { model, start, isCounts } = await findPeaks(data);
    expect([model.length, isCounts]).toEqual([5, true]);
    const { parameters } = await runFit({ ...data, model, start, loss: "poisson" });
    for (const [at, [value, stderr]] of SCIPY.entries()) {
      expectClose(parameters[`area_${at + 1}`].value, value, 1e-4);
      expectClose(parameters[`area_${at + 1}`].stderr, stderr, 1e-3);
    }
  });

  test("every line of the salt's pattern is found, from 57 to 66,000 counts", async () => {
    const { peaks } = await findPeaks(pattern("nacl01.dat"));
    for (const line of [21.4, 24.7, 32.9, 34.9, 39.5, 41.0, 42.8, 49.4])
      expect(peaks.filter(({ center }) => Math.abs(center - line) < 0.1)).toHaveLength(1);
  });
});
