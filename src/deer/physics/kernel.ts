import { type Finish, type Layer, type Summand, sumPieces } from "../../backends/wasm/piecewise.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/words.ts";
import { addScaled, type Matrix, zeros } from "../../numerics/matrix.ts";
import { dot, extent } from "../../numerics/vector.ts";
import type { ModelSource } from "./formulas.ts";
import { type Orientations, orientationsOf } from "./orientations.ts";
import {
  DIPOLAR_CONSTANT,
  FREE_ELECTRON_G,
  PhaseTable,
  PIECE_WIDTH,
  powderAverage,
  samplePhases,
  tabulateOrientations,
  tabulatePowder,
} from "./powder.ts";
import { cellWidth } from "./spacing.ts";

export interface KernelSettings<Model = ModelSource> {
  /** One value for both spins, or one for each. */
  readonly g?: number | readonly [number, number];
  /** The excitation bandwidth. As in DeerLab it is called MHz, but compared with the angular frequency as it stands. */
  readonly excbandwidth?: number;
  /** The density of orientations, as a formula of `theta` from 0 to π/2. */
  readonly orisel?: Model;
  /** The number of orientations in a numerical average; 1,000 by default. */
  readonly gridsize?: number;
  /** false computes every element afresh, in place of reading it from a table. */
  readonly interpolate?: boolean;
  /**
   * Fades each distance's oscillation once it is half a turn from its neighbours'. Without this, short distances on
   * a coarse grid come back into step late in the trace, which a smooth distribution never does. Needs the table.
   */
  readonly antialias?: boolean;
}

export function dipolarConstant({ g = FREE_ELECTRON_G }: KernelSettings): number {
  const [first, second] = typeof g === "number" ? [g, g] : g;
  return (DIPOLAR_CONSTANT * first * second) / FREE_ELECTRON_G ** 2;
}

const PLAIN = new PhaseTable(tabulatePowder);
/** A table this long is 25 MB. No experiment resolves a hundredth as many oscillations. */
const MAX_PHASE = 1e5;

function checkPhase(latest: number, fastest: number): void {
  if (!(latest * fastest > MAX_PHASE)) return;
  throw new InputError(
    "limit",
    `The shortest distance would oscillate more than 15,000 times in ${brief(latest)} µs. Check the time unit, or start the distances higher.`,
  );
}

interface KernelPart {
  readonly times: Float64Array;
  readonly factors: Float64Array;
}

function absolute(values: Float64Array): Float64Array {
  const magnitudes = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) magnitudes[i] = Math.abs(values[i]);
  return magnitudes;
}

/** K₀(t, r) on a grid of distances, for any times. */
export class DipolarKernel {
  /** In rad/µs, for each distance. */
  readonly frequencies: Float64Array;
  private readonly fades: Float64Array;
  private readonly settings: KernelSettings;
  readonly orientations?: Orientations;
  private readonly tables: PhaseTable[];

  constructor(r: Float64Array, settings: KernelSettings = {}) {
    const constant = dipolarConstant(settings);
    this.frequencies = r.map((distance) => constant / distance ** 3);
    this.fades = this.frequencies.map((frequency, j) =>
      settings.antialias ? (3 * frequency * cellWidth(r, j)) / (Math.PI * r[j]) : 0,
    );
    this.settings = settings;
    if (settings.orisel === undefined && settings.excbandwidth === undefined) {
      this.tables = [PLAIN];
      return;
    }
    this.orientations = orientationsOf(settings.orisel, settings.gridsize);
    const { factors } = this.orientations;
    // The bandwidth weights the orientations differently at each distance.
    const distances = settings.excbandwidth === undefined ? [0] : [...r.keys()];
    this.tables = distances.map((j) => new PhaseTable(tabulateOrientations(factors, this.weightsAt(j))));
  }

  /** A row for each distance: `factors` × K₀ at the times. */
  matrix(times: Float64Array, factors: Float64Array): Matrix {
    return this.accumulate([{ times, factors }], true);
  }

  /** The sum of several such matrices, finished in the same pass. */
  combined(parts: readonly KernelPart[], finish: Finish): Matrix {
    return this.accumulate(parts, true, finish);
  }

