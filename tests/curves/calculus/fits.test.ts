import { describe, expect, test } from "vitest";
import { simulateCurve } from "../../../src/curves/simulate.ts";
import { codes, expectClose, linspace, runFit, sample } from "../support.ts";

function expectTruth({ parameters, verdict }, truth) {
  expect(verdict.reasons).toEqual([]);
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(parameters[name].value - value), name).toBeLessThan(4 * parameters[name].stderr);
}

describe("without starts", () => {
  test.each([
    [
      "root(Iph - I0*expm1((x + I*Rs)/nVt) - I, I, -100, 100)",
      [0, 0.68],
      { Iph: 3, I0: 2e-8, Rs: 0.03, nVt: 0.035 },
      0.002,
    ],
    ["1e9*root(x - c - n*c/(K + c), c, 0, 1)", [1e-10, 2e-8], { n: 8e-9, K: 6e-10 }, 0.03],
    ["M*root(m - tanh((m*Tc + h)/x), m, 1e-9, 1)", [100, 900], { M: 55, Tc: 630, h: 4 }, 0.2],
    [
      "r0 + A*(x/T)^5*integral(u^5/(expm1(u)*(1 - exp(-u))), u, 0, T/x)",
      [4, 300],
      { r0: 0.2, A: 7, T: 340 },
      0.003,
    ],
    [
      "a*integral(exp(-(log(k/k0)/s)^2/2 - k*x)/k, k, 0, inf)/abs(s)",
      [0, 400],
      { a: 3, k0: 0.02 },
      0.005,
      { s: 0.8 },
    ],
    [
      "convolve(a*exp(-x/tau), exp(-((x - x0)/w)^2/2)) + b",
      [-2, 12],
      { a: 5, tau: 2, x0: 0.4, b: 0.3 },
      0.02,
      { w: 0.35 },
    ],
  ])("%s", async (model, [from, to], truth, sigma, signless = {}) => {
    const result = await runFit(sample(model, linspace(from, to, 24), { ...truth, ...signless }, sigma));
    expectTruth(result, truth);
    for (const [name, value] of Object.entries(signless))
      expectClose(Math.abs(result.parameters[name].value), value, 0.05);
  });
});

