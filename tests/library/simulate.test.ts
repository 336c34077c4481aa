import { expect, test } from "vitest";
import { fit as fitAll, simulate } from "../../src/index.ts";

test("a model that is not finite is refused with its place, and a missing x stays missing", async () => {
  const options = { model: "a*sqrt(x)", parameters: { a: 2 } };
  await expect(simulate({ ...options, x: [4, -1] })).rejects.toMatchObject({
    code: "not-finite",
    message: expect.stringContaining("x = -1: it gives NaN in row 2"),
  });
  await expect(simulate({ ...options, datasets: [{ x: [1] }, { x: [0], model: "a/x" }] })).rejects.toThrow(
    "Infinity in row 1 of dataset 2",
  );
  expect([...(await simulate({ ...options, x: [4, null] }))]).toEqual([4, NaN]);
  expect((await simulate({ ...options, x: [null], noise: { kind: "poisson" } }))[0]).toBeNaN();
});

test("several datasets take common values, their own, links and ties", async () => {
  const datasets = [{}, { parameters: { a: 10 } }, { model: "m*x + c", x: [5] }];
  const ys = await simulate({
    ...{ model: "a*x + b", x: [0, 1], datasets },
    ...{ parameters: { a: 2, b: 1, "b@2": 7 }, link: { a: ["a@1", "m@3"] }, tie: { c: "2*b@2" } },
  });
  expect(ys.map((y) => [...y])).toEqual([[1, 3], [7, 17], [24]]);
  await expect(simulate({ model: "a*x", x: [1], datasets: [{ parameters: { a: 1 } }, {}] })).rejects.toThrow(
    "Give a value for a@2",
  );
});

test("each dataset has noise of its own, and a global fit finds the values again", async () => {
  const x = Array.from({ length: 200 }, (_, row) => row / 20);
  const common = { model: "a*exp(-x/tau)", share: ["tau"] };
  const options = { ...common, x, parameters: { a: 3, tau: 2 }, noise: { kind: "gaussian", sigma: 0.01 } };
  const ys = await simulate({ ...options, datasets: [{}, {}, { noise: { kind: "none" } }] });
  expect(ys[0]).not.toEqual(ys[1]);
  expect(ys[2][0]).toBe(3);
  const { parameters } = await fitAll({ ...common, datasets: ys.map((y) => ({ x, y })) });
  expect(parameters.tau.value).toBeCloseTo(2, 2);
});
