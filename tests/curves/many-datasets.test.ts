import { expect, test } from "vitest";
import { codes, DECAY, expectClose, linspace, runFit, sample } from "./support.ts";

const X = linspace(0, 10, 250);
const START = { a: 1, tau: 1, c: 0 };
const decays = (tauOf) =>
  Array.from({ length: 260 }, (_, k) =>
    sample(DECAY, X, { a: 2 + (k % 5), tau: tauOf(k), c: k % 3 }, 0.05, k + 1),
  );

test("a start from a few datasets saves passes, and changes neither values nor errors", async () => {
  const options = { datasets: decays(() => 2.5), share: ["tau"], start: START, fix: { "c@11": 1 } };
  // An evaluation limit keeps every step on all the data.
  const [quick, plain] = [await runFit(options), await runFit({ ...options, maxEvaluations: 1000 })];
  expect([quick.status, plain.status]).toEqual(["converged", "converged"]);
  expect(quick.execution.evaluations).toBeLessThan(plain.execution.evaluations);
  for (const name of ["tau", "a@1", "a@11", "a@260"]) {
    expectClose(quick.parameters[name].value, plain.parameters[name].value, 1e-8);
    expectClose(quick.parameters[name].stderr, plain.parameters[name].stderr);
  }
  expect(codes(quick)).toEqual([]);
});

test("a dataset that the model misses is noticed however late it comes", async () => {
  const datasets = decays((k) => (k === 257 ? 0.6 : 2.5));
  const result = await runFit({ datasets, share: ["tau"], start: START, starts: 0 });
  expect(codes(result)).toEqual(["residual-structure"]);
});
