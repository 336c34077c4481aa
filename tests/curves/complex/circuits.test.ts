import { describe, expect, test } from "vitest";
import { isCircuit } from "../../../src/curves/complex/circuit.ts";
import { fitEach, fit as fitModel } from "../../../src/library/curves.ts";
import { Random } from "../../../src/numerics/random.ts";
import {
  CIRCUITS,
  noisySpectrum,
  partsOf,
  RESONANCES,
  simulatedCircuit,
  simulatedFormula,
  simulatedResonance,
  TYPED_OUT,
} from "./families.ts";

const x = Array.from({ length: 40 }, (_, row) => 10 ** (row / 6 - 1));
const ARC = "R0-p(R1,C1)";
const TRUTH = { R0: 10, R1: 300, C1: 1e-5 };
const arc = (seed, truth = TRUTH) => noisySpectrum(ARC, x, truth, new Random(seed), { share: 0.01 });
const valuesOf = ({ parameters }) => Object.values(parameters).map(({ value }) => value);

function expectSame(found, expected) {
  for (const [at, value] of expected.entries()) expect(found[at] / value).toBeCloseTo(1, 6);
}

// From Python's cmath, at 3 Hz.
test.each([
  ["p(Wo1)", { Wo1_A: 5, Wo1_T: 0.2 }, [1.5351164891420415, -1.6956647086951224]],
  ["p(Ws1)", { Ws1_A: 5, Ws1_T: 0.2 }, [2.149278220042438, -1.9457811549784567]],
  ["p(W1)", { W1: 5 }, [1.1516471649044517, -1.1516471649044517]],
  ["p(CPE1)", { CPE1_Q: 0.01, CPE1_alpha: 0.8 }, [2.949452902304587, -9.077482641096598]],
  [
    "L0-p(C1,R1,R2-C2)",
    { L0: 0.1, R1: 2, C1: 0.01, R2: 3, C2: 0.5 },
    [1.1349827144201339, 1.6120555141181927],
  ],
])("%s has its impedance", (model, values, expected) => {
  for (const [at, part] of partsOf(model, [3], values).entries())
    expect(part[0]).toBeCloseTo(expected[at], 12);
});

test.each([
  ["R0-p(R1,X1)", /Unknown circuit element "X1" at column 9/],
  ["R0-p(R1,C1", /never closed at column 5/],
  ["R0+p(R1,C1)", /Unexpected "\+" in a circuit at column 3.*series with -/],
  ["R0-p(R1,)", /element is missing at column 9/],
  ["R1-p(R1,C1)", /second "R1" in the circuit at column 6/],
  ["p(R1,La1)", /Unknown circuit element "La1"/],
  [`p(${Array.from({ length: 101 }, (_, k) => `R${k}`)})`, /at most 100 elements/],
  ["R0 + R1/(1 + i*x*tau)", /model is real. Write the imaginary unit as 1i/],
])("the mistake in %s is named", async (model, message) => {
  await expect(fitModel({ ...arc(1), model })).rejects.toThrow(message);
});

test("for real data, R0-C1 is still a difference", async () => {
  const { parameters } = await fitModel({ model: "R0-C1", x: [1, 2, 3], y: [-5, -4, -3], fix: { C1: 1 } });
  expect(parameters.R0.value).toBeCloseTo(-3, 9);
});

test.each(["a + b # like p(R1,C1)", "a*p(x - c)", "p(R1, R2) = R1*R2; p(a, b)", "exp(R1 - C1)"])(
  "%s is no circuit",
  (text) => expect(isCircuit(text)).toBe(false),
);

describe("without starts", () => {
  const cases = [
    ...CIRCUITS.map((model) => [model, simulatedCircuit]),
    ...RESONANCES.map((model) => [model, simulatedResonance]),
    ...Object.keys(TYPED_OUT).map((model) => [model, simulatedFormula]),
  ];
  test.each(cases.map((one, at) => [...one, 7000 + at]))(
    "%s fits as well as from the truth",
    async (model, simulated, seed) => {
      const { data, truth } = simulated(model, seed);
      const [found, guided] = [await fitModel(data), await fitModel({ ...data, start: truth, starts: 0 })];
      expect(found.statistics.rss).toBeLessThan(1.00001 * guided.statistics.rss);
    },
  );
});

