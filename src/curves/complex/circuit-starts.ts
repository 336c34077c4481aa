import type { Random } from "../../numerics/random.ts";
import { logUniform } from "../../solve/data-scales.ts";
import type { Dataset } from "../job.ts";
import type { Rows } from "../problem/rows.ts";
import { type Circuit, type Element, parametersOf } from "./circuit.ts";
import { hertzOf } from "./data.ts";
import { kindOf } from "./elements.ts";

interface Reading {
  readonly omega: number;
  readonly re: number;
  readonly im: number;
}

/** An angular frequency, and the impedance that a piece of the circuit is to have there. */
interface Site {
  readonly omega: number;
  readonly size: number;
}

const MOST_READINGS = 500;
/** A feature may lie this far beyond the measured frequencies. */
const OVERHANG = 3;
/** An arc makes most of its step in the real part within this factor of its frequency. */
const ARC_WIDTH = 5;

/** In ascending frequency. One part that is fitted alone stands for both. */
export function spectrumOf(dataset: Dataset, rows: Rows): Reading[] {
  const stride = Math.ceil(rows.count / MOST_READINGS);
  const readings: Reading[] = [];
  for (let row = 0; row < rows.count; row += stride) {
    const omega = 2 * Math.PI * hertzOf(dataset) * rows.x[0][row];
    const [own, other] = [rows.y[row], rows.otherPart?.[row] || rows.y[row]];
    const [re, im] = dataset.part === "real" ? [own, other] : [other, own];
    if (omega > 0) readings.push({ omega, re, im });
  }
  return readings.sort((a, b) => a.omega - b.omega);
}

/**
 * Random values on the scales of a spectrum, whatever its units. The branches of a parallel pair are equal in size at
 * the top of their arc, so each arc gets a frequency, and the size that the data suggest there.
 */
export function drawCircuit(
  circuit: Circuit,
  spectrum: readonly Reading[],
  random: Random,
): Map<string, number> {
  const values = new Map<string, number>();
  if (spectrum.length === 0) return values;
  const [lowest, highest] = [spectrum[0], spectrum[spectrum.length - 1]];
  const near = (omega: number): Reading => spectrum.find((reading) => reading.omega >= omega) ?? highest;
  const chance = (probability: number): boolean => random.uniform() < probability;

  function site(omega: number, estimate: number): Site {
    const { re, im } = near(omega);
    const floor = 1e-4 * Math.hypot(re, im) || 1;
    return { omega, size: Math.max(Math.abs(estimate), floor) * logUniform(random, 0.3, 1.3) };
  }

  function arcBelow(most: number): Site {
    const omega = logUniform(random, Math.min(most, lowest.omega) / OVERHANG, most);
    const step = near(omega / ARC_WIDTH).re - near(omega * ARC_WIDTH).re;
    return site(omega, chance(0.6) ? step : chance(0.5) ? 2 * near(omega).im : near(omega).re);
  }

  /** An inductor shows at the highest frequencies, and what blocks or diffuses at the lowest. */
  function tailOf({ symbol }: Element, most: number): Site {
    if (symbol === "R") return site(highest.omega, highest.re);
    const end = symbol === "L" ? highest : lowest;
    const hasCorner = symbol === "Wo" || symbol === "Ws";
    return chance(hasCorner ? 0.1 : 0.7) ? site(end.omega, end.im) : arcBelow(most);
  }

  function place(piece: Circuit, given?: Site): void {
    const most = given?.omega ?? OVERHANG * highest.omega;
    if (piece.type === "element") {
      const { omega, size } = given ?? tailOf(piece, most);
      const drawn = kindOf(piece).sized(size, omega, 0.65 + 0.33 * random.uniform());
      for (const [at, name] of parametersOf(piece).entries()) values.set(name, drawn[at]);
    } else if (piece.type === "parallel") {
      const own = given ?? arcBelow(most);
      for (const branch of piece.members) place(branch, own);
    } else {
      const lead = given && piece.members.find((one) => one.type === "element" && one.symbol === "R");
      for (const member of piece.members) {
        if (member === lead) place(member, given);
        else place(member, member.type === "element" ? tailOf(member, most) : arcBelow(most));
      }
    }
  }

  place(circuit);
  return values;
}
