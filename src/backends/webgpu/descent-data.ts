/** The numbers that some descents read, as `numbers` and `sources` in shaders/descent-common.wgsl. */
import { clamp } from "../../numerics/vector.ts";
import type { Descents } from "./descent-job.ts";
import { constantsOf, inSourceOrder } from "./descent-shaders.ts";
import { samplePeaks } from "./resident-term.ts";
import { HUGE, requireRange, requireResolved, scaleFor } from "./single-precision.ts";

/** No scaled entry of [J r] may be larger, so that no sum of their products overflows. */
const MOST_SCALED = 2 ** 40;

/** Powers of two that bring each column of [J r] to about 1. Throws if f32 cannot hold the first dataset. */
export function scalesOf(job: Descents): number[] {
  const { program, freeSlots, typical = job.starts } = job;
  const rows = job.lengths?.[0] ?? job.rows;
  const columns = job.columns.map((column) => column.subarray(0, rows));
  columns.forEach(requireResolved);
  const parameters = job.parameters.slice(0, program.parameterCount);
  for (const [i, slot] of freeSlots.entries()) parameters[slot] = typical[i];
  const peaks = samplePeaks({ program, columns, rows }, parameters).slice(0, -1);
  requireRange(peaks[freeSlots.length], "residuals");
  return peaks.map(scaleFor);
}

/** What f32 cannot hold becomes HUGE, which a shader takes for an overflow. */
export const toSingle = (value: number): number =>
  Math.abs(value) < HUGE ? value : value < 0 ? -HUGE : HUGE;

/** `length` values for each dataset, or just that many for all. */
interface Source {
  readonly values: ArrayLike<number>;
  readonly length: number;
}

/** For the datasets from `first` up to `end`. They are interleaved row by row, so that a workgroup's reads coalesce. */
export function packNumbers(
  job: Descents,
  scales: readonly number[],
  first: number,
  end: number,
): { numbers: Float32Array<ArrayBuffer>; sources: Uint32Array<ArrayBuffer> } {
  const { program, rows } = job;
  const ofResidual = scales[scales.length - 1];
  const units = scales.slice(0, -1).map((scale) => clamp(scale / ofResidual, 1 / HUGE, HUGE));
  const head = [...job.lower, ...job.upper, ...units];
  const forAll = (values: readonly number[]): Source => ({ values, length: values.length });
  const all: Source[] = [
    ...job.columns.map((values) => ({ values, length: rows })),
    ...inSourceOrder({
      parameters: { values: job.parameters, length: program.parameterCount },
      lengths: { values: job.lengths ?? [rows], length: 1 },
      constants: forAll(constantsOf(program)),
      scales: forAll([...scales, ofResidual]),
      limits: forAll([...scales.map((scale) => MOST_SCALED / scale), (MOST_SCALED / ofResidual) ** 2]),
    }),
  ];
  const copiesOf = ({ values, length }: Source): number => (values.length === length ? 1 : end - first);
  const numbers = new Float32Array(all.reduce((sum, one) => sum + one.length * copiesOf(one), head.length));
  numbers.set(head.map(toSingle));
  let at = head.length;
  const sources = all.flatMap((source) => {
    const { values, length } = source;
    const [start, copies, isCommon] = [at, copiesOf(source), values.length === length];
    for (let copy = 0, from = isCommon ? 0 : first * length; copy < copies; copy++)
      for (let row = 0; row < length; row++) numbers[start + row * copies + copy] = toSingle(values[from++]);
    at += length * copies;
    return [start, copies, isCommon ? 0 : 1, 0];
  });
  return { numbers, sources: Uint32Array.from(sources) };
}
