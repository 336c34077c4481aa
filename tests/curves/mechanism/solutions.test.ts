import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allocatedBytes } from "../../../src/backends/wasm/memory.ts";
import { linspace } from "../../../src/numerics/vector.ts";
import { mismatch, solved } from "./support.ts";

const TIMES = linspace(0, 10, 38);
const size = (low, high) => fc.double({ min: Math.log(low), max: Math.log(high), noNaN: true }).map(Math.exp);
const rate = size(0.1, 3);
const check = (arbitraries, holds) =>
  fc.assert(fc.property(fc.record(arbitraries), holds), { seed: 11, numRuns: 12 });
const dosed = (time) => `where(x >= ${time}, D*exp(-k*(x - (${time}))), 0)`;

/** A system, the same as a formula, and the ranges of their parameters. */
const CLOSED_FORMS = {
  "a chain, by the exponential": [
    "A -> B, k; B -> 0, 2.1*k + m; A(0) = a; y = B",
    "a*k/(1.1*k + m)*(exp(-k*x) - exp(-(2.1*k + m)*x))",
    { k: rate, m: rate, a: size(1e-12, 1e9) },
  ],
  "equal rates": ["A -> B, k; B -> C, k; A(0) = a; y = B", "a*k*x*exp(-k*x)", { k: rate, a: rate }],
  "a source": ["0 -> A, s; A -> 0, k; y = A", "-s/k*expm1(-k*x)", { k: rate, s: size(1e-9, 1e9) }],
  "a slow rate beside a very fast one": [
    "A -> B, fast; B -> 0, k; A(0) = 1; y = B",
    "fast/(fast - k)*(exp(-k*x) - exp(-fast*x))",
    { k: rate, fast: size(1e3, 1e4) },
  ],
  "second order, in any units": [
    "2 A -> B, k/a; A(0) = a; y = A",
    "a/(1 + 2*k*x)",
    { k: rate, a: size(1e-12, 1e9) },
  ],
  "logistic growth": [
    "dN/dt = r*N*(1 - N/K); N(0) = n; y = N",
    "K/(1 + (K/n - 1)*exp(-r*x))",
    { r: rate, K: size(10, 100), n: size(1e-3, 1) },
  ],
  "Michaelis and Menten": [
    "S' = -V*S/(K + S); S(0) = s; y = S",
    "K*lambertw(s/K*exp((s - V*x)/K))",
    { V: rate, K: size(0.3, 3), s: size(1, 10) },
  ],
  "an equation of second order": [
    "u'' = -w^2*u; u(0) = a; u'(0) = v; y = u",
    "a*cos(w*x) + v/w*sin(w*x)",
    { w: rate, a: rate, v: rate },
  ],
  "a stiff, driven state": [
    "u' = -1e6*(u - a*sin(w*t)) + a*w*cos(w*t); y = u",
    "a*sin(w*x)",
    { w: rate, a: rate },
  ],
  "a stiff, nonlinear pair": [
    "u' = -k*u^2; v' = 1e7*(u^2 - v) - 2*k*u^3; u(0) = a; v(0) = a^2; y = v",
    "(a/(1 + a*k*x))^2",
    { k: rate, a: rate },
  ],
  "an infusion that ends at a fitted time": [
    "C' = R*(t < T) - k*C; y = C",
    "R/k*(1 - exp(-k*min(x, T)))*exp(-k*max(x - T, 0))",
    { R: rate, k: rate, T: size(1.01, 7.01) },
  ],
  "a pulse between two rows": [
    "C' = R*(t > 4.1)*(t < 4.101) - k*C; y = C",
    "where(x > 4.101, R/k*(exp(-k*(x - 4.101)) - exp(-k*(x - 4.1))), 0)",
    { R: rate, k: rate },
  ],
  "a ramp that starts late": [
    "C' = R*max(t - T, 0); y = C",
    "R/2*max(x - T, 0)^2",
    { R: rate, T: size(1.01, 7.01) },
  ],
  "a pump that repeats": [
    "C' = R*(mod(t, 3) < w); y = C",
    "R*(w*floor(x/3) + min(mod(x, 3), w))",
    { R: rate, w: size(0.011, 2.01) },
  ],
  "a switch on a state": [
    "A' = -where(A > h, R, k*A); A(0) = 10; y = A",
    "T = (10 - h)/R; where(x < T, 10 - R*x, h*exp(-k*(x - T)))",
    { R: size(1.1, 3.1), k: rate, h: size(1, 5) },
  ],
  "a store that runs out": [
    "A' = -R*(A > 0); A(0) = a; y = A",
    "max(a - R*x, 0)",
    { R: size(1.1, 3.1), a: size(1, 5) },
  ],
  "doses after a lag": [
    "A' = -k*A; A(lag:lag + 6:3) += D; y = A",
    ["lag", "lag + 3", "lag + 6"].map(dosed).join(" + "),
    { k: rate, D: rate, lag: size(0.11, 2.9) },
  ],
  "a dilution of a nonlinear state": [
    "A' = -k*A^2; A(0) = 1; A(T) = f*A; y = A",
    "where(x < T, 1/(1 + k*x), 1/((1 + k*T)/f + k*(x - T)))",
    { k: rate, f: size(0.1, 0.9), T: size(1.01, 7.01) },
  ],
  "one binding site, from picomolar to molar": [
    "P + L <=> PL, K*u; total(P) = p*u; total(L) = u*x; y = PL/u",
    "s = p + x + K; 2*p*x/(s + sqrt(s^2 - 4*p*x)) + 0*u",
    { K: size(1e-4, 1e4), p: rate, u: size(1e-12, 1) },
  ],
  "a dimer, written as it dissociates": [
    "D <=> 2 M, K; total(M) = x; y = M",
    "2*x/(1 + sqrt(1 + 8*x/K))",
    { K: size(1e-6, 1e6) },
  ],
  "an acid in water": [
    "0 <=> H + OH, W; total(H) = (x - 5.1)*1e-3; y = log(H)",
    "d = (x - 5.1)*1e-3; r = sqrt(d^2 + 4*W); log(where(d > 0, (d + r)/2, 2*W/(r - d)))",
    { W: size(1e-15, 1e-13) },
  ],
};

