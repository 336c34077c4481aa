import { expect, test } from "vitest";
import { fitCurves } from "../../src/curves/fit.ts";
import { POOL_TASKS } from "../../src/workers/pool-tasks.ts";
import { linspace, sample } from "./support.ts";

const model = [1, 2, 3].map((k) => `a${k}*voigt(x - m${k}, s, g)`).join(" + ");
const truth = { a1: 30, m1: 20, a2: 50, m2: 45, a3: 20, m3: 80, s: 1.5, g: 1 };
const { x, y } = sample(model, linspace(0, 100, 1500), truth, 0.05);
const job = { version: 1, kind: "curve", starts: 37, datasets: [{ model, x: [x], y }] };

/** Runs copies of the inputs, last first, as workers might. */
function otherThreads(rounds) {
  return {
    count: 1,
    async map({ name }, inputs) {
      const run = await POOL_TASKS[name]();
      const outputs = [];
      rounds.push(inputs.length);
      for (const input of inputs.toReversed())
        outputs.unshift(structuredClone(await run(structuredClone(input), {})));
      return outputs;
    },
  };
}

test("a long search hands most of its starts to the threads, and its answer does not depend on them", async () => {
  const rounds = [];
  const [alone, shared] = [await fitCurves(job), await fitCurves(job, { threads: otherThreads(rounds) })];
  expect(rounds.reduce((sum, size) => sum + size, 0)).toBeGreaterThan(job.starts / 2);
  expect(shared.parameters).toEqual(alone.parameters);
  expect(shared.execution.evaluations).toBe(alone.execution.evaluations);
  // One more start comes from the model's own rules.
  expect(shared.execution.starts).toBe(job.starts + 1);
  const places = [1, 2, 3].map((k) => Math.round(shared.parameters[`m${k}`].value));
  expect(places.sort((a, b) => a - b)).toEqual([20, 45, 80]);
});
