/** The periodogram of a signal over several axes at once. A plane wave shows in none of the axes alone. */
import { fft, powerOfTwoAtLeast } from "../numerics/fourier.ts";
import { centred } from "../numerics/vector.ts";

export interface Axis {
  /** Each row's place, from −½ to ½. */
  readonly positions: Float64Array;
  readonly mostCycles: number;
}

/** Frequencies for each cycle. Halfway between two, a line keeps four fifths of its power. */
const OVERSAMPLING = 2;
const POINTS_A_PERIOD = 3;
const POINTS_A_CYCLE = OVERSAMPLING * POINTS_A_PERIOD;
const MOST_VECTORS = 8;

const cellsOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);

/** The points along each axis. The longest is halved until the grid has no more than `mostCells`. */
export function gridSizes(axes: readonly Axis[], mostCells: number): number[] {
  const sizes = axes.map(({ mostCycles }) => powerOfTwoAtLeast(POINTS_A_CYCLE * mostCycles));
  while (cellsOf(sizes) > mostCells) sizes[sizes.indexOf(Math.max(...sizes))] /= 2;
  return sizes;
}

/** The cycles along each axis of the strongest plane waves, strongest first. Of a vector and its negative, one is given. */
export function strongestWaveVectors(
  signal: Float64Array,
  axes: readonly Axis[],
  sizes: readonly number[],
): number[][] {
  const re = spread(centred(signal), axes, sizes);
  const im = new Float64Array(re.length);
  for (const axis of axes.keys()) transformAlong(re, im, cellsOf(sizes.slice(0, axis)), sizes[axis]);

  const found: { bins: number[]; power: number }[] = [];
  const bins = axes.map(() => 0);
  const isNear = (other: readonly number[], sign: number): boolean =>
    other.every((bin, axis) => Math.abs(bin - sign * bins[axis]) <= OVERSAMPLING / 2);
  function offer(power: number): void {
    const twin = found.findIndex((one) => isNear(one.bins, 1) || isNear(one.bins, -1));
    if (twin < 0) found.push({ bins: [...bins], power });
    else if (power > found[twin].power) found[twin] = { bins: [...bins], power };
    found.sort((a, b) => b.power - a.power).splice(MOST_VECTORS);
  }
  const gains = axes.map(({ mostCycles }, axis) => gainsOf(mostCycles, sizes[axis]));
  function visit(axis: number, outer: number, outerGain: number): void {
    const [size, last] = [sizes[axis], gains[axis].length - 1];
    for (let bin = axis === axes.length - 1 ? 0 : -last; bin <= last; bin++) {
      const cell = outer * size + (bin & (size - 1));
      const gain = outerGain * gains[axis][Math.abs(bin)];
      bins[axis] = bin;
      if (axis > 0) visit(axis - 1, cell, gain);
      else {
        const power = gain * (re[cell] * re[cell] + im[cell] * im[cell]);
        if (power > (found[MOST_VECTORS - 1]?.power ?? 0)) offer(power);
      }
    }
  }
  visit(axes.length - 1, 0, 1);
  return found.map((one) => one.bins.map((bin) => bin / OVERSAMPLING));
}

/** For each bin that is searched, what restores the power that spreading damps by sinc⁴. */
function gainsOf(mostCycles: number, size: number): Float64Array {
  const last = Math.floor(Math.min(OVERSAMPLING * mostCycles, size / POINTS_A_PERIOD));
  return Float64Array.from({ length: last + 1 }, (_, bin) => {
    const angle = (Math.PI * bin) / size;
    return bin === 0 ? 1 : (angle / Math.sin(angle)) ** 4;
  });
}

/** Shares each row's value among the corners of its cell. The first axis runs fastest. */
function spread(signal: Float64Array, axes: readonly Axis[], sizes: readonly number[]): Float64Array {
  const grid = new Float64Array(cellsOf(sizes));
  for (let row = 0; row < signal.length; row++) {
    for (let corner = 0; corner < 2 ** axes.length; corner++) {
      let cell = 0;
      let value = signal[row];
      for (let axis = axes.length - 1; axis >= 0; axis--) {
        const place = (axes[axis].positions[row] * sizes[axis]) / OVERSAMPLING;
        const node = Math.floor(place) + ((corner >> axis) & 1);
        cell = cell * sizes[axis] + (node & (sizes[axis] - 1));
        value *= 1 - Math.abs(place - node);
      }
      grid[cell] += value;
    }
  }
  return grid;
}

/** Transforms each line of `size` cells that lie `stride` apart. At first most lines are empty. */
function transformAlong(re: Float64Array, im: Float64Array, stride: number, size: number): void {
  const [lineRe, lineIm] = [new Float64Array(size), new Float64Array(size)];
  for (let slab = 0; slab < re.length; slab += stride * size) {
    for (let first = slab; first < slab + stride; first++) {
      let isEmpty = true;
      for (let k = 0, cell = first; k < size; k++, cell += stride) {
        lineRe[k] = re[cell];
        lineIm[k] = im[cell];
        if (lineRe[k] !== 0 || lineIm[k] !== 0) isEmpty = false;
      }
      if (isEmpty) continue;
      fft(lineRe, lineIm);
      for (let k = 0, cell = first; k < size; k++, cell += stride) {
        re[cell] = lineRe[k];
        im[cell] = lineIm[k];
      }
    }
  }
}
