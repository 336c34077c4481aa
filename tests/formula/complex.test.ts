import fc from "fast-check";
import { expect, test } from "vitest";
import { simulateCurve } from "../../src/curves/simulate.ts";
import { readNames } from "../../src/session/names.ts";

const at = (model, parameters = {}, part = undefined) =>
  simulateCurve({ model, x: [1], parameters, part })[0];
const both = (model, parameters) => ["real", "imaginary"].map((part) => at(model, parameters, part));

/** From Python's cmath, at z = −0.7 + 1.3i. */
const VALUES = {
  "1/z": [-0.3211009174311926, -0.5963302752293578],
  "z^3": [3.2059999999999995, -0.2860000000000005],
  "z^0.3": [0.915181723472186, 0.6525572744464908],
  "2^z": [0.38211935673750935, 0.48261158174469],
  "z^z": [0.030708597259579955, -0.04193756626440273],
  "sqrt(z)": [0.6230900039413809, 1.0431879758757143],
  "exp(z)": [0.1328359870763869, 0.47848883422609606],
  "log(z)": [0.3896624384004988, 2.0647376957144776],
  "log10(z)": [0.1692282468023024, 0.896704187826433],
  "sin(z)": [-1.2696978072048746, 1.298994538184445],
  "cos(z)": [1.5074383508731426, 1.0941280057977618],
  "tan(z)": [-0.1420166553694803, 0.9648016035093661],
  "atan(z)": [-1.13556447511185, 0.5747827145314895],
  "sinh(z)": [-0.2029202516557784, 1.209428369457654],
  "cosh(z)": [0.3357562387321653, -0.7309395352315577],
  "coth(z)": [-0.6331237427876583, -0.17138890962959422],
  "atanh(z)": [-0.2362714084555249, 0.9984220549208925],
  "conj(z)": [-0.7, -1.3],
  "2*[1 - z]": [3.4, -2.6],
  "where(a < 0, z, 1)": [-0.7, 1.3],
};

test.each(Object.entries(VALUES))("%s has its principal value", (text, expected) => {
  const found = both(`z = a + 1i*b*x; ${text}`, { a: -0.7, b: 1.3 });
  for (const part of [0, 1]) expect(found[part]).toBeCloseTo(expected[part], 13);
});

test("identities hold in every quadrant and at any size", () => {
  const part = fc
    .tuple(fc.constantFrom(-1, 1), fc.integer({ min: -60, max: 60 }))
    .map(([sign, k]) => sign * 1.37 ** k);
  fc.assert(
    fc.property(part, part, (a, b) => {
      const error = (text) => at(`z = a + 1i*b*x; abs(${text})`, { a, b });
      expect(error("sqrt(z)^2/z - 1")).toBeLessThan(1e-14);
      expect(error("abs(z)*exp(1i*arg(z))/z - 1")).toBeLessThan(1e-14);
      expect(error("z*conj(z)/(real(z)^2 + imag(z)^2) - 1")).toBeLessThan(1e-14);
      expect(at("real(sqrt(a + 1i*b*x))", { a, b })).toBeGreaterThan(0);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("tanh of a large value does not overflow", () => {
  expect(both("tanh(a*(1 + 1i)*x)", { a: 1e4 }).map(Math.abs)).toEqual([1, 0]);
});

test("i and j stay parameters, and other tools' spellings are read", () => {
  expect(at("2*i + 3 j*x + 2in", { i: 1, j: 10, in: 100 })).toBe(232);
  expect(at("z = a + 2j*x; z.imag + (z*z).real + np.angle(1j) + Mod(3 + 4i)", { a: 3 })).toBeCloseTo(
    12 + Math.PI / 2,
    14,
  );
});

test("a complex value where a real one is needed gets its place", () => {
  expect(() => at("x + max(1i*x, 0)")).toThrow(/complex value where only a real one.* column 5/);
  expect(() => at("where(1i*x > 0, 1, 2)")).toThrow(/complex value where only a real one.* column 12/);
  expect(readNames("a + 2i").message).toMatch(/imaginary number in a value that must be real/);
  expect(() => at("a + 2j*x", { a: 1 })).toThrow(/model is complex, but y has no imaginary part/);
});
