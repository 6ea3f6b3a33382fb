// Point location among slivers, whose boxes overlap too much to tell them apart. It finds the edges straight below a
// point in O(log² n) steps, whatever their shapes, from an interval tree with a priority search tree at each node.

import type { IntervalTree } from '../computed.ts';
import { radixSort } from '../hilbert.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { everyItem } from './box-tree.ts';

/** A cut is the median of about this many edges' left ends. More would balance the tree little better. */
const SAMPLE = 31;

/** The fields of a node's record: its run of `edges`, and its children or `NONE`. */
const FIRST = 0;
const END = 1;
const LEFT = 2;
const RIGHT = 3;
const NODE_LENGTH = 4;

export function buildIntervalTree(mesh: Triangulation, indexed: Iterable<number>): IntervalTree {
  const given = lowerEdges(mesh, indexed);
  // Each node's edges come to lie between those of its two subtrees.
  const order = everyItem(given.halfEdges.length);
  const cuts: number[] = [];
  const nodes: number[] = [];
  const add = (from: number, to: number): number => {
    if (from === to) return NONE;
    const cut = medianLeft(given.ends, order, from, to);
    const [first, end] = partition(given.ends, order, from, to, cut);
    sortUpward(given.ends, order.subarray(first, end), cut);
    const node = cuts.push(cut) - 1;
    nodes.push(first, end, NONE, NONE);
    nodes[NODE_LENGTH * node + LEFT] = add(from, first);
    nodes[NODE_LENGTH * node + RIGHT] = add(end, to);
    return node;
  };
  add(0, order.length);

  const ends = new Float64Array(4 * order.length);
  for (let i = 0; i < ends.length; i++) ends[i] = given.ends[4 * order[i >> 2] + (i & 3)];
  const farthest = new Int32Array(2 * order.length);
  for (let at = 0; at < nodes.length; at += NODE_LENGTH) {
    for (let side = 0; side < 2; side++) findFarthest(ends, farthest, side, nodes[at + FIRST], nodes[at + END]);
  }
  const edges = order.map((e) => given.halfEdges[e]);
  return { cuts: Float64Array.from(cuts), nodes: Int32Array.from(nodes), edges, ends, farthest };
}

/** The triangle of the highest edge below a point, and of any within the tolerance of that. No other can hold it. */
export function trianglesBelow(tree: IntervalTree, x: number, y: number, tolerance: number): number[] {
  const { cuts, nodes, edges, ends } = tree;
  const found: number[] = [];
  let leastDepth = Infinity;
  for (let node = cuts.length > 0 ? 0 : NONE; node !== NONE; ) {
    const first = nodes[NODE_LENGTH * node + FIRST];
    const side = x < cuts[node] ? 0 : 1;
    below = first - 1;
    above = nodes[NODE_LENGTH * node + END];
    narrow(tree, x, y, side, first, above);
    node = nodes[NODE_LENGTH * node + LEFT + side];
    if (below < first) continue;
    const depth = y - ends[4 * below + 1] - riseOf(ends, 4 * below, x, x) / 2;
    if (depth < leastDepth - tolerance) found.length = 0;
    if (depth <= leastDepth + tolerance) found.push(triangleOf(edges[below]));
    leastDepth = Math.min(leastDepth, depth);
  }
  return found;
}

/** The point is known to lie between these two of a node's edges. */
let below = 0;
let above = 0;

/** A binary search of a run of edges, which passes over those that do not reach the point on its side of the cut. */
function narrow(tree: IntervalTree, x: number, y: number, side: number, from: number, to: number): void {
  const { ends, farthest } = tree;
  for (let first = from, end = to; Math.max(first, below + 1) < Math.min(end, above); ) {
    const middle = (first + end) >> 1;
    if (compare(ends, middle, x, y)) {
      if (middle <= below) first = middle + 1;
      else end = middle;
      continue;
    }
    // The middle edge stops short of the point, so the farthest of each half stands in for it.
    const lowerReaches = first < middle && compare(ends, farthest[2 * ((first + middle) >> 1) + side], x, y);
    const upperReaches = middle + 1 < end && compare(ends, farthest[2 * ((middle + 1 + end) >> 1) + side], x, y);
    if (lowerReaches && upperReaches) narrow(tree, x, y, side, first, middle);
    if (upperReaches) first = middle + 1;
    else end = lowerReaches ? middle : first;
  }
}