  /** Σ mass·K₀ over the distances. */
  sum(times: Float64Array, masses: Float64Array): Float64Array {
    return this.accumulate([{ times, factors: masses }], false).data;
  }

  /** The elements from which `adopt` makes tables that reach this time: a row for each table. */
  samplesUpTo(latest: number): { phases: Float64Array; detuning: number }[] {
    const { frequencies, tables, settings } = this;
    const [, fastest] = extent(frequencies);
    checkPhase(latest, fastest);
    return (tables.length === 1 ? [fastest] : [...frequencies]).map((frequency) => ({
      phases: samplePhases(latest * frequency),
      detuning: frequency / (settings.excbandwidth ?? Infinity),
    }));
  }

  /** From now on the kernel is only as good as these samples. */
  adopt(samples: readonly ArrayLike<number>[]): void {
    if (this.tables[0] === PLAIN) this.tables[0] = new PhaseTable(tabulatePowder);
    for (const [j, table] of this.tables.entries()) table.adopt(samples[j]);
  }

  private weightsAt(distance: number): Float64Array {
    const { factors, weights } = this.orientations as Orientations;
    const { excbandwidth = Infinity } = this.settings;
    return weights.map(
      (weight, k) => weight * Math.exp(-(((factors[k] * this.frequencies[distance]) / excbandwidth) ** 2)),
    );
  }

  private accumulate(parts: readonly KernelPart[], apart: boolean, finish?: Finish): Matrix {
    const rows = apart ? this.frequencies.length : 1;
    const columns = parts[0].times.length;
    const magnitudes = parts.map(({ times }) => absolute(times));
    if (!magnitudes.every((times) => Number.isFinite(dot(times, times))))
      return { rows, columns, data: new Float64Array(rows * columns).fill(NaN) };
    const used = parts.map(({ factors }) => {
      const negligible = apart ? 0 : 1e-17 * extent(absolute(factors))[1];
      return [...factors.keys()].filter((j) => !(Math.abs(factors[j]) <= negligible));
    });
    if (this.settings.interpolate !== false) {
      return sumPieces(
        rows,
        parts.map(({ factors }, k) => this.layer(magnitudes[k], factors, used[k], apart)),
        finish,
      );
    }
    const [{ data }, ...others] = parts.map(({ factors }, k) =>
      this.direct(magnitudes[k], factors, used[k], apart),
    );
    for (const other of others) addScaled(data, 1, other.data);
    return {
      rows,
      columns,
      data: finish
        ? data.map(
            (value, at) => (value + finish.offset[Math.floor(at / columns)]) * finish.scale[at % columns],
          )
        : data,
    };
  }

  private layer(times: Float64Array, factors: Float64Array, used: readonly number[], apart: boolean): Layer {
    const { frequencies, tables } = this;
    const [, latest] = extent(times);
    const fastest = extent(used.map((j) => frequencies[j]))[1];
    checkPhase(latest, fastest);
    const common = tables.length === 1 && used.length > 0 ? tables[0].upTo(latest * fastest) : undefined;
    const summands = used.map(
      (j): Summand => ({
        row: apart ? j : 0,
        pieces: common ?? tables[j].upTo(latest * frequencies[j]),
        rate: frequencies[j] / PIECE_WIDTH,
        factor: factors[j],
        fade: this.fades[j],
      }),
    );
    return { values: times, summands };
  }

  private direct(
    times: Float64Array,
    factors: Float64Array,
    used: readonly number[],
    apart: boolean,
  ): Matrix {
    const result = zeros(apart ? factors.length : 1, times.length);
    const angles = this.orientations?.factors;
    for (const j of used) {
      const weights = angles && this.weightsAt(j);
      times.forEach((time, i) => {
        const phase = time * this.frequencies[j];
        const average =
          angles && weights
            ? weights.reduce((sum, weight, k) => sum + weight * Math.cos(angles[k] * phase), 0)
            : powderAverage(phase);
        result.data[(apart ? j : 0) * times.length + i] += factors[j] * average;
      });
    }
    return result;
  }
}
