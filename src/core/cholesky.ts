// Small symmetric systems, such as the normal equations of a local fit. A matrix is its lower triangle, row by row.

/**
 * Writes the Cholesky factor of `matrix`, with reciprocals on its diagonal. Returns how many columns it got through:
 * fewer than `size` when the next one's pivot is no more than `minPivot` times its diagonal entry.
 */
export function factorise(matrix: Float64Array, size: number, minPivot: number, factor: Float64Array): number {
  // Column by column, since the entries of a column do not wait for each other.
  for (let j = 0, top = 0; j < size; top += ++j) {
    let pivot = matrix[top + j];
    for (let k = top; k < top + j; k++) pivot -= factor[k] * factor[k];
    if (!(pivot > minPivot * matrix[top + j])) return j;
    const scale = 1 / Math.sqrt(pivot);
    factor[top + j] = scale;
    for (let i = j + 1, row = top + i; i < size; row += ++i) {
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= factor[row + k] * factor[top + k];
      factor[row + j] = sum * scale;
    }
  }
  return size;
}

/** Turns the right-hand side in `out`, from `at` on, into the solution. */
export function solveInPlace(factor: Float64Array, size: number, out: Float64Array, at: number): void {
  let row = 0;
  for (let i = 0; i < size; row += ++i) {
    let sum = out[at + i];
    for (let k = 0; k < i; k++) sum -= factor[row + k] * out[at + k];
    out[at + i] = sum * factor[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    row -= i + 1;
    const solved = out[at + i] * factor[row + i];
    out[at + i] = solved;
    for (let k = 0; k < i; k++) out[at + k] -= factor[row + k] * solved;
  }
}