test("like arcs go from high frequencies to low, unless starts say otherwise", async () => {
  const model = "R0-p(R1,C1)-p(C2,R2)-p(R3,C3)";
  const truth = { R0: 5, R1: 80, C1: 1e-7, C2: 1e-4, R2: 10, R3: 40, C3: 4e-3 };
  const data = noisySpectrum(model, x, truth, new Random(2), { sigma: 0.05 });
  for (const seed of [1, 2, 3]) {
    const { parameters } = await fitModel({ ...data, seed });
    for (const [name, value] of Object.entries(truth))
      expect(parameters[name].value / value).toBeCloseTo(1, 1);
  }
  const { parameters } = await fitModel({ ...data, start: { ...truth, R1: 40, C1: 4e-3, R3: 80, C3: 1e-7 } });
  expect(parameters.R1.value).toBeCloseTo(40, 0);
});

test("magnitude and phase, and x in other units, give the same fit", async () => {
  const { y, yImag, ...rest } = arc(3);
  const expected = valuesOf(await fitModel({ ...rest, y, yImag }));
  const [size, angle] = [Math.hypot, Math.atan2].map((of) => y.map((re, row) => of(yImag[row], re)));
  const yPhase = angle.map((one) => (one * 180) / Math.PI + 360);
  for (const data of [
    { y: size, yPhase },
    { y: size, yPhase: angle, polar: "radians" },
    { y: size.map((one) => 20 * Math.log10(one)), yPhase, polar: "decibels" },
    { y, yImag, x: x.map((one) => one / 1000), xName: "f (kHz)" },
    { y, yImag, x: x.map((one) => 2 * Math.PI * one), xUnit: "rad/s" },
  ])
    expectSame(valuesOf(await fitModel({ ...rest, ...data })), expected);
});

test("weighting by the modulus is a sigma of the modulus, and proportional noise follows it", async () => {
  const data = arc(4);
  const weighted = await fitModel({ ...data, weighting: "modulus" });
  const bySigma = await fitModel({
    ...data,
    sigma: data.y.map((re, row) => Math.hypot(re, data.yImag[row])),
  });
  expectSame(
    [...valuesOf(weighted), weighted.statistics.rss],
    [...valuesOf(bySigma), bySigma.statistics.rss],
  );
  expect(weighted.verdict.code).toBe("good");
  const { parameters } = await fitModel({ ...data, noise: "proportional", share: ["noise"] });
  expect(Math.abs(parameters.noise.value - 0.01)).toBeLessThan(3 * parameters.noise.stderr);
  await expect(fitModel({ model: "a*x", x, y: x, weighting: "modulus" })).rejects.toThrow(/needs both parts/);
});

test("95% intervals cover the truth", async () => {
  const covered = [];
  for (let seed = 0; seed < 300; seed++) {
    const { parameters } = await fitModel({ ...arc(seed), weighting: "modulus", start: TRUTH, starts: 0 });
    for (const [name, value] of Object.entries(TRUTH))
      covered.push(parameters[name].ci[0] < value && value < parameters[name].ci[1]);
  }
  expect(Math.abs(covered.filter(Boolean).length / covered.length - 0.95)).toBeLessThan(0.02);
});

test("spectra are numbered as wholes, fitted together or one by one", async () => {
  const datasets = [arc(5), arc(6, { ...TRUTH, R1: 900 })].map((one) => ({ ...one, weighting: "modulus" }));
  const { parameters } = await fitModel({ datasets, share: ["R0", "C1"], profile: ["R1@2"] });
  expect(Object.keys(parameters).sort()).toEqual(["C1", "R0", "R1@1", "R1@2"]);
  expect(parameters["R1@2"].profile.ci[0] / 900).toBeCloseTo(1, 1);
  const each = await fitEach({ datasets, fix: { "R0@2": 10 } });
  expect(each.map((one) => [one.statistics.points, one.parameters.R0.role])).toEqual([
    [80, "free"],
    [80, "fixed"],
  ]);
});
