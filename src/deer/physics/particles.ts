import { clamp } from "../../numerics/vector.ts";

/** The distances between points spread evenly through concentric balls and shells. */

/** The volume common to two balls whose centres are r apart. */
function overlap(r: number, a: number, b: number): number {
  if (r >= a + b) return 0;
  if (r <= Math.abs(a - b)) return (4 / 3) * Math.PI * Math.min(a, b) ** 3;
  return (Math.PI * (a + b - r) ** 2 * (r * r + 2 * r * (a + b) - 3 * (a - b) ** 2)) / (12 * r);
}

/** The inner and outer radius. A ball has an inner radius of 0. */
export type Shell = readonly [inner: number, outer: number];

/**
 * The density, not normalised, of the distance from a point of one shell to a point of another. For two balls it
 * is r² times the volume that they share when shifted by r, and a shell is the difference of two balls.
 */
export function betweenShells(r: number, [a, b]: Shell, [c, d]: Shell): number {
  return r * r * Math.max(0, overlap(r, b, d) - overlap(r, a, d) - overlap(r, b, c) + overlap(r, a, c));
}

/** The end-to-end density of a worm-like chain (Wilhelm and Frey), by whichever of its two series converges fast. */
export function wormChain(r: number, contour: number, persistence: number): number {
  const s = (persistence / contour) * (1 - r / contour);
  if (!(s > 0)) return 0;
  let sum = 0;
  for (let k = 1; k <= 5; k++) {
    const u = (k - 0.5) ** 2 / s;
    sum +=
      s > 0.2
        ? (-1) ** (k + 1) * k * k * Math.exp(-((Math.PI * k) ** 2) * s)
        : ((4 * u - 2) * Math.exp(-u)) / (4 * Math.PI ** 2.5 * s ** 1.5);
  }
  return sum;
}

/** The worm-like chain convolved with a Gaussian, by a midpoint rule fine enough for both. */
export function broadenedWormChain(
  r: Float64Array,
  contour: number,
  persistence: number,
  deviation: number,
): Float64Array {
  // The chain has fallen by e⁻³⁰ at s = 3.
  const reach = Math.min(contour, (3 * contour * contour) / persistence);
  const count = clamp(Math.ceil((2 * reach) / deviation), 300, 4000);
  const places = Float64Array.from({ length: count }, (_, k) => contour - (reach * (k + 0.5)) / count);
  const chain = places.map((place) => wormChain(place, contour, persistence));
  return r.map((distance) => {
    let sum = 0;
    for (let k = 0; k < count; k++) {
      const u = (distance - places[k]) / deviation;
      if (Math.abs(u) < 9) sum += chain[k] * Math.exp(-0.5 * u * u);
    }
    return sum;
  });
}
