import { factorGram } from "../../numerics/triangle.ts";
import { type Cholesky, compileCholesky, MOST_UNROLLED, type Plainness } from "./cholesky.ts";
import { heap } from "./memory.ts";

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

/** No eigenvalue of a correlation matrix is below its determinant over e, which usually settles the matter. */
const PLAIN: Plainness = {
  squares: [1e-280, 1e280],
  share: GRAM_NOISE,
  determinant: Math.E / MAX_MAGNIFICATION,
};
const unrolled: Cholesky[] = [];

/** Replaces the Gram matrix at an address by its factor. False when conditioning or range makes that unreliable. */
export function factorReliably(address: number, size: number): boolean {
  if (size <= MOST_UNROLLED) {
    unrolled[size] ??= compileCholesky(size, PLAIN);
    if (unrolled[size](address) === 1) return true;
  }
  const numbers = heap();
  const start = address >>> 3;
  const [least, most] = PLAIN.squares;
  for (let i = 0, at = start; i < size; i++, at += size + 1)
    if (!(numbers[at] > least && numbers[at] < most)) return false;
  factorGram(numbers, size, GRAM_NOISE, start);
  return magnification(numbers, size, start) <= MAX_MAGNIFICATION;
}
