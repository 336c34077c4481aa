import { readFileSync } from "node:fs";
import { simulateCurve } from "../../src/curves/simulate.ts";
import { simulateTrace } from "../../src/deer/simulate-trace.ts";
import { brukerPair } from "../formats/deer/bruker-files.ts";

const x = Array.from({ length: 61 }, (_, row) => row / 6);

const noisy = (model, parameters, seed) =>
  simulateCurve({ model, x, parameters, seed, noise: { kind: "gaussian", sigma: 0.05 } });
const decay = (a, seed) => noisy("a*exp(-x/tau) + c", { a, tau: 2.5, c: 0.4 }, seed);

function csv(columns) {
  const rows = x.map((_, row) => Object.values(columns).map((values) => values[row]));
  return `${[Object.keys(columns), ...rows].join("\n")}\n`;
}

const single = csv({ x, y: decay(5, 1), err: x.map(() => 0.05) });

/** The columns that the saved session uses. */
const likeSession = (seed) =>
  csv({ "time (s)": x, first: decay(5, seed), second: decay(2, seed + 1), error: x.map(() => 0.05) });

const signal = await simulateTrace({
  t: Array.from({ length: 150 }, (_, point) => 0.1 + 0.028 * point),
  experiment: { name: "4pdeer", delays: [0.3, 4], pathways: [1, 2] },
  distribution: "gauss",
  parameters: { mean: 3.4, std: 0.25, lam1: 0.3, lam2: 0.03, conc: 80 },
  noise: { kind: "gaussian", sigma: 0.005 },
});
const bruker = (stem) =>
  Object.fromEntries(
    brukerPair(signal, { IKKF: "REAL", XPTS: 150, XWID: 149 * 28 }, stem).map(({ name, bytes }) => [
      name,
      bytes,
    ]),
  );

const frequencies = x.map((decade) => 10 ** (0.6 * decade - 1));
const [re, im] = ["real", "imaginary"].map((part, seed) =>
  simulateCurve({
    model: "R0-p(R1,CPE1)",
    x: frequencies,
    part,
    parameters: { R0: 10, R1: 100, CPE1_Q: 2e-5, CPE1_alpha: 0.9 },
    noise: { kind: "gaussian", sigma: 0.1 },
    seed,
  }),
);
const impedance = csv({ "f (Hz)": frequencies, "Re(Z)": re, "Im(Z)": im });

const enzyme = (yName, seed) =>
  simulateCurve({
    model: "E + S <-> ES, kon, koff; ES -> E + P, kcat; E(0) = 2; S(0) = 10",
    x,
    yName,
    parameters: { kon: 0.5, koff: 1, kcat: 0.8 },
    seed,
    noise: { kind: "gaussian", sigma: 0.02 },
  });

/** The folders that an example may use without making them. */
export const FOLDERS = ["data", "runs", "results"];

/** The files that an example may use without making them. */
export const FILES = {
  "data.csv": single,
  "decay.csv": single,
  "run1.csv": csv({ x, y: decay(5, 2) }),
  "run2.csv": csv({ x, y: decay(2, 3) }),
  "run3.csv": csv({ x, y: decay(8, 4) }),
  "plate.csv": csv({ time: x, A1: decay(1, 5), A2: decay(2, 6), A3: decay(3, 7) }),
  "spectrum.csv": csv({ x, y: noisy("3*exp(-2*(x - 3)^2) + 2*exp(-(x - 6.5)^2) + 0.1*x + 1", {}, 8) }),
  "progress.csv": csv({ t: x, S: enzyme("S", 13), P: enzyme("P", 14) }),
  "cell.csv": impedance,
  "fit.residua": readFileSync("tests/fixtures/sessions/version-1.residua"),
  "a.csv": likeSession(9),
  "b.csv": likeSession(11),
  "data/a.csv": likeSession(9),
  "files.txt": "data/a.csv\n",
  ...bruker("run"),
  ...bruker("runs/first"),
};