/** Tells whether edge i spans x, and if so moves `below` or `above` to it. It rounds as a walk does. */
function compare(ends: Float64Array, i: number, x: number, y: number): boolean {
  const left = ends[4 * i] - x;
  const right = ends[4 * i + 2] - x;
  if (left > 0 || right <= 0) return false;
  if (i <= below || i >= above) return true;
  if (left * (ends[4 * i + 3] - y) >= (ends[4 * i + 1] - y) * right) below = i;
  else above = i;
  return true;
}

function medianLeft(ends: Float64Array, order: Int32Array, from: number, to: number): number {
  const sample: number[] = [];
  for (let i = from; i < to; i += Math.ceil((to - from) / SAMPLE)) sample.push(ends[4 * order[i]]);
  return sample.sort((a, b) => a - b)[sample.length >> 1];
}

/** Puts the edges left of a cut first, and those right of it last. Returns the run of those that span it. */
function partition(ends: Float64Array, order: Int32Array, from: number, to: number, cut: number): [number, number] {
  let first = from;
  let end = to;
  for (let i = from; i < end; ) {
    const e = order[i];
    const goesTo = ends[4 * e] > cut ? --end : ends[4 * e + 2] <= cut ? first++ : i;
    order[i] = order[goesTo];
    order[goesTo] = e;
    if (ends[4 * e] <= cut) i++;
  }
  return [first, end];
}

/** Sorts edges that span a cut. A long run is first put nearly in order by its heights there, which is far quicker. */
function sortUpward(ends: Float64Array, run: Int32Array, cut: number): void {
  if (run.length > 256) {
    const heights = new Float64Array(run).map((e) => ends[4 * e + 1] + riseOf(ends, 4 * e, cut, cut) / 2);
    const low = heights.reduce((a, b) => Math.min(a, b));
    const scale = (2 ** 32 - 1) / (heights.reduce((a, b) => Math.max(a, b)) - low);
    radixSort(new Uint32Array(heights.map((height) => (height - low) * scale)), run);
  }
  if (run.length > 1) run.set(Array.from(run).sort((e, f) => heightOver(ends, 4 * e, 4 * f)));
}

/** The triangles' half-edges that run to the right, and flat `[xleft, yleft, xright, yright]` for each. */
function lowerEdges({ xy, triangles }: Triangulation, indexed: Iterable<number>) {
  const halfEdges: number[] = [];
  for (const t of indexed) {
    for (let h = 3 * t; h < 3 * t + 3; h++)
      if (xy[2 * triangles[h]] < xy[2 * triangles[nextEdge(h)]]) halfEdges.push(h);
  }
  const ends = new Float64Array(4 * halfEdges.length);
  halfEdges.forEach((h, e) => {
    for (let k = 0; k < 2; k++) {
      ends[4 * e + k] = xy[2 * triangles[h] + k];
      ends[4 * e + 2 + k] = xy[2 * triangles[nextEdge(h)] + k];
    }
  });
  return { halfEdges, ends };
}

/** Positive if edge e is above edge f. It sums both ends of the span that they share, since they may touch at one. */
function heightOver(ends: Float64Array, e: number, f: number): number {
  const left = Math.max(ends[e], ends[f]);
  const right = Math.min(ends[e + 2], ends[f + 2]);
  return 2 * (ends[e + 1] - ends[f + 1]) + (riseOf(ends, e, left, right) - riseOf(ends, f, left, right));
}

/** The sum of an edge's rises from its left end to two values of x. */
function riseOf(ends: Float64Array, e: number, left: number, right: number): number {
  return ((left - ends[e] + (right - ends[e])) / (ends[e + 2] - ends[e])) * (ends[e + 3] - ends[e + 1]);
}

/** Fills in `farthest` on one side for a run of edges and all its parts, and returns the run's own. */
function findFarthest(ends: Float64Array, farthest: Int32Array, side: number, first: number, end: number): number {
  const middle = (first + end) >> 1;
  const lower = first < middle ? findFarthest(ends, farthest, side, first, middle) : middle;
  const upper = middle + 1 < end ? findFarthest(ends, farthest, side, middle + 1, end) : middle;
  const sign = 2 * side - 1;
  let best = middle;
  if (sign * ends[4 * lower + 2 * side] > sign * ends[4 * best + 2 * side]) best = lower;
  if (sign * ends[4 * upper + 2 * side] > sign * ends[4 * best + 2 * side]) best = upper;
  farthest[2 * middle + side] = best;
  return best;
}
