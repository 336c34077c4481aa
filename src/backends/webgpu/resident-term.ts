import { interpret } from "../../formula/interpreter.ts";
import { factorGram } from "../../numerics/triangle.ts";
import type { Term } from "../reducer.ts";
import type { Kernel } from "./kernel.ts";
import { requireRange, requireResolved, scaleFor, scaleSuits } from "./single-precision.ts";

/** The relative error of a Gram entry: a few roundings in each product, and short sums in f32. */
const GRAM_NOISE = 2 ** -20;
const SAMPLE_ROWS = 16;

interface Reduction {
  readonly cost: number;
  readonly factor: Float64Array;
}

/** What the CPU keeps of a term on the device: the powers of two that hold its sums within the range of f32. */
export class ResidentTerm {
  readonly term: Term;
  readonly kernel: Kernel;
  private scales: number[];

  constructor(term: Term, kernel: Kernel, start: Float64Array) {
    this.term = term;
    this.kernel = kernel;
    term.columns.forEach(requireResolved);
    const peaks = samplePeaks(term, start);
    requireRange(peaks[kernel.layout.size - 1], "residuals");
    this.scales = peaks.map(scaleFor);
  }

  get uniformCount(): number {
    return this.scales.length + this.kernel.uniformPositions.length;
  }

  /** For a pass at `parameters`. */
  uniforms(parameters: Float64Array): number[] {
    const { program } = this.term;
    const uniformProgram = { ...program, outputs: this.kernel.uniformPositions };
    return [...this.scales, ...interpret(uniformProgram, parameters, new Float64Array(program.inputCount))];
  }

  /**
   * Adds up a pass's records in f64, because a GPU may reassociate away any compensated sum.
   * Undefined if the scales did not suit: they will when it is repeated.
   */
  collect(records: Float32Array): Reduction | undefined {
    const { layout } = this.kernel;
    const total = new Float64Array(layout.length);
    for (let start = 0; start < records.length; start += layout.length) {
      for (let i = 0; i < layout.peaks; i++) total[i] += records[start + i];
      for (let i = layout.peaks; i < layout.length; i++) total[i] = Math.max(total[i], records[start + i]);
    }
    const faults = total[layout.length - 1];
    if (faults !== 0) return { cost: NaN, factor: new Float64Array(layout.size ** 2) };
    const peaks = Array.from(total.subarray(layout.peaks, -1));
    const suited = peaks.every((peak, column) => scaleSuits(this.scales[column], peak));
    const reduction = suited ? this.unscale(total) : undefined;
    this.scales = peaks.map(scaleFor);
    return reduction;
  }

  private unscale(total: Float64Array): Reduction {
    const { size, cost, squaredCost } = this.kernel.layout;
    const { scales } = this;
    const gram = new Float64Array(size * size);
    for (let i = 0, entry = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) gram[j * size + i] = total[entry++] / (scales[i] * scales[j]);
    }
    const sum = squaredCost ? gram[size * size - 1] : total[cost] / scales[size];
    factorGram(gram, size, GRAM_NOISE);
    return { cost: sum, factor: gram };
  }
}

/** The largest finite magnitude of each output in a few evenly spaced rows. */
export function samplePeaks({ program, columns, rows }: Term, parameters: Float64Array): number[] {
  const peaks = program.outputs.map(() => 0);
  const count = Math.min(rows, SAMPLE_ROWS);
  for (let sample = 0; sample < count; sample++) {
    const row = Math.floor(((sample + 0.5) * rows) / count);
    const inputs = columns.map((column) => column[row]);
    interpret(program, parameters, inputs).forEach((value, output) => {
      if (Number.isFinite(value)) peaks[output] = Math.max(peaks[output], Math.abs(value));
    });
  }
  return peaks;
}
