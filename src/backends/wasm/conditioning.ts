import { factorGram } from "../../numerics/triangle.ts";

/** The relative error of a Gram matrix summed in blocks. */
const GRAM_NOISE = 4 * Number.EPSILON;
/** The factor's relative error is about this times the rounding unit, which leaves 10 digits. */
const MAX_MAGNIFICATION = 1e5;

/**
 * A lower estimate of ‖(R D⁻¹)⁻¹‖², D being the column norms: solves Rᵀy = ±D with each sign chosen to make y grow
 * (Cline, Moler, Stewart and Wilkinson 1979). It also sees a dependence that no single pivot shows.
 */
function magnification(factors: Float64Array, size: number, start: number): number {
  const solution: number[] = [];
  let largest = 0;
  for (let j = 0; j < size - 1; j++) {
    const pivot = factors[start + j * size + j];
    let sum = 0;
    let square = pivot * pivot;
    for (let i = 0; i < j; i++) {
      const entry = factors[start + i * size + j];
      sum += entry * solution[i];
      square += entry * entry;
    }
    const norm = Math.sqrt(square);
    solution.push((sum > 0 ? -norm - sum : norm - sum) / pivot);
    largest = Math.max(largest, solution[j] * solution[j]);
  }
  return largest;
}

/**
 * Replaces the Gram matrix that begins at `start` by its factor. False when conditioning or the range of the squares
 * makes that unreliable.
 */
export function factorReliably(factors: Float64Array, size: number, start: number): boolean {
  for (let i = 0, at = start; i < size; i++, at += size + 1)
    if (!(factors[at] > 1e-280 && factors[at] < 1e280)) return false;
  const determinant = factorGram(factors, size, GRAM_NOISE, start);
  // No eigenvalue of a correlation matrix is below its determinant over e, which usually settles the matter.
  return (
    Math.E <= MAX_MAGNIFICATION * determinant || magnification(factors, size, start) <= MAX_MAGNIFICATION
  );
}
