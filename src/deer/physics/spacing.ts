/** Beyond its ends a grid is taken to go on with the step that it has there. */
export function distanceAt(r: Float64Array, j: number): number {
  const last = r.length - 1;
  if (j < 0) return r[0] + j * (r[1] - r[0]);
  return j > last ? r[last] + (j - last) * (r[last] - r[last - 1]) : r[j];
}

/** How far a point is from its lower and its upper neighbour. */
export function gapsAround(r: Float64Array, j: number): [below: number, above: number] {
  return [r[j] - distanceAt(r, j - 1), distanceAt(r, j + 1) - r[j]];
}

/** The width of a point's cell, which reaches halfway to each neighbour. */
export function cellWidth(r: Float64Array, j: number): number {
  return (distanceAt(r, j + 1) - distanceAt(r, j - 1)) / 2;
}
