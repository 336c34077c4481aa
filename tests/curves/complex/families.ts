import { simulateDatasets } from "../../../src/curves/simulate.ts";
import { Random } from "../../../src/numerics/random.ts";

const logUniform = (random, low, high) => low * (high / low) ** random.uniform();

export const CIRCUITS = [
  "R0-p(R1,C1)-p(R2,C2)",
  "R0-p(R1,CPE1)-p(R2,CPE2)",
  "L0-R0-p(R1,C1)-p(R2,C2)-p(R3,C3)",
  "L0-R0-p(R1,CPE1)-p(R2,CPE2)-p(R3,CPE3)",
  "R0-p(R1-W1,CPE1)",
  "L0-R0-p(R1,CPE1)-p(R2-Wo2,CPE2)",
  "R0-p(CPE1,R1-p(R2,CPE2))",
  "R0-p(R1,C1)-p(R2-Ws2,C2)",
  "R0-p(R1,CPE1)-p(R2,CPE2)-CPE9",
  "R0-p(CPE1,R1,R8-L8)",
];

export function partsOf(model, x, parameters) {
  return simulateDatasets({ model, x, parameters, datasets: [{ part: "real" }, { part: "imaginary" }] });
}

/** With noise of a share of the modulus, or else of a constant size. */
export function noisySpectrum(model, x, truth, random, { share, sigma }) {
  const [re, im] = partsOf(model, x, truth);
  const noisy = (part) =>
    part.map((value, row) => value + (sigma ?? share * Math.hypot(re[row], im[row])) * random.normal());
  return { model, x, y: noisy(re), yImag: noisy(im) };
}

/** A spectrum of a circuit in random units. Arcs 1 to 3 go from high frequencies to low, 8 is a loop and 9 blocks. */
export function simulatedCircuit(model, seed) {
  const random = new Random(seed);
  const [ohm, top, decades] = [
    logUniform(random, 1e-3, 1e7),
    logUniform(random, 1e3, 1e7),
    6 + 2 * random.uniform(),
  ];
  const x = Array.from({ length: 60 }, (_, row) => top * 10 ** ((-decades * row) / 59));
  const omegaAt = (share) => 2 * Math.PI * top * 10 ** (-decades * share);
  const arcs = new Set(model.match(/(?<=R)[1-3]/g)).size;
  const reach = /W|9|8/.test(model) ? 0.55 : 0.8;
  const truth = { R0: ohm * logUniform(random, 0.05, 1) };
  for (const [name, symbol, number] of model.matchAll(/(CPE|Wo|Ws|[RCLW])(\d)/g)) {
    if (name === "R0") continue;
    if (symbol === "R" || /^[1-3]$/.test(number)) truth[`R${number}`] ??= ohm * logUniform(random, 0.3, 5);
    const size = truth[`R${number}`] ?? ohm * logUniform(random, 1, 20);
    const omega = omegaAt(
      number === "9" ? 1 : 0.1 + (reach * (number - 0.8 + 0.6 * random.uniform())) / arcs,
    );
    const slow = omegaAt(0.75 + 0.15 * random.uniform());
    const alpha = 0.7 + 0.28 * random.uniform();
    if (symbol === "C") truth[name] = 1 / (size * omega);
    if (symbol === "CPE")
      Object.assign(truth, { [`${name}_Q`]: 1 / (size * omega ** alpha), [`${name}_alpha`]: alpha });
    if (symbol === "L")
      truth[name] = number === "0" ? (ohm * logUniform(random, 0.1, 2)) / omegaAt(0) : size / slow;
    if (symbol === "W") truth[name] = size * Math.sqrt(slow);
    if (/W./.test(symbol))
      Object.assign(truth, { [`${name}_A`]: size * logUniform(random, 0.5, 3), [`${name}_T`]: 3 / slow });
  }
  const noise = seed % 2 === 0 ? { share: 0.005 } : { sigma: 0.005 * ohm };
  const data = noisySpectrum(model, x, truth, random, noise);
  return { data: { ...data, weighting: noise.share ? "modulus" : "none" }, truth };
}

export const RESONANCES = [
  "a + 1i*b + (c + 1i*d)/(1 + 2i*Q*(x - f0)/f0)",
  "resonator",
  "A*exp(1i*alpha)*(1 - depth*exp(1i*phi)/(1 + 2i*Q*(x/f0 - 1)))",
  "A*f0^2/(f0^2 - x^2 + 1i*x*f0/Q)",
  "a + (c + 1i*d)/(1 + 2i*Q*(x - f0)/f0) + (c2 + 1i*d2)/(1 + 2i*Q2*(x - f2)/f2)",
];

export function simulatedResonance(model, seed) {
  const random = new Random(seed);
  const [f0, Q, size] = [
    logUniform(random, 1, 1e10),
    logUniform(random, 100, 1e6),
    logUniform(random, 1e-4, 1e3),
  ];
  const span = (logUniform(random, 3, 40) * f0) / Q;
  const first = f0 - span * (0.2 + 0.6 * random.uniform());
  const x = Array.from({ length: 201 }, (_, row) => first + (span * row) / 200);
  const [a, b, c, d, c2, d2] = Array.from({ length: 6 }, () => size * (random.normal() + 0.3));
  const all = {
    f0,
    Q,
    a,
    b,
    c,
    d,
    c2,
    d2,
    A: model.includes("depth") ? size : size / Q,
    Q2: Q * logUniform(random, 0.7, 3),
  };
  Object.assign(all, {
    alpha: 6 * random.uniform() - 3,
    phi: random.normal() / 2,
    depth: 0.3 + 0.6 * random.uniform(),
  });
  all.f2 = first + span * (0.1 + 0.8 * random.uniform());
  const words = (model === "resonator" ? RESONANCES[0] : model).match(/\w+/g);
  const truth = Object.fromEntries(Object.entries(all).filter(([name]) => words.includes(name)));
  return { data: noisySpectrum(model, x, truth, random, { sigma: 0.01 * size }), truth };
}

const OMEGA = "w = 2*pi*x; ";
/** Circuits typed as formulas, with the circuit that each stands for. */
export const TYPED_OUT = {
  [`${OMEGA}R0 + R1/(1 + 1i*w*R1*C1) + R2/(1 + 1i*w*R2*C2)`]: CIRCUITS[0],
  [`${OMEGA}R0 + 1/(1/R1 + CPE1_Q*(1i*w)^CPE1_alpha) + 1/(1/R2 + CPE2_Q*(1i*w)^CPE2_alpha)`]: CIRCUITS[1],
  [`${OMEGA}R0 + 1/(CPE1_Q*(1i*w)^CPE1_alpha + 1/(R1 + W1*(1 - 1i)/sqrt(w)))`]: CIRCUITS[4],
  [`${OMEGA}R0 + 1/(1i*w*C1 + 1/(R1 + W1*(1 - 1i)/sqrt(w)))`]: "R0-p(R1-W1,C1)",
};

export function simulatedFormula(model, seed) {
  const { data, truth } = simulatedCircuit(TYPED_OUT[model], seed);
  return { data: { ...data, model }, truth };
}
