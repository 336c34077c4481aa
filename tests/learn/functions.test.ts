import { expect, test } from "vitest";
import { trainModel } from "../../src/learn/train.ts";
import { predict, score, train } from "../../src/library/learning.ts";
import { examples, jobOf, plane } from "./support.ts";

const LINE = "dot(w, x) + b";
const data = examples(60, (a, b, noise) => plane(a, b) + 0.3 * noise);
const run = (settings, model = LINE, rows = data) =>
  trainModel(jobOf(model, rows, { steps: 30, ...settings }));
const flat = ({ trained }) => Object.values(trained.parameters).flat();
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const meanSquare = (p, y) => p.reduce((sum, value, i) => sum + (value - y[i]) ** 2, 0) / p.length;

test("a schedule can be a function of the step and the number of steps", async () => {
  const own = await run({ schedule: (step, steps) => (1 + Math.cos(Math.PI * (step / steps))) / 2 });
  expect(flat(own)).toEqual(flat(await run({ schedule: { name: "cosine_annealing" } })));
  await expect(run({ schedule: (step) => 2 - step })).rejects.toThrow(/returned -1 at step 3/);
  await expect(run({ schedule: { name: "step_decay", drop: -1 } })).rejects.toThrow(/schedule\.drop/);
});

test.each([LINE, (x, { w, b }) => w[0] * x[0] + w[1] * x[1] + b])(
  "a loss of all rows trains as the same loss of each row does: %#",
  async (model) => {
    const settings = {
      start: { w: [0, 0], b: 0 },
      optimizer: "sgd",
      l2: 0.1,
      batchSize: 20,
      validation: 0.25,
    };
    const [whole, byRow] = [await run({ ...settings, loss: meanSquare }, model), await run(settings)];
    for (const [k, value] of flat(whole).entries()) expect(value).toBeCloseTo(flat(byRow)[k], 8);
    expect(whole.validation.loss).toBeCloseTo(byRow.validation.loss, 7);
    expect([whole.loss, whole.execution.gradient]).toEqual(["function", "central"]);
  },
);

test("a loss that is no sum over rows reaches its minimum, and may sort what it is given", async () => {
  // The distance between the sorted lists is zero only where a*x has the spread of y.
  const rows = { x: [[-2, -1, 0, 1, 2]], y: [3, -6, 6, 0, -3] };
  const loss = (p, y) => meanSquare(p.sort(), y.sort());
  const result = await run({ loss, optimizer: "sgd", lr: 0.2, plots: true }, "a*x", rows);
  expect(result.parameters.a.value).toBeCloseTo(3, 6);
  expect([...result.predictions.observed]).toEqual(rows.y);
});

test("a loss that counts rows warns until the gradient's step is large enough", async () => {
  const rows = examples(200, (a, b) => Number(a - b > 0.5));
  const loss = (p, y) => p.filter((value, i) => value >= 0.5 !== (y[i] === 1)).length / p.length;
  const settings = { loss, start: { w: [0.2, 0.2], b: 0 }, lr: 0.05, steps: 100 };
  expect(codes(await run(settings, `sigmoid(${LINE})`, rows))).toContain("no-slope");
  const coarse = await run({ ...settings, gradientStep: 0.2 }, `sigmoid(${LINE})`, rows);
  expect(codes(coarse)).not.toContain("no-slope");
  expect(coarse.statistics.score).toBeGreaterThan(0.95);
});

test.each([
  [{ loss: meanSquare, gradient: "exact" }, /no exact gradient/],
  [{ loss: meanSquare, gradient: "complex_step" }, /needs a formula/],
  [{ loss: (p) => p }, /returned object, not one number/],
])("a loss function is refused with %j", async (settings, message) => {
  await expect(run(settings)).rejects.toThrow(message);
});

const fixed = (y, model = "sigmoid(a*x)") => train({ model, x: [-1, 1], y, start: { a: 1 }, steps: 0 });

test("predict gives labels of the target's own kind, at any threshold", async () => {
  const options = { x: [-1, 0.5, 3, null], labels: true };
  expect(await predict(await fixed(["no", "yes"]), options)).toEqual(["no", "yes", "yes", null]);
  expect(await predict(await fixed([0, 1]), { ...options, threshold: 0.9 })).toEqual([0, 0, 1, null]);
  await expect(predict(await fixed([0, 1]), { ...options, threshold: 2 })).rejects.toThrow(/from 0 to 1/);
  await expect(predict(await fixed([2, 5]), options)).rejects.toThrow(/Only a classifier/);
});

test("score judges a model on other rows", async () => {
  const classifier = await score(await fixed(["no", "yes"]), {
    x: [0, -1, 1, 2],
    y: ["yes", "yes", "yes", ""],
  });
  expect(classifier).toMatchObject({ rows: 3, score: 2 / 3, warnings: [{ code: "rows-skipped" }] });
  expect(classifier.loss).toBeCloseTo(Math.log(2 * (1 + Math.E) * (1 + 1 / Math.E)) / 3, 12);
  const regressor = await fixed([2, 5], "a*x");
  const rows = { x: [1, 2, 3], y: [1, 2, 6] };
  expect(await score(regressor, rows)).toMatchObject({ loss: 3, score: 1 - 9 / 14 });
  expect((await score(regressor, { ...rows, loss: "mae" })).loss).toBe(1);
});
