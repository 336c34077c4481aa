/** Short vectors are plain arrays: V8 allocates them several times faster than typed arrays. */
export function filled(length: number, value: number): number[] {
  const vector = new Array<number>(length);
  for (let i = 0; i < length; i++) vector[i] = value;
  return vector;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: ArrayLike<number>): number => sumOf(values) / values.length;

export function centred(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  return values.map((value) => value - mean);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (vector: ArrayLike<number>): number => Math.sqrt(dot(vector, vector));

/** The multiple of x that is nearest to y by least squares, or 0 if there is none. */
export const slopeOf = (x: ArrayLike<number>, y: ArrayLike<number>): number => dot(x, y) / dot(x, x) || 0;

/** ‖diag(scale) v‖. A zero in v counts as zero even where its scale is infinite. */
export function scaledNorm(vector: ArrayLike<number>, scale: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) if (vector[i] !== 0) sum += (vector[i] * scale[i]) ** 2;
  return Math.sqrt(sum);
}

/** The least and the greatest value, NaN aside. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

export const argMax = (values: Float64Array): number => values.indexOf(extent(values)[1]);

/** The first of the items with the least score. There must be one. */
export const leastBy = <Item>(items: readonly Item[], score: (item: Item) => number): Item =>
  items.reduce((best, next) => (score(next) < score(best) ? next : best));

export const greatestBy = <Item>(items: readonly Item[], score: (item: Item) => number): Item =>
  leastBy(items, (item) => -score(item));

/** A view of the values within `reach` places of the one at `at`. */
export const windowAround = (values: Float64Array, at: number, reach: number): Float64Array =>
  values.subarray(Math.max(0, at - reach), at + reach + 1);

export function linspace(first: number, last: number, count: number): Float64Array {
  const grid = new Float64Array(count);
  for (let i = 0; i < count; i++)
    grid[i] = i === count - 1 ? last : first + ((last - first) * i) / (count - 1);
  return grid;
}

export const clamp = (value: number, lower: number, upper: number): number =>
  Math.min(Math.max(value, lower), upper);

/** The quantile of sorted values, interpolated linearly. */
export function quantile(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  const share = position - below;
  return share === 0 ? sorted[below] : sorted[below] + share * (sorted[below + 1] - sorted[below]);
}

export const median = (values: ArrayLike<number>): number => quantile(Float64Array.from(values).sort(), 0.5);

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The first position at which `sorted` is not below `value`. */
export function lowerBound(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
