import { expect, test } from "vitest";
import { Random } from "../../src/numerics/random.ts";
import { runFit } from "./support.ts";

const scattered = (random, inputs, rows) =>
  Array.from({ length: inputs }, () => Float64Array.from({ length: rows }, () => random.uniform()));
const IMAGE = [(row) => row % 30, (row) => Math.floor(row / 30)].map((place) =>
  Float64Array.from({ length: 900 }, (_, row) => place(row) / 29),
);
const measured = (random, x, curve, sigma) =>
  x[0].map((_, row) => curve(...x.map((column) => column[row])) + sigma * random.normal());
const sizes = ({ parameters }, ...names) => names.map((name) => Math.round(Math.abs(parameters[name].value)));

const IN_SPACE = "a*sin(k1*x1 + k2*x2 + k3*x3 + p)";

test.each([1, 2, 3])("a wave in three inputs is found among 40 scattered rows (seed %i)", async (seed) => {
  const random = new Random(seed);
  const x = scattered(random, 3, 40);
  const y = measured(random, x, (u, v, w) => Math.sin(21 * u - 24 * v + 19 * w + 1), 0.03);
  expect(sizes(await runFit({ model: IN_SPACE, x, y }), "k1", "k2", "k3")).toEqual([21, 24, 19]);
});

test("a wave too fast to be sought leaves a fit that is never good", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const random = new Random(seed);
    const x = scattered(random, 3, 40);
    const y = measured(random, x, (u, v, w) => Math.sin(410 * u - 290 * v + 530 * w), 0.03);
    expect((await runFit({ model: IN_SPACE, x, y })).verdict.reasons, `${seed}`).toContain("insignificant");
  }
});

test.each([
  ["a*cos(2*pi*(x1*f + x2*g) + p)", { f: 19, g: 14 }],
  ["a*cos(2*pi*f*(x1*cos(t) + x2*sin(t)) + p)", { f: 24 }],
])("%s is found however its wave vector is written", async (model, expected) => {
  const random = new Random(4);
  const x = scattered(random, 2, 120);
  const y = measured(random, x, (u, v) => Math.cos(2 * Math.PI * (19 * u - 14 * v) + 2), 0.1);
  expect(sizes(await runFit({ model, x, y }), ...Object.keys(expected))).toEqual(Object.values(expected));
});

test.each([1, 2, 3, 4])(
  "on an image the slowest alias is the answer, and a good one (seed %i)",
  async (seed) => {
    const random = new Random(seed);
    const y = measured(random, IMAGE, (u, v) => Math.sin(80 * u - 71 * v + seed), 0.1);
    const result = await runFit({ model: "a*sin(k1*x1 + k2*x2 + p)", x: IMAGE, y, seed });
    expect(sizes(result, "k1", "k2")).toEqual([80, 71]);
    expect(result.verdict.reasons).toEqual([]);
  },
);
