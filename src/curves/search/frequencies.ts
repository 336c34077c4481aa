import type { Random } from "../../numerics/random.ts";
import { type DataScales, pickAny, pickEarly } from "../../solve/data-scales.ts";
import { type Line, phaseAt, type Scan, transformSize } from "../../solve/periodogram.ts";
import type { CurveLandscape } from "./landscape.ts";
import type { Band } from "./policy.ts";
import type { SeriesModel } from "./series-model.ts";
import type { Wave } from "./wave.ts";
import { transformWork } from "./work.ts";

/** Proposes frequencies from a periodogram, in whatever function of x the formula's angle uses. */

type Point = readonly number[];

/** The harmonic of its angle that a waveform may show most strongly: sin² the second, a pulse train any. */
const HARMONICS = [1, 1, 1, 2, 2, 2, 3, 4];
const SUMMED_HARMONICS = 8;
/** A waveform's crest lies a whole number of quarter turns from the zero of its angle. */
export const QUARTERS = [0, 0.25, 0.5, 0.75];

/** The strongest lines of a signal, with the work of finding them put on the landscape's account. */
export function linesOf(landscape: CurveLandscape, scales: DataScales, scan: Scan): readonly Line[] {
  return scales.lines(scan, () => {
    landscape.work += transformWork(scales.count, transformSize(scan.mostCycles));
  });
}

export interface Retuning {
  /** Whose signal the periodogram is of. */
  readonly scales: DataScales;
  readonly band: Band;
  /** The number of frequencies to try, of which the first is the strongest line. */
  readonly tries: number;
  /** The wave is at a minimum, so its own frequency is no news. */
  readonly mustMove?: boolean;
}

/** Points like the wave's, with its frequency and phase set to what a periodogram suggests. */
export function retune(
  landscape: CurveLandscape,
  model: SeriesModel,
  wave: Wave,
  random: Random,
  { scales, band, tries, mustMove }: Retuning,
): Point[] {
  const { probe, positions, carrier } = wave;
  const { isSinusoid } = probe.angle;
  const isAlone = model.probes.length === 1;
  const harmonics = !isSinusoid && !carrier && random.uniform() < 0.4 ? SUMMED_HARMONICS : 1;
  const drawHarmonic = (): number => {
    if (isSinusoid) return isAlone || random.uniform() < 0.85 ? 1 : 2;
    return harmonics > 1 ? 1 + random.below(2) : pickAny(random, HARMONICS);
  };
  // A carrier has to be taken out at the harmonic that is sought, so with one a transform serves only that.
  const firstHarmonic = drawHarmonic();
  const mostCycles = model.mostCycles(band);
  const scan = { positions, mostCycles, harmonics, carrier: carrier?.map((turns) => firstHarmonic * turns) };
  const lines = linesOf(landscape, scales, scan);
  const direction = carrier ? 1 : Math.sign(wave.cycles);

  const points: Point[] = [];
  for (let tried = 0; tried < tries && lines.length > 0; tried++) {
    const line = tried === 0 ? lines[0] : lines[Math.floor(random.uniform() ** 1.5 * lines.length)];
    const harmonic = carrier || tried === 0 ? firstHarmonic : drawHarmonic();
    let aim = { cycles: (direction * line.cycles) / harmonic, phase: direction * line.phase, harmonic };
    if (tried > 0 && !isAlone && random.uniform() < 0.4) {
      // A modulation or a splitting shows as the distance between two lines.
      const distance = Math.abs(pickEarly(random, lines).cycles - line.cycles) / (1 + random.below(2));
      if (distance === 0) continue;
      const own = wave.ownCycles;
      aim = { cycles: wave.cycles - own + Math.sign(own) * distance, phase: random.uniform(), harmonic: 1 };
    }
    const staysPut = mustMove && Math.abs(aim.cycles - wave.cycles) < 0.5;
    if (!staysPut && Math.abs(aim.cycles) <= mostCycles) points.push(...aimedAt(wave, aim, random));
  }
  return points;
}

/** Points at which a harmonic of the wave has the frequency of a line, and its phase to within whole quarter turns. */
function aimedAt(
  wave: Wave,
  { cycles, phase, harmonic }: { cycles: number; phase: number; harmonic: number },
  random: Random,
): Point[] {
  const { probe, positions, carrier } = wave;
  const tuned = wave.withCycles(cycles);
  if (tuned === undefined) return [];
  const row = probe.middleRow;
  const lag =
    harmonic * (cycles * positions[row] + (carrier?.[row] ?? 0) - probe.turns.at(tuned, row)) + phase;
  const phases = probe.phaseColumns(tuned);
  // With no phase of its own, the wave gets one from a slight change of its frequency.
  const column = phases.length > 0 ? pickAny(random, phases) : wave.column;
  const branch = phases.length > 0 ? random.below(harmonic) : 0;
  return QUARTERS.map((quarter) => lag + quarter - Math.round(lag + quarter) + branch)
    .map((turns) => probe.slipped(tuned, column, turns / harmonic))
    .filter((point) => point !== undefined);
}

/** For each alias of the wave's frequency, and each strong line of the data, some points that have it. */
export function aliasesOf(
  landscape: CurveLandscape,
  model: SeriesModel,
  wave: Wave,
  random: Random,
): Point[][] {
  if (wave.carrier) return [];
  const { positions } = wave;
  const scales = model.scales();
  const own = Math.abs(wave.cycles);
  const lines = linesOf(landscape, scales, { positions, mostCycles: model.mostCycles("usual") });
  const sizes = [
    ...lines.map(({ cycles }) => cycles),
    ...model.sampling.aliases.flatMap((beat) => [own + beat, Math.abs(own - beat)]),
  ];
  return sizes
    .filter((size, k) => [own, ...sizes.slice(0, k)].every((earlier) => Math.abs(size - earlier) > 0.5))
    .map((size) => Math.sign(wave.cycles) * size)
    .map((cycles) =>
      aimedAt(wave, { cycles, phase: phaseAt(scales.signal, positions, cycles), harmonic: 1 }, random),
    );
}

/** What a frequency that nearly fits is most often out by. */
export const RATIOS = [2, 1 / 2, 3, 1 / 3, 3 / 2, 2 / 3];

/** Points with the wave's frequency multiplied: one with the other parameters as they are, and one with its highest crest where it is. */
export function multiplied(model: SeriesModel, wave: Wave, ratio: number): Point[] {
  const { probe, point } = wave;
  const tuned =
    Math.abs(ratio * wave.cycles) <= model.mostCycles("wide")
      ? wave.withCycles(ratio * wave.cycles)
      : undefined;
  if (tuned === undefined) return [];
  const row = model.crestRow(point);
  const lag = probe.turns.at(point, row) - probe.turns.at(tuned, row);
  const [column = wave.column] = probe.phaseColumns(tuned);
  return [tuned, probe.slipped(tuned, column, lag - Math.round(lag), row) ?? tuned];
}
