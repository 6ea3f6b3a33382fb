// Which 3 × 3 blocks of a symmetric matrix are not zero. A node is three unknowns, and a matrix is nine numbers, row by
// row, for each block on or above the diagonal.
import type { Groups } from '../../../mesh/computed.ts';

/** For each node, itself and then the later nodes that it is coupled to. Block e is that of `members[e]`. */
export type Pattern = Groups;

/** `eachPair` reports the coupled nodes, in any order and with repeats. It is called twice. */
export function patternOf(count: number, eachPair: (couple: (a: number, b: number) => void) => void): Pattern {
  const starts = new Int32Array(count + 1).fill(1, 0, count);
  eachPair((a, b) => starts[Math.min(a, b)]++);
  for (let node = 1; node <= count; node++) starts[node] += starts[node - 1];
  const members = new Int32Array(starts[count]);
  eachPair((a, b) => {
    members[--starts[Math.min(a, b)]] = Math.max(a, b);
  });
  for (let node = 0; node < count; node++) members[--starts[node]] = node;

  const lastMet = new Int32Array(count).fill(-1);
  let kept = 0;
  for (let node = 0; node < count; node++) {
    const first = starts[node];
    starts[node] = kept;
    for (let e = first; e < starts[node + 1]; e++) {
      if (lastMet[members[e]] === node) continue;
      lastMet[members[e]] = node;
      members[kept++] = members[e];
    }
  }
  starts[count] = kept;
  return { starts, members: members.subarray(0, kept) };
}

/** Where the block of nodes a <= b starts in a matrix. */
export function blockAt({ starts, members }: Pattern, a: number, b: number): number {
  let e = starts[a];
  while (members[e] !== b) e++;
  return 9 * e;
}

/** Adds `weight` times a dense symmetric matrix, which has three rows for each of `count` distinct nodes. */
export function addDense(
  pattern: Pattern,
  matrix: Float64Array,
  nodes: Int32Array,
  count: number,
  dense: Float64Array,
  weight: number,
): void {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      if (nodes[i] > nodes[j]) continue;
      const first = blockAt(pattern, nodes[i], nodes[j]);
      for (let to = first, from = 9 * count * i + 3 * j; to < first + 9; to += 3, from += 3 * count) {
        matrix[to] += weight * dense[from];
        matrix[to + 1] += weight * dense[from + 1];
        matrix[to + 2] += weight * dense[from + 2];
      }
    }
  }
}

/** The product xᵀ A x. */
export function quadraticForm({ starts, members }: Pattern, matrix: Float64Array, x: Float64Array): number {
  let total = 0;
  for (let node = 0; node + 1 < starts.length; node++) {
    for (let e = starts[node]; e < starts[node + 1]; e++) {
      const other = 3 * members[e];
      let sum = 0;
      for (let r = 0, at = 9 * e; r < 3; r++, at += 3) {
        sum +=
          x[3 * node + r] * (matrix[at] * x[other] + matrix[at + 1] * x[other + 1] + matrix[at + 2] * x[other + 2]);
      }
      total += members[e] === node ? sum : 2 * sum;
    }
  }
  return total;
}

/** Each node's neighbours, earlier and later. */
export function neighboursIn({ starts, members }: Pattern): Groups {
  const count = starts.length - 1;
  const ends = new Int32Array(count + 1);
  for (let node = 0; node < count; node++) {
    for (let e = starts[node] + 1; e < starts[node + 1]; e++) {
      ends[node]++;
      ends[members[e]]++;
    }
  }
  for (let node = 1; node <= count; node++) ends[node] += ends[node - 1];
  const neighbours = new Int32Array(ends[count]);
  for (let node = 0; node < count; node++) {
    for (let e = starts[node] + 1; e < starts[node + 1]; e++) {
      neighbours[--ends[node]] = members[e];
      neighbours[--ends[members[e]]] = node;
    }
  }
  return { starts: ends, members: neighbours };
}
