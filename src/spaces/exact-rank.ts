// The rank of the conditions with no rounding at all: every double is a fraction, and so a number modulo a prime.
import { type BlossomCondition, conditionOf } from './conditions.ts';

/**
 * Small enough that a sum of two products is exact in f64. The rank comes out too low if a pivot happens to be a
 * multiple of it, which has a chance of about 1 in 20,000 at the largest size.
 */
const PRIME = 2 ** 26 - 5;

const reduce = (n: number) => n - PRIME * Math.floor(n / PRIME);

function inverse(n: number): number {
  let result = 1;
  for (let exponent = PRIME - 2, base = n; exponent > 0; exponent >>= 1, base = reduce(base * base)) {
    if (exponent & 1) result = reduce(result * base);
  }
  return result;
}

function residueOf(coordinate: number): number {
  let whole = coordinate;
  let factor = 1;
  for (; !Number.isInteger(whole); whole *= 2) factor = reduce(factor * ((PRIME + 1) / 2));
  return reduce((whole % PRIME) * factor);
}

export function exactRank(blossoms: readonly BlossomCondition[], xy: Float64Array): number {
  const residues = xy.map(residueOf);
  // Vertices are numbered by position, so this order keeps the rows short.
  const conditions = blossoms
    .toSorted((a, b) => Math.min(...a.triangle) - Math.min(...b.triangle))
    .map((blossom) => conditionOf(blossom, residues, reduce));
  const columns = new Map(
    [...new Set(conditions.flatMap(({ globalIndices }) => globalIndices))].map((globalIndex, n) => [globalIndex, n]),
  );
  /** By column: the row that has its last entry there, which is 1, from its first entry on. */
  const pivots = new Map<number, Float64Array>();
  const row = new Float64Array(columns.size);
  for (const { globalIndices, weights } of conditions) {
    row.fill(0);
    for (const [n, globalIndex] of globalIndices.entries()) row[columns.get(globalIndex) as number] = weights[n];
    for (let last = row.length - 1; last >= 0; last--) {
      const factor = row[last];
      if (factor === 0) continue;
      const pivot = pivots.get(last);
      if (!pivot) {
        const scale = inverse(factor);
        pivots.set(
          last,
          row.subarray(row.findIndex(Boolean), last + 1).map((entry) => reduce(entry * scale)),
        );
        break;
      }
      for (let n = 0, at = last + 1 - pivot.length; at <= last; n++, at++)
        row[at] = reduce(row[at] - factor * pivot[n]);
    }
  }
  return pivots.size;
}
