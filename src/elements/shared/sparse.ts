/** A matrix without its zeros. Row r has the entries from `starts[r]` up to, and without, `starts[r + 1]`. */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
}

/** An entry this small is what rounding left of a zero. */
const NEGLIGIBLE = 1e-13;

/** From a dense matrix, stored row by row. */
export function sparseRows(dense: ArrayLike<number>, width: number): SparseMatrix {
  const starts = [0];
  const columns: number[] = [];
  const entries: number[] = [];
  for (let n = 0; n < dense.length; n++) {
    if (Math.abs(dense[n]) > NEGLIGIBLE) {
      columns.push(n % width);
      entries.push(dense[n]);
    }
    if ((n + 1) % width === 0) starts.push(columns.length);
  }
  return { starts: Int32Array.from(starts), columns: Int32Array.from(columns), entries: Float64Array.from(entries) };
}

/** Writes the product of the matrix and a vector to `out`, from `at` on. */
export function applySparse(matrix: SparseMatrix, vector: Float64Array, out: Float64Array, at: number): void {
  const { starts, columns, entries } = matrix;
  for (let row = 1, n = 0; row < starts.length; row++) {
    let sum = 0;
    for (const end = starts[row]; n < end; n++) sum += entries[n] * vector[columns[n]];
    out[at + row - 1] = sum;
  }
}
