// Gaussian elimination with complete pivoting, which reveals the rank and leaves a well-conditioned set of free
// unknowns.
import type { Condition } from './conditions.ts';

export interface Echelon {
  /** The independent equations. Each has a 1 in its pivot's column, and 0 in the columns of the pivots before it. */
  readonly rows: readonly Float64Array[];
  readonly pivots: readonly number[];
  /** The size of the least pivot that was taken, with each equation scaled to a largest entry of 1. */
  readonly leastPivot: number;
}

interface Row {
  readonly entries: Float64Array;
  /** The columns that have ever been other than zero. */
  readonly filled: number[];
  /** The column of the largest entry. */
  peak: number;
}

/** Marks an entry that has cancelled, so that it is not listed as filled a second time. */
const CANCELLED = 1e-100;

const sizeOf = ({ entries, peak }: Row) => Math.abs(entries[peak]);

/** Eliminates until no entry exceeds `negligible`. */
export function eliminate(conditions: readonly Condition[], width: number, negligible: number): Echelon {
  let open = conditions.map((condition) => rowOf(condition, width));
  const rows: Float64Array[] = [];
  const pivots: number[] = [];
  let leastPivot = Infinity;
  while (open.length > 0) {
    const pivot = open.reduce((best, row) => (sizeOf(row) > sizeOf(best) ? row : best));
    if (sizeOf(pivot) <= negligible) break;
    leastPivot = Math.min(leastPivot, sizeOf(pivot));
    const scale = pivot.entries[pivot.peak];
    for (const column of pivot.filled) pivot.entries[column] /= scale;
    open = open.filter((row) => row !== pivot);
    for (const row of open) if (row.entries[pivot.peak] !== 0) subtract(row, pivot);
    rows.push(pivot.entries);
    pivots.push(pivot.peak);
  }
  return { rows, pivots, leastPivot };
}

function rowOf({ globalIndices, weights }: Condition, width: number): Row {
  const entries = new Float64Array(width);
  const largest = Math.max(...weights.map(Math.abs));
  for (const [n, globalIndex] of globalIndices.entries()) entries[globalIndex] += weights[n] / largest;
  const row = {
    entries,
    filled: [...new Set(globalIndices)].filter((globalIndex) => entries[globalIndex] !== 0),
    peak: 0,
  };
  findPeak(row);
  return row;
}

/** Clears the pivot's column from a row. */
function subtract(row: Row, pivot: Row): void {
  const { entries, filled } = row;
  const factor = entries[pivot.peak];
  for (const column of pivot.filled) {
    if (entries[column] === 0) filled.push(column);
    entries[column] = entries[column] - factor * pivot.entries[column] || CANCELLED;
  }
  entries[pivot.peak] = 0;
  filled.splice(filled.indexOf(pivot.peak), 1);
  findPeak(row);
}

function findPeak(row: Row): void {
  let largest = 0;
  for (const column of row.filled) {
    if (Math.abs(row.entries[column]) <= largest) continue;
    largest = Math.abs(row.entries[column]);
    row.peak = column;
  }
}

/** Fills in the pivots' entries of a vector that has its free ones, and zeros elsewhere. */
export function backSubstitute({ rows, pivots }: Echelon, vector: Float64Array): void {
  for (let r = rows.length - 1; r >= 0; r--) {
    const row = rows[r];
    let sum = 0;
    for (let column = 0; column < row.length; column++) sum -= row[column] * vector[column];
    vector[pivots[r]] = sum;
  }
}
