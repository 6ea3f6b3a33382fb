// A bounding volume hierarchy as plain typed arrays, which can be posted to a thread or uploaded as they are.

import { boundsOf } from '../../core/grid.ts';
import { newArray, runPass } from '../../core/passes.ts';
import type { BoxIndex, BoxTree } from '../computed.ts';
import { HILBERT_SIDE, hilbertKey, radixSort } from '../hilbert.ts';
import { extentOf } from '../triangulation.ts';

/** Larger leaves make a smaller tree, and leave more items to test. */
const LEAF_SIZE = 8;

export function isLeaf({ skips }: BoxTree, node: number): boolean {
  return skips[node] === node + 1;
}

/** A tree of items that lie near their neighbours in order. Each is `stride` consecutive `vertices`, which index `xy`. */
export function treeOfRuns(xy: ArrayLike<number>, vertices: Int32Array, stride: number, leafSize: number): BoxTree {
  const count = vertices.length / stride;
  const leaves = newArray(Float64Array, 4 * Math.max(Math.ceil(count / leafSize), 1));
  runPass(encloseRuns, { xy, vertices, length: stride * leafSize, leaves }, leaves.length / 4, 512);
  return buildTree(count, leafSize, (first, _, boxes, at) => widen(boxes, at, leaves, (4 * first) / leafSize));
}

export function encloseRuns(
  input: { xy: ArrayLike<number>; vertices: Int32Array; length: number; leaves: Float64Array },
  first: number,
  end: number,
): void {
  const { xy, vertices, length, leaves } = input;
  for (let run = first; run < end; run++) {
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    for (let n = run * length, stop = Math.min(n + length, vertices.length); n < stop; n++) {
      const x = xy[2 * vertices[n]];
      const y = xy[2 * vertices[n] + 1];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
    }
    leaves[4 * run] = x0;
    leaves[4 * run + 1] = y0;
    leaves[4 * run + 2] = x1;
    leaves[4 * run + 3] = y1;
  }
}

/** `itemBoxes` is flat `[xmin, ymin, xmax, ymax]` for each item. Only `items` are indexed, and are sorted in place. */
export function indexBoxes(itemBoxes: Float64Array, items = everyItem(itemBoxes.length / 4)): BoxIndex {
  sortByCentre(itemBoxes, items);
  return indexSorted(itemBoxes, items);
}

/** The same for items that already lie near their neighbours in order. */
export function indexSorted(itemBoxes: Float64Array, items: Int32Array): BoxIndex {
  const tree = buildTree(items.length, LEAF_SIZE, (first, end, boxes, at) => {
    for (let i = first; i < end; i++) widen(boxes, at, itemBoxes, 4 * items[i]);
  });
  return { ...tree, items, itemBoxes };
}

/** An index of the boxes round `count` sets of up to three vertices, each widened by a margin. */
export function indexCorners(
  xy: ArrayLike<number>,
  count: number,
  cornerOf: (item: number, k: number) => number,
  margin = 0,
  items?: Int32Array,
): BoxIndex {
  const boxes = new Float64Array(4 * count);
  for (let item = 0; item < count; item++) {
    const a = 2 * cornerOf(item, 0);
    const b = 2 * cornerOf(item, 1);
    const c = 2 * cornerOf(item, 2);
    for (let k = 0; k < 2; k++) {
      boxes[4 * item + k] = Math.min(xy[a + k], xy[b + k], xy[c + k]) - margin;
      boxes[4 * item + k + 2] = Math.max(xy[a + k], xy[b + k], xy[c + k]) + margin;
    }
  }
  return indexBoxes(boxes, items);
}

/** The items whose boxes meet a box, of those that are accepted. */
export function searchBoxes(
  { boxes, skips, runs, items, itemBoxes }: BoxIndex,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  accepts?: (item: number) => boolean,
): number[] {
  const found: number[] = [];
  for (let node = 0; node < skips.length; ) {
    if (!meets(boxes, 4 * node, x0, y0, x1, y1)) {
      node = skips[node];
      continue;
    }
    if (skips[node] === node + 1) {
      for (let i = runs[2 * node]; i < runs[2 * node + 1]; i++) {
        if (meets(itemBoxes, 4 * items[i], x0, y0, x1, y1) && (accepts?.(items[i]) ?? true)) found.push(items[i]);
      }
    }
    node++;
  }
  return found;
}

