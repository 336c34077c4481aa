import { centred, dot, median, slopeOf } from "../../numerics/vector.ts";
import { LEAST_POINTS, roughness, secondDifferences } from "./roughness.ts";

/** The two parts of a quadrature signal have about equal noise. This share of it is far outside their spread. */
const QUIET = 0.25;
/** What is left of an exact multiple, rounded to the digits of a text file, is below this share of its roughness. */
const EXACT = 0.02;

/** What remains of `y` once the best multiple of `x` and a constant are taken away, as a deviation. */
function remainderOf(y: Float64Array, x: Float64Array): number {
  const [u, v] = [x, y].map(centred);
  const slope = slopeOf(u, v);
  const rest = v.map((value, i) => value - slope * u[i]);
  return Math.sqrt(dot(rest, rest) / rest.length);
}

/**
 * Why a column cannot be the imaginary part of `real`, or undefined if it can. A measured one has noise of its own.
 * A background or fit has none, and a form factor or residual has that of the real part.
 */
export function whyNotImaginary(real: Float64Array, column: Float64Array): string | undefined {
  if (real.length < LEAST_POINTS || column.every((value) => value === 0)) return undefined;
  const own = roughness(column);
  // A simulated signal that was turned by a phase.
  if (remainderOf(column, real) < EXACT * own) return undefined;
  if (own < QUIET * roughness(real)) return "it is smooth, like a background or a fit";
  // Differences of differences leave the noise alone, even under a fast oscillation.
  const [ofReal, ofColumn] = [real, column].map(secondDifferences).map(secondDifferences);
  const ratio = median(ofColumn.map((value, i) => value / ofReal[i]).filter(Number.isFinite));
  const unshared = ofColumn.map((value, i) => Math.abs(value - ratio * ofReal[i]));
  const isCopy = median(unshared) < QUIET * median(ofColumn.map(Math.abs));
  return isCopy ? "it repeats the signal's noise, like a form factor or residuals" : undefined;
}
