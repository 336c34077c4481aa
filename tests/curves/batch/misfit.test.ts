import { beforeEach, expect, test, vi } from "vitest";
import { fitEachBriefly } from "../../../src/curves/batch/each.ts";
import { fitBatch } from "../../../src/curves/batch/fit.ts";
import { singleJob } from "../../../src/curves/batch/setup.ts";
import { fitCurves } from "../../../src/curves/fit.ts";
import { joined } from "../../../src/numerics/matrix.ts";
import { Random } from "../../../src/numerics/random.ts";
import { DECAY, linspace } from "../support.ts";

vi.mock("../../../src/curves/fit.ts", { spy: true });
beforeEach(() => {
  fitCurves.mockClear();
});

const start = { a: 3, tau: 2, c: 0.5 };

function batchOf(rows, count, curve, settings = {}) {
  const random = new Random(rows);
  const x = linspace(0, 10, rows);
  const y = Array.from({ length: count }, (_, dataset) =>
    x.map((t, row) => curve(t, row, dataset) + 0.05 * random.normal()),
  );
  return { version: 1, kind: "batch", model: DECAY, rows, x: [x], y: joined(y), start, ...settings };
}

const decay = (t) => 4 * Math.exp(-t / 2) + 1;
const wavy = (t) => decay(t) + 0.08 * Math.sin(t * 1.5);
const sigma = (rows) => ({ sigma: linspace(0.03, 0.05, rows), absoluteSigma: true });

test.each([
  ["a wave", 64, wavy, {}],
  ["a wave, in an odd number of rows with sigmas", 63, wavy, sigma(63)],
  ["a wave, in more rows than one block", 301, wavy, {}],
  [
    "a wave, with x out of order",
    40,
    (_, row) => wavy(((row * 7) % 40) / 4),
    { x: [Float64Array.from({ length: 40 }, (_, row) => ((row * 7) % 40) / 4)] },
  ],
  ["a spike", 64, (t, row) => decay(t) + (row === 63 ? 0.6 : 0), {}],
  ["a spike after a gap", 64, (t, row) => (row === 3 ? NaN : decay(t) + (row === 20 ? 0.6 : 0)), {}],
  ["growing scatter", 65, (t, row, dataset) => decay(t) * (1 + 0.04 * Math.sin(row * row + dataset)), {}],
])(
  "a batch that misses %s has the warnings of single fits, and runs few of them",
  async (_, rows, curve, settings) => {
    const job = batchOf(rows, 40, curve, settings);
    const batch = await fitBatch(job);
    expect(fitCurves.mock.calls.length).toBeLessThanOrEqual(4);
    expect(batch.verdicts.filter(({ code }) => code !== "good").length).toBeGreaterThan(20);
    for (const dataset of batch.status.keys()) {
      const { warnings, verdict, statistics } = await fitCurves(singleJob(job, dataset));
      expect(batch.messages[dataset] ?? []).toEqual(warnings.filter(({ code }) => code !== "rows-skipped"));
      expect(batch.verdicts[dataset].reasons).toEqual(verdict.reasons);
      expect(batch.rSquared[dataset]).toBeCloseTo(statistics.rSquared, 9);
    }
  },
);

test("among slight misfits, every fit in a wrong minimum gets the better one, or is told of it", async () => {
  const isLost = (dataset) => dataset % 6 === 1;
  const bell = (t, centre) => Math.exp(-(((t - centre) / 0.5) ** 2));
  const curve = (t, _, dataset) =>
    3 * bell(t, 3) + (isLost(dataset) ? 3.5 * bell(t, 8) : 0) + 0.08 * Math.sin(t);
  const job = batchOf(80, 60, curve, { model: "a*exp(-((x - m)/w)^2)", start: { a: 3, m: 3, w: 0.5 } });
  const { verdicts, parameters } = await fitBatch(job);
  for (const [dataset, { code, reasons }] of verdicts.entries()) {
    expect(code).toBe("doubtful");
    expect(reasons.includes("better-minimum") || parameters.m.value[dataset] > 7).toBe(isLost(dataset));
  }
  expect(fitCurves.mock.calls.length).toBeLessThan(50);
});

test("separate fits name an outlier by its own line, without a full fit", async () => {
  const x = linspace(10, 0, 30);
  const y = x.map((t, row) => decay(t) + (row === 4 ? 0.5 : 0.01 * (-1) ** row));
  const lines = Array.from(x, (_, row) => row + 5);
  const datasets = Array.from({ length: 500 }, (_, at) => ({
    name: `well ${at}`,
    model: DECAY,
    x: [x],
    y,
    lines,
  }));
  const fits = await fitEachBriefly({ version: 1, kind: "curve", start, datasets });
  for (const { message } of [fits[7].warnings[0], fits[7].verdict])
    expect(message).toMatch(/^The point in line 9 of well 7 lies/);
  expect(fitCurves.mock.calls.length).toBe(1);
});
