/** What the curve suites share: their problems, and the comparison with a peer. */
import { type Data, PEAK_MODEL, PEAK_START } from "../src/curves/benchmark/problems.ts";
import { Random } from "../src/numerics/random.ts";
import { linspace } from "../src/numerics/vector.ts";

export * from "../src/curves/benchmark/problems.ts";

export const GLOBAL_FIT = { model: PEAK_MODEL, share: ["centre", "width"], start: PEAK_START } as const;
export const DECAY_MODEL = "a*exp(-x/tau) + c";
export const DECAY_START = { a: 3, tau: 2, c: 0.5 };

/** Datasets of 64 points, end to end, with noise of 0.05 and a `wave` of that height which the model lacks. */
export function simulateDecays(count: number, wave: number = 0): Data {
  const random = new Random(1);
  const x = linspace(0, 10, 64);
  const y = new Float64Array(count * x.length);
  for (let first = 0; first < y.length; first += x.length) {
    const [a, tau, c] = [2 + 3 * random.uniform(), 1 + 2 * random.uniform(), 0.5 + random.uniform()];
    for (let row = 0; row < x.length; row++)
      y[first + row] = a * Math.exp(-x[row] / tau) + c + wave * Math.sin(x[row]) + 0.05 * random.normal();
  }
  return { x, y };
}

/** Raw doubles, end to end, for a peer's standard input. */
export const asBytes = (columns: readonly Float64Array[]): Uint8Array =>
  Buffer.concat(columns.map(({ buffer }) => new Uint8Array(buffer)));

/** The largest relative difference. NaN if a number is missing. */
export const disagreement = (own: readonly number[], other: readonly number[]): number =>
  Math.max(...other.map((value, index) => Math.abs(own[index] / value - 1)));

export const AGREEMENT = 1e-6;

/** For ten times the work. */
export const growth = (ratio: number): string =>
  `${ratio.toFixed(1)} times as long (at most 12: ${ratio <= 12 ? "met" : "**missed**"})`;
