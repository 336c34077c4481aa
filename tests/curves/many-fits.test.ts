import { expect, test } from "vitest";
import { compareFits, isSameData } from "../../src/curves/compare.ts";
import { fitEachCurve } from "../../src/curves/each.ts";
import { toCurveJob } from "../../src/curves/options.ts";
import { rankModels } from "../../src/curves/rank.ts";
import { DECAY, expectClose, linspace, runFit, sample, WAVY_DECAY } from "./support.ts";

test("separate fits get their own settings, and one bad dataset does not stop the others", async () => {
  const datasets = [WAVY_DECAY, WAVY_DECAY, { model: DECAY, x: [1], y: [1] }];
  const job = toCurveJob({ datasets, fix: { "c@2": 0.5 }, share: ["tau"], derive: { rate: "1/tau" } });
  const [first, second, third] = await fitEachCurve(job);
  expectClose(first.parameters.tau.value, (await runFit(WAVY_DECAY)).parameters.tau.value);
  expectClose(
    1 / second.parameters.rate.value,
    (await runFit({ ...WAVY_DECAY, fix: { c: 0.5 } })).parameters.tau.value,
  );
  expect(third.error.code).toBe("too-few-points");
});

test("separate fits refuse a tie between datasets", async () => {
  const job = toCurveJob({ datasets: [WAVY_DECAY, WAVY_DECAY], tie: { "c@2": "c@1" } });
  await expect(fitEachCurve(job)).rejects.toThrow(/another dataset/);
});

test("the F test of one more linear term is the square of its t test", async () => {
  const data = { x: [0, 1, 2, 3, 4], y: [1, 3, 2, 5, 4] };
  const [level, line] = [
    await runFit({ ...data, model: "a + 0*x" }),
    await runFit({ ...data, model: "a + b*x" }),
  ];
  const { tests, fits, best } = compareFits([level, line]);
  expectClose(tests[0].f, (line.parameters.b.value / line.parameters.b.stderr) ** 2);
  // Student's distribution with three degrees of freedom has a closed form, here at t/√3 = 4/3.
  expectClose(tests[0].pValue, 1 - (2 / Math.PI) * (Math.atan(4 / 3) + 12 / 25));
  const delta = 5 * Math.log(3.6 / 10) + 10 - 10 / 3;
  expectClose(fits[1].weight, 1 / (1 + Math.exp(delta / 2)));
  expect(best).toBe(0);
});

test("fits of different points are not compared", async () => {
  const fits = [await runFit(WAVY_DECAY), await runFit({ ...WAVY_DECAY, exclude: [2] })];
  expect(() => compareFits(fits)).toThrow(/cannot be compared/);
});

test("ranking the catalogue puts the true model first", async () => {
  const { x, y } = sample("3/(1 + ((x - 4)/0.7)^2) + 1", linspace(0, 10, 80), {}, 0.02);
  const { ranked } = await rankModels({ dataset: { x: [x], y } });
  expect(ranked[0].model).toBe("lorentzian + constant");
  expectClose(
    ranked.reduce((sum, { weight }) => sum + weight, 0),
    1,
  );
});

test("data count as the same when only rounding tells their keys apart", () => {
  const key = "300 2847.76957370 linear 1 false";
  expect(isSameData(key, "300 2847.76957369 linear 1 false")).toBe(true);
  expect(isSameData(key, "300 2847.76957470 linear 1 false")).toBe(false);
  expect(isSameData(key, "301 2847.76957370 linear 1 false")).toBe(false);
  expect(isSameData(key, "300 2847.76957370 huber 1 false")).toBe(false);
});
