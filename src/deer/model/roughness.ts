import { type Matrix, rowOf } from "../../numerics/matrix.ts";
import { differenceOperator } from "../../solve/linear/operator.ts";
import { cellWidth, distanceAt } from "../physics/spacing.ts";
import type { Grid } from "./grid.ts";

/**
 * L such that ‖LP‖² ≈ h²ᵈ⁻¹ ∫ (dᵈP/drᵈ)² dr, with d the order and h the mean step. On an even grid that is the plain
 * differences. On another, a row is the divided difference d!·P[rᵢ, …, rᵢ₊d] times hᵈ, weighted by the root of the
 * length that it stands for. Plain differences there would smooth most where the points are farthest apart.
 */
export function roughnessOperator({ r, step }: Grid, order: number, zeroEdges: boolean = false): Matrix {
  const operator = differenceOperator(r.length, order, zeroEdges);
  if (r.every((distance, j) => Math.abs(distance - r[0] - j * step) < 1e-9 * step)) return operator;
  for (let i = 0; i < operator.rows; i++) {
    const first = zeroEdges ? i - order : i;
    const places = Array.from({ length: order + 1 }, (_, k) => distanceAt(r, first + k));
    const length = order === 0 ? cellWidth(r, i) : (places[order] - places[0]) / order;
    const row = rowOf(operator, i);
    places.forEach((place, k) => {
      if (first + k < 0 || first + k >= r.length) return;
      // A divided difference has the product of the point's distances from the others as its denominator.
      const stretch = places.reduce(
        (product, other, m) => (m === k ? product : (product * (k - m) * step) / (place - other)),
        1,
      );
      row[first + k] *= stretch * Math.sqrt(length / step);
    });
  }
  return operator;
}
