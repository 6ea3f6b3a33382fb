// A packed Hilbert R-tree. It shares its sort with the sites, so a page ships less than with a library's.
import { boundsOf } from '../core/grid.ts';
import { HILBERT_SIDE, hilbertKey, radixSort } from './hilbert.ts';
import { extentOf } from './triangulation.ts';

/** Items in a leaf. */
const LEAF = 8;

/** Given an item within reach, it may return a shorter reach for the rest of the search. */
type Visit = (item: number) => number | undefined;

export class BoxTree {
  readonly #boxes: Float64Array;
  readonly #items: Int32Array;
  /** The box of node n, whose children are 2 n and 2 n + 1. The root is 1, and the last half are leaves. */
  readonly #nodes: Float64Array;

  /** `boxes` is flat `[xmin, ymin, xmax, ymax]` for each item. */
  constructor(boxes: Float64Array) {
    const bounds = boundsOf(boxes);
    const scale = (HILBERT_SIDE - 1) / extentOf(bounds);
    const cell = (at: number) => ((boxes[at] + boxes[at + 2]) / 2 - bounds[at & 1]) * scale;
    const items = new Int32Array(boxes.length / 4).map((_, item) => item);
    radixSort(
      new Uint32Array(items).map((item) => hilbertKey(cell(4 * item), cell(4 * item + 1))),
      items,
    );

    const leaves = 2 ** Math.ceil(Math.log2(Math.ceil(items.length / LEAF) || 1));
    const nodes = new Float64Array(8 * leaves).map((_, i) => (i & 2 ? -Infinity : Infinity));
    const widen = (node: number, from: Float64Array, box: number) => {
      for (let k = 0; k < 2; k++) {
        nodes[4 * node + k] = Math.min(nodes[4 * node + k], from[4 * box + k]);
        nodes[4 * node + k + 2] = Math.max(nodes[4 * node + k + 2], from[4 * box + k + 2]);
      }
    };
    for (let i = 0; i < items.length; i++) widen(leaves + Math.floor(i / LEAF), boxes, items[i]);
    for (let node = 2 * leaves - 1; node > 1; node--) widen(node >> 1, nodes, node);
    this.#boxes = boxes;
    this.#items = items;
    this.#nodes = nodes;
  }

  /** The items whose boxes meet a box, of those that are accepted. */
  search(x0: number, y0: number, x1: number, y1: number, accepts?: (item: number) => boolean): number[] {
    const found: number[] = [];
    this.visitNear(x0, y0, x1, y1, 0, (item) => void ((accepts?.(item) ?? true) && found.push(item)));
    return found;
  }

  /** Visits the items whose boxes are within reach of a box, the nearer branches first. Returns the last reach. */
  visitNear(x0: number, y0: number, x1: number, y1: number, reach: number, visit: Visit, node = 1): number {
    const nodes = this.#nodes;
    const first = LEAF * (node - nodes.length / 8);
    let left = reach;
    if (first >= 0) {
      for (let i = first, end = Math.min(first + LEAF, this.#items.length); i < end; i++) {
        if (gap(this.#boxes, this.#items[i], x0, y0, x1, y1) <= left) left = visit(this.#items[i]) ?? left;
      }
      return left;
    }
    const even = gap(nodes, 2 * node, x0, y0, x1, y1);
    const odd = gap(nodes, 2 * node + 1, x0, y0, x1, y1);
    const nearer = 2 * node + +(odd < even);
    if (Math.min(even, odd) <= left) left = this.visitNear(x0, y0, x1, y1, left, visit, nearer);
    return Math.max(even, odd) <= left ? this.visitNear(x0, y0, x1, y1, left, visit, nearer ^ 1) : left;
  }
}

/** The distance between box i and another. */
function gap(boxes: Float64Array, i: number, x0: number, y0: number, x1: number, y1: number): number {
  const dx = Math.max(boxes[4 * i] - x1, x0 - boxes[4 * i + 2], 0);
  const dy = Math.max(boxes[4 * i + 1] - y1, y0 - boxes[4 * i + 3], 0);
  return Math.sqrt(dx * dx + dy * dy);
}

/** A tree of the boxes round `count` sets of up to three vertices, each widened by a margin. */
export function treeOfCorners(
  xy: ArrayLike<number>,
  count: number,
  cornerOf: (item: number, k: number) => number,
  margin = 0,
): BoxTree {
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
  return new BoxTree(boxes);
}
