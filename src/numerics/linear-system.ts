/** Solves in place for one right-hand side. */
export type LinearSystem = (values: Float64Array) => void;

/** Factors a small square matrix in place, by elimination with partial pivoting. Undefined if a pivot is below `least`. */
export function factorSquare(
  matrix: Float64Array,
  size: number,
  least: number = 0,
): LinearSystem | undefined {
  const pivots: number[] = [];
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++)
      if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[pivot * size + k])) pivot = i;
    if (!(Math.abs(matrix[pivot * size + k]) > least)) return undefined;
    pivots.push(pivot);
    if (pivot !== k) for (let j = 0; j < size; j++) exchange(matrix, k * size + j, pivot * size + j);
    for (let i = k + 1; i < size; i++) {
      matrix[i * size + k] /= matrix[k * size + k];
      const multiplier = matrix[i * size + k];
      if (multiplier !== 0)
        for (let j = k + 1; j < size; j++) matrix[i * size + j] -= multiplier * matrix[k * size + j];
    }
  }
  return (values) => {
    for (let k = 0; k < size; k++) {
      exchange(values, k, pivots[k]);
      for (let j = 0; j < k; j++) values[k] -= matrix[k * size + j] * values[j];
    }
    for (let k = size - 1; k >= 0; k--) {
      for (let j = k + 1; j < size; j++) values[k] -= matrix[k * size + j] * values[j];
      values[k] /= matrix[k * size + k];
    }
  };
}

function exchange(values: Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}
