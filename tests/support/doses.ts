import { Random } from "../../src/numerics/random.ts";

export const DOSES = [0, 1, 3, 10, 30, 100, 300, 1000, 3000];

/** Rows of a dose and its readings: `counts[k]` replicates of a falling curve with its half-way dose at `halves[k]`. */
export function doseRows({ halves = [12, 45, 160], counts = [3, 3, 3], noise = 30, seed = 1 } = {}) {
  const random = new Random(seed);
  const reading = (dose, half) => Math.round(60 + 940 / (1 + dose / half) + noise * random.normal());
  return DOSES.map((dose) => [
    dose,
    ...halves.flatMap((half, at) => Array.from({ length: counts[at] }, () => reading(dose, half))),
  ]);
}

export const doseText = (header, rows = doseRows()) =>
  `${header.replaceAll(",", "\t")}\n${rows.map((row) => row.join("\t")).join("\n")}\n`;
