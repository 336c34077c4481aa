import { expect, test } from "vitest";
import { likeliest, quickRanking } from "../../../../src/app/curves/model/likely.ts";
import { rankModels } from "../../../../src/curves/rank.ts";
import { Random } from "../../../../src/numerics/random.ts";

function measured(count, curve) {
  const random = new Random(2);
  const x = Float64Array.from({ length: count }, (_, row) => (10 * row) / count);
  return { model: "", x: [x], y: x.map((at) => curve(at) + 0.03 * random.normal()) };
}

async function offered(dataset) {
  const request = quickRanking(dataset);
  return likeliest(request, await rankModels(request)).map(({ model }) => model);
}

test("a decay is offered its exponential, and never the flank of a peak", async () => {
  const models = await offered(measured(50, (x) => 3 * Math.exp(-x / 2) + 1));
  expect(models).toContain("exponential_decay");
  expect(models.join()).not.toMatch(/gaussian|lorentzian|voigt|sine/);
});

test("a peak in a long table is found from a few of its rows", async () => {
  const dataset = measured(100_000, (x) => 2 * Math.exp(-((x - 4) ** 2)) + 1);
  expect(quickRanking(dataset).dataset.y).toHaveLength(200);
  expect((await offered(dataset))[0]).toBe("gaussian + constant");
});

test("a response to a series of dilutions is offered a dose-response model", async () => {
  const { x, y } = measured(30, (at) => 1 / (1 + 10 ** (2.5 - at / 2)));
  const models = await offered({ model: "", x: [x[0].map((at) => 10 ** (at / 2 - 3))], y });
  expect(models).toContainEqual(expect.stringMatching(/^dose_response/));
});

test("excluded rows take no part", () => {
  const dataset = measured(5, (x) => x);
  expect([...quickRanking({ ...dataset, exclude: [1, 4] }).dataset.x[0]]).toEqual([0, 4, 6]);
});