/**
 * Visits the items whose boxes are within reach of a point, the nearer branches first. `visit` may return a shorter
 * reach for the rest of the search. Returns the last reach.
 */
export function visitNear(
  index: BoxIndex,
  x: number,
  y: number,
  reach: number,
  visit: (item: number) => number | undefined,
  node = 0,
): number {
  const { boxes, skips, runs, items, itemBoxes } = index;
  let left = reach;
  if (isLeaf(index, node)) {
    for (let i = runs[2 * node]; i < runs[2 * node + 1]; i++) {
      if (distanceToBox(itemBoxes, 4 * items[i], x, y) <= left) left = visit(items[i]) ?? left;
    }
    return left;
  }
  const first = node + 1;
  const second = skips[first];
  const toFirst = distanceToBox(boxes, 4 * first, x, y);
  const toSecond = distanceToBox(boxes, 4 * second, x, y);
  const nearer = toSecond < toFirst ? second : first;
  if (Math.min(toFirst, toSecond) <= left) left = visitNear(index, x, y, left, visit, nearer);
  return Math.max(toFirst, toSecond) <= left ? visitNear(index, x, y, left, visit, first + second - nearer) : left;
}

export function everyItem(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let item = 0; item < count; item++) items[item] = item;
  return items;
}

/** Sorts items along a Hilbert curve through the centres of their boxes. */
export function sortByCentre(itemBoxes: Float64Array, items: Int32Array): void {
  const bounds = boundsOf(itemBoxes);
  const scale = (HILBERT_SIDE - 1) / extentOf(bounds);
  const cell = (at: number) => ((itemBoxes[at] + itemBoxes[at + 2]) / 2 - bounds[at & 1]) * scale;
  radixSort(
    new Uint32Array(items).map((item) => hilbertKey(cell(4 * item), cell(4 * item + 1))),
    items,
  );
}

/** `enclose` widens the empty box at `boxes[at]` to hold a leaf's items. */
function buildTree(
  count: number,
  leafSize: number,
  enclose: (first: number, end: number, boxes: Float64Array, at: number) => void,
): BoxTree {
  const length = 2 * Math.max(Math.ceil(count / leafSize), 1) - 1;
  const boxes = new Float64Array(4 * length);
  const skips = new Int32Array(length);
  const runs = new Int32Array(2 * length);
  let added = 0;
  const add = (first: number, end: number): number => {
    const node = added++;
    boxes[4 * node] = boxes[4 * node + 1] = Infinity;
    boxes[4 * node + 2] = boxes[4 * node + 3] = -Infinity;
    if (end - first <= leafSize) enclose(first, end, boxes, 4 * node);
    else {
      const middle = first + leafSize * Math.ceil((end - first) / leafSize / 2);
      widen(boxes, 4 * node, boxes, 4 * add(first, middle));
      widen(boxes, 4 * node, boxes, 4 * add(middle, end));
    }
    skips[node] = added;
    runs[2 * node] = first;
    runs[2 * node + 1] = end;
    return node;
  };
  add(0, count);
  return { boxes, skips, runs };
}

function widen(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  for (let k = 0; k < 2; k++) {
    boxes[at + k] = Math.min(boxes[at + k], others[from + k]);
    boxes[at + k + 2] = Math.max(boxes[at + k + 2], others[from + k + 2]);
  }
}

export function meets(boxes: Float64Array, at: number, x0: number, y0: number, x1: number, y1: number): boolean {
  return boxes[at] <= x1 && boxes[at + 1] <= y1 && boxes[at + 2] >= x0 && boxes[at + 3] >= y0;
}

function distanceToBox(boxes: Float64Array, at: number, x: number, y: number): number {
  const dx = Math.max(boxes[at] - x, x - boxes[at + 2], 0);
  const dy = Math.max(boxes[at + 1] - y, y - boxes[at + 3], 0);
  return Math.sqrt(dx * dx + dy * dy);
}