describe("a reconvolution", () => {
  const x = linspace(0, 255, 256).map((channel) => Number((0.0274348 * channel).toFixed(3)));
  const response = x.map((_, channel) => Math.round(1e4 * Math.exp(-(((channel - 40) / 2.5) ** 2) / 2)));
  const counts = (model, parameters, seed = 1) => ({
    ...{ model, x, response, loss: "poisson" },
    y: simulateCurve({ model, x, response, parameters, seed, noise: { kind: "poisson" } }),
  });
  const ONE = "convolve(a*exp(-x/tau), shift) + b";

  test.each([
    [ONE, { a: 5e4, tau: 0.025, shift: -0.04, b: 3 }],
    [ONE, { a: 5e3, tau: 1, shift: 0.5, b: 3 }],
    ["convolve(a*exp(-x/tau), shift)", { a: 5e3, tau: 0.6, shift: 0.01 }],
    ["convolve(a*exp(-x/tau), shift, 7.1) + b", { a: 5e3, tau: 3, shift: 0.02, b: 50 }],
    [
      "A -> B, k1; B -> 0, k2; A(0) = 1; y = convolve(ea*A + eb*B, shift) + b",
      { ea: 9e3, eb: 2e3, shift: 0.02, b: 5, k1: 6, k2: 0.8 },
    ],
  ])("finds %s from counts", async (model, truth) => {
    const bounds = model.includes("k1") ? { k1: [2, null], k2: [0, 2] } : undefined;
    expectTruth(await runFit({ ...counts(model, truth), bounds }), truth);
  });

  test("is the same at a row whichever others are excluded, and is drawn between them", async () => {
    const fix = { a: 5e3, tau: 1, shift: 0.03 };
    const data = { ...counts(ONE, { ...fix, b: 3 }), fix, plots: {} };
    const [all, some] = [
      await runFit(data),
      await runFit({
        ...data,
        excludeRanges: [
          [null, 1.5],
          [5, null],
        ],
      }),
    ];
    const decayOf = ({ plots, parameters }) => plots[0].fitted.map((value) => value - parameters.b.value);
    for (const [row, value] of decayOf(all).entries()) expect(decayOf(some)[row]).toBeCloseTo(value, 8);
    expectClose(Math.max(...all.plots[0].curve.y), Math.max(...all.plots[0].fitted), 0.01);
  });

  test("shares a lifetime between decays, with a profile", async () => {
    const datasets = [2e3, 8e3].map((a, seed) => {
      const { loss: _loss, ...dataset } = counts(ONE, { a, tau: 0.9, shift: 0.02 * seed, b: 4 }, seed + 1);
      return dataset;
    });
    const result = await runFit({ datasets, loss: "poisson", share: ["tau"], profile: ["tau"] });
    expectTruth(result, { tau: 0.9, "a@2": 8e3, "shift@2": 0.02 });
    const { ci, profile } = result.parameters.tau;
    expectClose(profile.ci[1] - profile.ci[0], ci[1] - ci[0], 0.02);
  });

  test.each([
    [{ response: undefined }, /needs the measured response/],
    [{ response: response.slice(1) }, /255 values for 256 values of x, so it is on another grid/],
    [{ responseX: x.map((time) => 2 * time) }, /another grid: .* steps of 0.05.* the data in steps of 0.027/],
    [{ responseX: x.map((time) => time + 0.013) }, /another grid: .* but x is 0 in row 1/],
    [{ response: response.with(90, NaN) }, /not on an even grid: it goes from x = 2.442 to 2.497/],
    [{ response: response.map(() => 0) }, /sums to zero/],
    [{ model: "convolve(exp(-x/tau), 0, x)" }, /period depends on x/],
  ])("refuses a bad response or period (%#)", (change, message) =>
    expect(runFit({ model: ONE, x, y: x, response, ...change })).rejects.toThrow(message),
  );

  test("a response that the model does not use is pointed out", async () =>
    expect(codes(await runFit({ model: "a*x", x, y: x, response }))).toContain("unused-response"));
});

describe("a mistake has its cause", () => {
  const data = { x: [1, 2, 3, 4], y: [1, 2, 3, 5], start: { a: 2 } };
  test.each([
    [
      "root(u^2 + a*x, u, 0, 3)",
      /row 1.*no sign change between its limits: the expression is 2 at u = 0 and 11 at u = 3/,
    ],
    ["root(1/(u - a) + 0*x, u, 0, 3.3)", /changes its sign at u = 2 without being zero/],
    ["integral(a*x/u, u, 0, 1)", /diverges/],
    ["integral(a*x/u, u, 1, inf)", /diverges/],
    ["integral(sqrt(a - u)*x, u, 0, 3)", /no finite value somewhere/],
    ["integral(sin(a*x*u), u, 0, inf)", /does not settle/],
    ["convolve(exp(-x), a*x)", /no finite area/],
  ])("%s", (model, message) => expect(runFit({ ...data, model })).rejects.toThrow(message));

  test.each([
    ["u*integral(a*u, u, 0, x)", /u is used outside/, "u"],
    ["integral(a*u, u, 0, u)", /u is used outside/, "u"],
    ["integral(a*u, 2*u, 0, x)", /must be a name/, "2*u"],
    ["u = 2*x; integral(a*u, u, 0, x)", /must be a name without another meaning/, "u"],
    ["a*root(x - 1, u, 0, 9)", /does not depend on u/, "x - 1"],
    ["a*root(u - x, u)", /takes 4 arguments but has 2/, "root(u - x, u)"],
    [
      "A' = -root(u - a*A, u, 0, 9); y = A",
      /root cannot be used in a rate equation/,
      "root(u - a*A, u, 0, 9)",
    ],
  ])("%s", async (model, message, text) => {
    const error = await runFit({ ...data, model }).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(model.slice(error.place.start, error.place.end)).toBe(text);
  });

  test("WebGPU says that it did not run", async () => {
    const { warnings } = await runFit({ ...data, model: "root(u - a*x, u, 0, 99)", backend: "webgpu" });
    expect(warnings.find(({ code }) => code === "backend").message).toMatch(/only on the CPU/);
  });
});
