/** Upper triangular factors R of a Gram matrix AᵀA, stored as full row-major n × n arrays. */

/** √(a² + b²); `Math.hypot` is far slower, and needed only where the squares leave the range of f64. */
export function norm2(a: number, b: number): number {
  const norm = Math.sqrt(a * a + b * b);
  return norm > 1e-150 && norm < 1e150 ? norm : Math.hypot(a, b);
}

/** Updates the R that begins at `start` by Givens rotations, as if `row` had been appended to A. `row` becomes zeros. */
export function absorbRow(factor: Float64Array, size: number, row: Float64Array, start: number = 0): void {
  for (let i = 0; i < size; i++) {
    if (row[i] === 0) continue;
    const offset = start + i * size;
    const radius = norm2(factor[offset + i], row[i]);
    const cosine = factor[offset + i] / radius;
    const sine = row[i] / radius;
    factor[offset + i] = radius;
    row[i] = 0;
    for (let j = i + 1; j < size; j++) {
      const upper = factor[offset + j];
      factor[offset + j] = cosine * upper + sine * row[j];
      row[j] = cosine * row[j] - sine * upper;
    }
  }
}

/** Updates the R that begins at `start` so that it also stands for the rows behind the R that begins `other`. */
export function absorbFactor(
  factor: Float64Array,
  size: number,
  other: Float64Array,
  start: number = 0,
): void {
  const row = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) row[j] = other[i * size + j];
    absorbRow(factor, size, row, start);
  }
}

/**
 * Replaces the upper triangle of [J r]ᵀ[J r], which begins at `start`, by its Cholesky factor. A column whose
 * unexplained share is at most `noise`, the relative error of the matrix, counts as dependent and gets a row of zeros.
 */
export function factorGram(matrix: Float64Array, size: number, noise: number, start: number = 0): void {
  for (let i = 0; i < size; i++) {
    const row = start + i * size;
    const whole = matrix[row + i];
    for (let above = start; above < row; above += size) {
      const multiple = matrix[above + i];
      for (let j = i; j < size; j++) matrix[row + j] -= multiple * matrix[above + j];
    }
    const rest = matrix[row + i];
    const scale = rest > noise * whole ? 1 / Math.sqrt(rest) : 0;
    for (let j = i; j < size; j++) matrix[row + j] *= scale;
  }
}
