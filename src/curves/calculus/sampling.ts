/** The whole numbers from `first` on that cubics through four of them need, to reach all these places. */
export function gridAround(places: Float64Array): { first: number; count: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const place of places) {
    if (!Number.isFinite(place)) continue;
    low = Math.min(low, place);
    high = Math.max(high, place);
  }
  if (low > high) return { first: 0, count: 4 };
  return { first: Math.floor(low) - 1, count: Math.floor(high) - Math.floor(low) + 4 };
}

/** The Catmull-Rom spline through values at the whole numbers from `first` on, or its slope. */
export function sampled(
  values: Float64Array,
  first: number,
  places: Float64Array,
  isSlope: boolean = false,
): Float64Array {
  const found = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) {
    const whole = Math.floor(places[i]);
    const t = places[i] - whole;
    const at = whole - first;
    const rise = values[at + 1] - values[at];
    const start = (values[at + 1] - values[at - 1]) / 2;
    const end = (values[at + 2] - values[at]) / 2;
    const square = 3 * rise - 2 * start - end;
    const cube = start + end - 2 * rise;
    found[i] = isSlope
      ? start + t * (2 * square + 3 * t * cube)
      : values[at] + t * (start + t * (square + t * cube));
  }
  return found;
}
