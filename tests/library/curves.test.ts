import { expect, test } from "vitest";
import * as library from "../../src/index.ts";

const { compare, fit, fitEach, InputError, models, rank, run, simulate } = library;

const model = "a*exp(-x/tau)";
const x = Array.from({ length: 40 }, (_, row) => row / 4);
const noise = { kind: "gaussian", sigma: 0.02 };
const decay = async (a) => ({
  x,
  y: await simulate({ model, x, parameters: { a, tau: 2 }, noise, seed: a }),
});
const datasets = [await decay(3), await decay(5)];

test("the library keeps what it has exported", () => {
  const promised = ["InputError", "compare", "fit", "fitEach", "models", "rank", "run", "simulate"];
  promised.push("AmbiguityError", "columnOf", "compareModels", "detectMemoryBudget", "readTable");
  expect(Object.keys(library)).toEqual(expect.arrayContaining(promised));
});

test("a global fit and its job, sent through JSON, give one result", async () => {
  const { parameters } = await library.fit({ model, datasets, share: ["tau"] });
  expect(parameters.tau.value).toBeCloseTo(2, 1);
  const plain = datasets.map(({ y }) => ({ model, x: [x], y: [...y] }));
  const job = JSON.stringify({ version: 1, kind: "curve", datasets: plain, share: ["tau"] });
  expect((await run(JSON.parse(job))).parameters).toEqual(parameters);
});

test("fitEach goes on past a refused dataset", async () => {
  const attempts = await fitEach({ model, datasets: [{ x: [1], y: [1] }, ...datasets] });
  expect(attempts.map(({ status }) => status)).toEqual(["error", "converged", "converged"]);
  expect(attempts[2].parameters.a.value).toBeCloseTo(5, 1);
});

test("compare and rank prefer the true model", async () => {
  const results = [
    await library.fit({ model: "line", ...datasets[0] }),
    await library.fit({ model, ...datasets[0] }),
  ];
  expect(compare(results).best).toBe(1);
  const { ranked } = await rank({
    ...datasets[0],
    sigma: 0.02,
    absoluteSigma: true,
    models: ["line", model],
  });
  expect(ranked.map((entry) => entry.model)).toEqual([model, "line"]);
  expect(ranked[0].result.errors.variance).toBe("known");
});

test("changing a description does not change the catalogue", () => {
  models("voigt")[0].parameters.center.meaning = "changed";
  expect(models("voigt")[0].parameters.center.meaning).not.toBe("changed");
});

test.each(Object.entries({ fit, fitEach, run, rank, simulate, compare }))(
  "%s refuses what is not its input",
  async (_, call) => {
    for (const input of [undefined, {}, [null]])
      await expect((async () => call(input))()).rejects.toThrow(InputError);
  },
);
