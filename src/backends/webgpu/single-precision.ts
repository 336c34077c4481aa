import { GpuFailure } from "./device.ts";

/** As in shaders/checked.wgsl. */
export const HUGE = 2 ** 126;
const OVERFLOW = 1;
const INVALID = 2;

/** Below this, a number's last digits are subnormal, and a GPU may flush them to zero. */
const TINY = 2 ** -102;
/** The largest share of a column's spread that rounding to f32 may blur. */
const RESOLUTION = 1e-5;

/** The bytes of a WGSL `array<Checked>`. */
export function packChecked(values: readonly number[]): ArrayBuffer {
  const bytes = new ArrayBuffer(8 * values.length);
  const [floats, faults] = [new Float32Array(bytes), new Uint32Array(bytes)];
  values.forEach((value, index) => {
    const fits = Math.abs(value) < HUGE;
    floats[2 * index] = fits ? value : value < 0 ? -HUGE : HUGE;
    if (!fits) faults[2 * index + 1] = Number.isNaN(value) ? INVALID : OVERFLOW;
  });
  return bytes;
}

const short = (value: number): number => Number(value.toPrecision(3));

/** Throws unless numbers whose largest magnitude is `peak` keep their digits in f32. */
export function requireRange(peak: number, what: string): void {
  if (peak === 0 || (peak >= TINY && peak < HUGE)) return;
  throw new GpuFailure(`The GPU's single precision cannot hold ${what} of size ${short(peak)}.`);
}

/** Throws unless f32 can hold the column and tell its values apart. */
export function requireResolved(column: Float64Array): void {
  let [lowest, highest, error] = [Infinity, -Infinity, 0];
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    error = Math.max(error, Math.abs(Math.fround(value) - value));
  }
  if (column.length === 0) return;
  requireRange(Math.max(-lowest, highest), "data");
  const spread = highest - lowest;
  if (spread > 0 && error > RESOLUTION * spread) {
    throw new GpuFailure(
      `The GPU's single precision cannot resolve data that lie near ${short(lowest)} and span only ` +
        `${short(spread)}. Subtracting an offset from that column would help.`,
    );
  }
}

/** The power of two that brings `peak` near 1, so far as it is itself a normal f32. */
export function scaleFor(peak: number): number {
  if (!(peak > 0 && peak < Infinity)) return 1;
  return 2 ** Math.max(-126, Math.min(125, -Math.round(Math.log2(peak))));
}

/** Whether sums of squares of numbers up to `peak` × `scale` stay well inside the range of f32. */
export const scaleSuits = (scale: number, peak: number): boolean =>
  peak === 0 || Math.abs(Math.log2(peak * scale)) <= 40;
