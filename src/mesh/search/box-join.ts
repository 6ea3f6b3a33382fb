// Every pair of items whose boxes meet, by descending two trees together.

import type { BoxIndex } from '../computed.ts';

/**
 * Visits each pair of an item of `first` and one of `second`, or each pair once if the two are the same index.
 * `wants` may rule out a pair of nodes, with all that is under them.
 */
export function joinBoxes(
  first: BoxIndex,
  second: BoxIndex,
  visit: (item: number, other: number) => void,
  wants?: (node: number, other: number) => boolean,
): void {
  const { boxes, skips, runs, items, itemBoxes } = first;
  const { boxes: otherBoxes, skips: otherSkips, runs: otherRuns, items: others, itemBoxes: boxesOfOthers } = second;

  function joinLeaves(a: number, b: number, isSame: boolean): void {
    for (let i = runs[2 * a]; i < runs[2 * a + 1]; i++) {
      if (!overlap(itemBoxes, 4 * items[i], otherBoxes, 4 * b)) continue;
      for (let j = isSame ? i + 1 : otherRuns[2 * b]; j < otherRuns[2 * b + 1]; j++) {
        if (overlap(itemBoxes, 4 * items[i], boxesOfOthers, 4 * others[j])) visit(items[i], others[j]);
      }
    }
  }

  function join(a: number, b: number): void {
    if (!overlap(boxes, 4 * a, otherBoxes, 4 * b)) return;
    if (wants && !wants(a, b)) return;
    const isLeaf = skips[a] === a + 1;
    const isOtherLeaf = otherSkips[b] === b + 1;
    const isSame = first === second && a === b;
    if (isLeaf && isOtherLeaf) joinLeaves(a, b, isSame);
    else if (isSame) {
      join(a + 1, a + 1);
      join(a + 1, skips[a + 1]);
      join(skips[a + 1], skips[a + 1]);
    } else if (isOtherLeaf || (!isLeaf && isLarger(boxes, 4 * a, otherBoxes, 4 * b))) {
      join(a + 1, b);
      join(skips[a + 1], b);
    } else {
      join(a, b + 1);
      join(a, otherSkips[b + 1]);
    }
  }
  join(0, 0);
}

/** All four sides are compared, since a branch on each would be mispredicted half of the time. */
function overlap(p: Float64Array, i: number, q: Float64Array, j: number): boolean {
  return (+(p[i] <= q[j + 2]) & +(p[i + 1] <= q[j + 3]) & +(q[j] <= p[i + 2]) & +(q[j + 1] <= p[i + 3])) === 1;
}

function isLarger(p: Float64Array, i: number, q: Float64Array, j: number): boolean {
  return p[i + 2] - p[i] + p[i + 3] - p[i + 1] > q[j + 2] - q[j] + q[j + 3] - q[j + 1];
}
