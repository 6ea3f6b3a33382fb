// An order of elimination that keeps the Cholesky factor sparse. After George, "Nested dissection of a regular finite
// element mesh", with straight cuts.
import type { Groups } from '../../../mesh/computed.ts';

/** A set this small is eliminated as one dense block. */
const LEAF = 5;
/** From this size on, a short separator repays trying cuts in several directions and places. */
const CAREFUL = 150;
const DIRECTIONS = [1, 0, 0, 1, 1, 1, 1, -1];
/** A cut passes through the median of this many nodes, or fewer in a small set. */
const SAMPLE = 63;

export interface Ordering {
  /** The node at each position. */
  readonly order: Int32Array;
  /** Where each supernode ends: a run of positions that is eliminated together. */
  readonly ends: readonly number[];
}

/** Each piece is a set of nodes with places in `xy`, and last of all one node that may be coupled to all the others. */
export function dissect({ starts, members }: Groups, xy: Float64Array, pieces: Groups): Ordering {
  const order = pieces.members.slice();
  const ends: number[] = [];
  const marks = new Int32Array(order.length);
  const scratch = new Int32Array(order.length);
  const sample = new Float64Array(SAMPLE);
  // Marks are `stamp` before the cut, `stamp + 1` beyond it, and `stamp + 2` in the separator.
  let stamp = 0;

  /** Marks a cut, and returns its cost: the separator's size, raised if the parts are unequal. */
  function cut(first: number, end: number, direction: number, quantile: number): number {
    const dx = DIRECTIONS[2 * direction];
    const dy = DIRECTIONS[2 * direction + 1];
    const count = Math.min(end - first < CAREFUL ? 15 : SAMPLE, end - first);
    for (let i = 0; i < count; i++) {
      const node = order[first + Math.floor((i * (end - first)) / count)];
      const key = dx * xy[2 * node] + dy * xy[2 * node + 1];
      let at = i;
      for (; at > 0 && sample[at - 1] > key; at--) sample[at] = sample[at - 1];
      sample[at] = key;
    }
    const middle = sample[Math.floor(quantile * count)];
    stamp += 3;
    let before = 0;
    for (let i = first; i < end; i++) {
      const isBefore = +(dx * xy[2 * order[i]] + dy * xy[2 * order[i] + 1] < middle);
      marks[order[i]] = stamp + 1 - isBefore;
      before += isBefore;
    }
    if (before === 0) return Infinity;
    let separator = 0;
    for (let i = first; i < end; i++) {
      const node = order[i];
      if (marks[node] === stamp) continue;
      for (let e = starts[node]; e < starts[node + 1]; e++) {
        if (marks[members[e]] !== stamp) continue;
        marks[node] = stamp + 2;
        separator++;
        break;
      }
    }
    return (separator + 1) / (before * Math.max(end - first - before - separator, 0.5));
  }

  function markBestCut(first: number, end: number): boolean {
    const isCareful = end - first >= CAREFUL;
    let [least, best, bestQuantile] = [Infinity, 0, 0.5];
    for (let direction = 0; direction < (isCareful ? 4 : 2); direction++) {
      const cost = cut(first, end, direction, 0.5);
      if (cost < least) [least, best] = [cost, direction];
    }
    for (const quantile of isCareful ? [0.42, 0.58] : []) {
      const cost = cut(first, end, best, quantile);
      if (cost < least) [least, bestQuantile] = [cost, quantile];
    }
    return cut(first, end, best, bestQuantile) < Infinity;
  }

  /** Swaps the separator for the least set of nodes that covers the cut edges, by a matching and König's theorem. */
  function thinSeparator(first: number, end: number): void {
    const partners = new Map<number, number>();
    const met = new Set<number>();
    const findsPartner = (node: number): boolean => {
      for (let e = starts[node]; e < starts[node + 1]; e++) {
        const other = members[e];
        if (marks[other] !== stamp || met.has(other)) continue;
        met.add(other);
        const rival = partners.get(other);
        if (rival !== undefined && !findsPartner(rival)) continue;
        partners.set(other, node);
        return true;
      }
      return false;
    };
    const single: number[] = [];
    for (let i = first; i < end; i++) {
      if (marks[order[i]] !== stamp + 2) continue;
      met.clear();
      if (!findsPartner(order[i])) single.push(order[i]);
    }
    met.clear();
    for (const node of single) findsPartner(node);
    for (const node of single) marks[node] = stamp + 1;
    for (const other of met) {
      marks[other] = stamp + 2;
      marks[partners.get(other) as number] = stamp + 1;
    }
  }

  function divide(first: number, end: number): void {
    if (end - first > LEAF && markBestCut(first, end)) {
      if (end - first >= CAREFUL / 2) thinSeparator(first, end);
      const bounds = [first];
      let at = first;
      for (let mark = stamp; mark < stamp + 3; mark++) {
        for (let i = first; i < end; i++) if (marks[order[i]] === mark) scratch[at++] = order[i];
        bounds.push(at);
      }
      for (let i = first; i < end; i++) order[i] = scratch[i];
      divide(first, bounds[1]);
      divide(bounds[1], bounds[2]);
    }
    if (end > (ends[ends.length - 1] ?? 0)) ends.push(end);
  }

  for (let p = 1; p < pieces.starts.length; p++) {
    divide(pieces.starts[p - 1], pieces.starts[p] - 1);
    ends.push(pieces.starts[p]);
  }
  return { order, ends };
}
