import { expect, test } from "vitest";
import { fitCurves } from "../../src/curves/fit.ts";
import { studentFactor } from "../../src/numerics/distributions.ts";
import { Random } from "../../src/numerics/random.ts";

async function read(dataset, settings = {}) {
  return (
    await fitCurves({ version: 1, kind: "curve", datasets: [{ ...dataset, x: [dataset.x] }], ...settings })
  ).unknowns;
}

const line = { model: "a + b*x", x: [0, 1, 2, 3, 4, 5], y: [0.1, 2.1, 3.9, 6.2, 7.9, 10.1] };
const sum = (values) => values.reduce((total, value) => total + value);

test("on a line, the interval is Graybill's", async () => {
  const replicates = [6.9, 7.2, 7.05];
  const [{ x, ci, place }] = await read({ ...line, unknowns: [replicates] });
  const [meanY, sxx, t] = [sum(line.y) / 6, 17.5, studentFactor(0.95, 6)];
  const b = sum(line.x.map((at) => (at - 2.5) * line.y[at])) / sxx;
  const rss = sum(line.x.map((at) => (line.y[at] - meanY - b * (at - 2.5)) ** 2));
  const variance = (rss + sum(replicates.map((y) => (y - 7.05) ** 2))) / 6;
  const [rise, a] = [7.05 - meanY, b * b - (t * t * variance) / sxx];
  const half = (t * Math.sqrt(variance * (a * (1 / 6 + 1 / 3) + rise ** 2 / sxx))) / a;
  expect(place).toBe("within");
  expect(x).toBeCloseTo(2.5 + rise / b, 9);
  expect(ci[0]).toBeCloseTo(2.5 + (b * rise) / a - half, 7);
  expect(ci[1]).toBeCloseTo(2.5 + (b * rise) / a + half, 7);
});

test("nothing is read beyond the standards, on a rising or a falling curve", async () => {
  const unknowns = [[1], [11], []];
  const rising = await read({ ...line, unknowns });
  expect(rising.map(({ place, x }) => [place, x])).toEqual([
    ["below", null],
    ["above", null],
    ["unread", null],
  ]);
  expect(rising[0].range).toEqual([1, 5]);
  const falling = await read({ ...line, y: line.y.toReversed(), unknowns: [[9], [-1]] });
  expect(falling.map(({ place }) => place)).toEqual(["below", "above"]);
});

test("a curve that bends back gives no answer where it has two, or none", async () => {
  const hook = { model: "a + b*x + c*x^2", x: [1, 2, 3, 4, 5, 6], y: [7, 12.1, 14.9, 16, 15.1, 11.9] };
  const found = await read({ ...hook, unknowns: [[9], [14], [17]] });
  expect(found.map(({ place }) => place)).toEqual(["within", "ambiguous", "unreached"]);
});

test("replicates that disagree are flagged, and their interval holds them both", async () => {
  const [{ disagrees, ci }] = await read({ ...line, unknowns: [[4, 8]] });
  expect([disagrees, ci[0] < 2, ci[1] > 4]).toEqual([true, true, true]);
});

const PLATES = 100;
test.each([
  ["constant", undefined, (y, z) => y + 0.03 * z],
  ["combined", "combined", (y, z) => y + Math.hypot(0.01, 0.05 * y) * z],
  ["log-normal", "lognormal", (y, z) => y * Math.exp(0.08 * z)],
])(
  "under %s noise, intervals on a logistic curve cover the truth 95 times in 100",
  async (_, noise, measure) => {
    const random = new Random(17);
    const well = (x) => measure(0.1 + 2.8 / (1 + (20 / x) ** 1.1), random.normal());
    const x = [200, 100, 50, 25, 12.5, 6.25, 3.125, 1.5625].flatMap((one) => [one, one]);
    const truths = [3, 5, 8, 12, 20, 30, 50, 80];
    let [covered, given] = [0, 0];
    for (let plate = 0; plate < PLATES; plate++) {
      const unknowns = truths.map((truth, at) => Array.from({ length: 1 + (at % 3) }, () => well(truth)));
      const found = await read({ model: "dose_response", x, y: x.map(well), unknowns }, { noise });
      for (const [at, { ci }] of found.entries()) {
        given += ci === null ? 0 : 1;
        covered += ci !== null && ci[0] <= truths[at] && truths[at] <= (ci[1] ?? Infinity) ? 1 : 0;
      }
    }
    expect(given).toBeGreaterThan(0.98 * PLATES * truths.length);
    expect(Math.abs(covered / given - 0.95)).toBeLessThan(0.025);
  },
  120_000,
);