describe("values and sensitivities are those of the closed form", () => {
  test.each(Object.entries(CLOSED_FORMS))("%s", (_, [system, formula, ranges]) =>
    check(ranges, (values) => {
      const [actual, expected] = [system, formula].map((model) => solved(model, { ...values }, TIMES));
      const peak = Math.max(...expected.y.map(Math.abs));
      expect(mismatch(actual.y, expected.y)).toBeLessThan(5e-7);
      expect(mismatch(actual.valuesAlone, expected.y)).toBeLessThan(5e-7);
      for (const [name, slope] of Object.entries(expected.slopes)) {
        // A slope that is zero has no size of its own to be compared with.
        const scale = Math.max(...slope.map(Math.abs), (1e-6 * peak) / values[name]);
        expect(
          Math.max(...slope.map((value, row) => Math.abs(value - actual.slopes[name][row]))) / scale,
          name,
        ).toBeLessThan(2e-5);
      }
    }),
  );
});

describe("a conserved total stays conserved, and no parameter moves it", () => {
  const holds = (model, values, times, total) => {
    const { y, slopes } = solved(model, { ...values }, times);
    expect(Math.max(...y.map((value) => Math.abs(value / total - 1)))).toBeLessThan(1e-11);
    for (const [name, slope] of Object.entries(slopes))
      expect((Math.max(...slope.map(Math.abs)) * values[name]) / total, name).toBeLessThan(1e-8);
  };
  test("the enzyme of a scheme, stiff or not", () =>
    check({ kon: size(0.1, 1e6), koff: size(0.1, 1e5), kcat: rate }, (values) =>
      holds("E + S <-> ES, kon, koff; ES -> E + P, kcat; E(0) = 2; S(0) = 10; y = E + ES", values, TIMES, 2),
    ));
  test("the mass of Robertson's reactions, over twelve decades", () =>
    check({ k1: size(0.01, 0.1), k2: size(1e7, 1e8), k3: size(1e3, 1e5) }, (values) =>
      holds(
        "A -> B, k1; 2 B -> B + C, k2; B + C -> A + C, k3; A(0) = 1; y = A + B + C",
        values,
        linspace(-5, 7, 25).map((power) => 10 ** power),
        1,
      ),
    ));
  test("a picomolar receptor among molar ligands", () => {
    const constant = size(1e-13, 1);
    const model =
      "R + L <=> RL, K1; R + I <=> RI, K2; RL + L <=> RL2, K3; 2 L <=> L2, K4; total(R) = 1e-12; total(L) = x; total(I) = 0.1; y = R + RL + RI + RL2";
    check({ K1: constant, K2: constant, K3: constant, K4: constant }, (values) =>
      holds(model, values, [0, ...linspace(-14, 0, 29).map((power) => 10 ** power), 1e-13], 1e-12),
    );
  });
});

test("a chain of 120 states with a stiff, nonlinear head gives the Erlang density", () => {
  const steps = Array.from({ length: 119 }, (_, at) => `A${at} -> A${at + 1}, k`).join("\n");
  const model = `${steps}\nA119 -> 0, k\nA0(0) = 1\n2 F <-> G, 1e7, 1e7\nF(0) = 1\ny = A119`;
  const [actual, expected] = [model, "exp(119*log(k*x) - k*x - lgamma(120))"].map((one) =>
    solved(one, { k: 20 }, TIMES.slice(1)),
  );
  expect(mismatch(actual.y, expected.y)).toBeLessThan(1e-6);
  expect(mismatch(actual.slopes.k, expected.slopes.k)).toBeLessThan(1e-4);
});

test("times may be in any order, repeated, missing or before zero", () => {
  const { y } = solved("A' = -k*A^2; A(0) = 1; y = A", { k: 1 }, [3, -2, 1, NaN, 3, 0]);
  expect(Array.from(y, (value) => value.toFixed(6))).toEqual([
    "0.250000",
    "1.000000",
    "0.500000",
    "NaN",
    "0.250000",
    "1.000000",
  ]);
});

test.each([
  ["A' = k*A^2; A(0) = 1; y = A", /blows up.* at t = 1\b/],
  ["A' = where(A < 0.5, k, -k); y = A", /switches back and forth/],
  ["u'' = -1e10*k*sin(u); u(0) = 1; y = u", /limit of 100,000 steps/],
])("%s ends with NaN and its cause, and keeps no memory", (model, cause) => {
  const before = allocatedBytes();
  const solution = solved(model, { k: 1 }, TIMES);
  expect([solution.y[0], solution.y.at(-1)].map(Number.isNaN)).toEqual([false, true]);
  expect(solution.cause).toMatch(cause);
  expect(allocatedBytes()).toBe(before);
});
