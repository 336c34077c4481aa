import { expect, test, vi } from "vitest";
import { Integrator } from "../../../src/backends/ode/integrator.ts";
import { Random } from "../../../src/numerics/random.ts";
import { expectClose, linspace, runFit } from "../support.ts";
import { solved } from "./support.ts";

const x = linspace(0.2, 10, 30);
const SCHEME = "2 A -> B, k1; B -> C, k2; A(0) = a";
const TRUTH = { k1: 0.3, k2: 0.5, a: 2 };

function measure(model, values, yName, sigma, random) {
  return { x, yName, y: solved(model, values, x, yName).y.map((value) => value + sigma * random.normal()) };
}

function expectNear({ parameters }, truth) {
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(parameters[name].value - value), name).toBeLessThan(4 * parameters[name].stderr);
}

test("the columns of one experiment have one set of parameters, and each its own noise", async () => {
  const random = new Random(1);
  const datasets = [measure(SCHEME, TRUTH, "A", 0.03, random), measure(SCHEME, TRUTH, "[b]", 0.003, random)];
  datasets[1].y[4] = NaN;
  const result = await runFit({ model: SCHEME, datasets, noise: "constant", derive: { half: "log(2)/k2" } });
  expect(Object.keys(result.parameters)).toEqual(["k1", "k2", "a", "noise@1", "noise@2", "half"]);
  expectNear(result, { ...TRUTH, "noise@1": 0.03, "noise@2": 0.003 });
});

test("experiments are numbered, shared and fixed as the datasets of a global fit are", async () => {
  const random = new Random(2);
  const datasets = [2, 5].flatMap((a, experiment) =>
    ["A", "B"].map((name) => ({ ...measure(SCHEME, { ...TRUTH, a }, name, 0.01, random), experiment })),
  );
  const result = await runFit({
    model: SCHEME,
    datasets,
    share: ["k1"],
    fix: { "a@2": 5 },
    derive: { ratio: "k2@2/k2@1", life: "1/k2" },
  });
  expect(Object.keys(result.parameters)).toEqual([
    "k1",
    "k2@1",
    "a@1",
    "k2@2",
    "a@2",
    "ratio",
    "life@1",
    "life@2",
  ]);
  expect(result.parameters["a@2"].value).toBe(5);
  expect(result.datasets.map(({ parameters }) => parameters.a)).toEqual(["a@1", "a@1", "a@2", "a@2"]);
  expectNear(result, { k1: 0.3, "a@1": 2, ratio: 1, "life@2": 2 });
});

test("the wavelengths of a spectrum share one solve in each pass, and are found without starts", async () => {
  const model = "2 A -> B, k1; B -> C, k2; A(0) = 1; y = ea*A + eb*B + ec*C";
  const random = new Random(3);
  const amplitudes = (at) => ({ ea: Math.cos(at / 9), eb: 2 + Math.sin(at / 5), ec: at / 40 });
  const datasets = Array.from({ length: 40 }, (_, at) =>
    measure(model, { k1: 1, k2: 0.4, ...amplitudes(at) }, undefined, 0.01, random),
  );
  const found = await runFit({ model, datasets, share: ["k1", "k2"] });
  expectNear(found, { k1: 1, k2: 0.4, "eb@7": amplitudes(6).eb });

  const solves = vi.spyOn(Integrator.prototype, "dispose");
  const { execution } = await runFit({
    model,
    datasets,
    share: ["k1", "k2"],
    starts: 0,
    start: { k1: 1.2, k2: 0.3, ea: 1, eb: 2, ec: 0.5 },
  });
  expect(solves.mock.calls.length).toBeGreaterThan(2);
  expect(solves.mock.calls.length).toBeLessThan(execution.evaluations + 10);
});

test("a single rate constant is kept at or above zero, and a formula of them is not", async () => {
  const data = { x, y: x.map((time, row) => 1 + 0.02 * time + 0.01 * Math.sin(row * row)) };
  expect((await runFit({ ...data, model: "A -> 0, k; A(0) = a; y = A" })).parameters.k.value).toBe(0);
  expect(
    (await runFit({ ...data, model: "A -> 0, k - 0.1; A(0) = a; y = A" })).parameters.k.value,
  ).toBeLessThan(0.09);
});

test("profiles, a bootstrap and bands are those of the closed form", async () => {
  const { y } = measure("a/(1 + a*k*x)", { a: 2, k: 0.3 }, undefined, 0.05, new Random(4));
  const [system, formula] = await Promise.all(
    ["A' = -k*A^2; A(0) = a", "a/(1 + a*k*x)"].map((model) =>
      runFit({ model, x, y, profile: true, bootstrap: 40, plots: {}, invert: [1] }),
    ),
  );
  for (const read of [
    ({ parameters }) => parameters.k.profile.ci[1],
    ({ parameters }) => parameters.a.bootstrap.stderr,
    ({ plots }) => plots[0].curve.confidence.upper[100],
    ({ inversions }) => inversions[0].stderr,
  ])
    expectClose(read(system), read(formula), 1e-4);
});

test("95% intervals of a scheme hold the truth 93 to 97 times in 100", async () => {
  const random = new Random(5);
  const clean = ["A", "B"].map((name) => measure(SCHEME, TRUTH, name, 0, random));
  const runs = 600;
  const held = { k1: 0, k2: 0, a: 0 };
  for (let run = 0; run < runs; run++) {
    const datasets = clean.map((one) => ({
      ...one,
      y: one.y.map((value) => value + 0.02 * random.normal()),
    }));
    const { parameters } = await runFit({ model: SCHEME, datasets, start: TRUTH, starts: 0 });
    for (const [name, value] of Object.entries(TRUTH))
      held[name] += parameters[name].ci[0] < value && value < parameters[name].ci[1];
  }
  for (const count of Object.values(held)) expect(Math.abs(count / runs - 0.95)).toBeLessThanOrEqual(0.02);
});
