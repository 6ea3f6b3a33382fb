// A sliver region is a block of the lattice that many long, thin triangles cross, as at the hub of a fan. Smaller cells
// would not shorten a walk across it, so its triangles go into a binary space partition.
import { clamp } from '../../core/numbers.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { inRuns, type Steps } from '../device/steps.ts';
import type { Lattice } from './lattice.ts';
import { buildPartition } from './partition.ts';

/** A sliver is this many times as long as it is wide. Fewer than 200 wider triangles can taper to one vertex. */
export const SLIVER = 32;
/** A block is crowded only if more sides of slivers than this cross it. Each sliver usually brings two. */
const LEAST_SIDES = 128;
/**
 * Small cells serve a dense cluster of points better than a partition does. So the threshold rises to a quarter of the
 * vertices in the block, but not past this, the most that the longest walk can cross.
 */
const MOST_SIDES = 8192;

export interface SliverRegions {
  readonly partition: Int32Array;
  /** Whether a point of the lattice is in a sliver region. */
  has(x: number, y: number): boolean;
}

/** Blocks are 2^shift lattice steps wide. Most meshes have no sliver region, and give `undefined`. */
export function* findSliverRegions(
  mesh: Triangulation,
  lattice: Lattice,
  points: Int32Array,
  isSliver: Uint8Array,
  shift: number,
): Steps<SliverRegions | undefined> {
  const { triangles, twins } = mesh;
  const blocks = new Blocks(lattice, shift);
  const isOpen = (h: number) => (twins[h] === NONE ? 1 : isSliver[triangleOf(twins[h])]);
  yield* inRuns(isSliver.length, (first, end) => {
    for (let t = first, h = 3 * t; t < end; t++, h += 3) {
      // A sliver counts only if two of its sides face slivers or the outside, since any dense cluster has lone ones.
      if (!isSliver[t] || isOpen(h) + isOpen(h + 1) + isOpen(h + 2) < 2) continue;
      for (let k = h; k < h + 3; k++) blocks.addSide(points, 2 * triangles[k], 2 * triangles[nextEdge(k)]);
    }
  });
  for (const h of boundaryEdges(mesh)) blocks.addBox(points, 2 * triangles[h], 2 * triangles[nextEdge(h)]);
  if (!blocks.sum(points)) return undefined;
  yield;

  const isNear = new Uint8Array(isSliver.length);
  const at = (h: number, axis: number) => points[2 * triangles[h] + axis];
  const low = (h: number, axis: number) => Math.min(at(h, axis), at(h + 1, axis), at(h + 2, axis)) - 1;
  const high = (h: number, axis: number) => Math.max(at(h, axis), at(h + 1, axis), at(h + 2, axis)) + 1;
  yield* inRuns(isNear.length, (first, end) => {
    for (let t = first, h = 3 * t; t < end; t++, h += 3)
      isNear[t] = Number(blocks.anyCrowded(low(h, 0), low(h, 1), high(h, 0), high(h, 1)));
  });
  const partition = yield* buildPartition(mesh, points, isNear);
  return partition && { partition, has: (x, y) => blocks.anyCrowded(x, y, x, y) };
}

class Blocks {
  private readonly shift: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly sides: Int32Array;
  /** The count of boxes over a block is the sum of these up to its row and column. */
  private readonly boxCorners: Int32Array;
  /** A summed-area table of the crowded blocks, with a row and a column of zeros first. */
  private readonly sums: Int32Array;

  constructor({ end }: Lattice, shift: number) {
    this.shift = shift;
    this.columns = (end[0] >> shift) + 1;
    this.rows = (end[1] >> shift) + 1;
    this.sides = new Int32Array(this.columns * this.rows);
    this.sums = new Int32Array((this.columns + 1) * (this.rows + 1));
    this.boxCorners = new Int32Array(this.sums.length);
  }

  /** Counts the side from `points[a]` to `points[b]` in each block that it passes through. */
  addSide(points: Int32Array, a: number, b: number): void {
    const { shift, columns, sides } = this;
    const [low, high] = points[a + 1] < points[b + 1] ? [a, b] : [b, a];
    const lastRow = points[high + 1] >> shift;
    const run = (points[high] - points[low]) / (points[high + 1] - points[low + 1]);
    for (let row = points[low + 1] >> shift, from = points[low] >> shift; row <= lastRow; row++) {
      const to =
        (row === lastRow ? points[high] : points[low] + run * (((row + 1) << shift) - points[low + 1])) >> shift;
      for (let column = Math.min(from, to); column <= Math.max(from, to); column++) sides[row * columns + column]++;
      from = to;
    }
  }

  /** Counts a long, slanted boundary edge in every block under its box, since a search there has to test that edge. */
  addBox(points: Int32Array, a: number, b: number): void {
    const { shift, columns, boxCorners } = this;
    const low = (axis: number) => Math.min(points[a + axis], points[b + axis]) >> shift;
    const end = (axis: number) => (Math.max(points[a + axis], points[b + axis]) >> shift) + 1;
    if (end(0) - low(0) < 3 || end(1) - low(1) < 3) return;
    boxCorners[low(1) * (columns + 1) + low(0)]++;
    boxCorners[low(1) * (columns + 1) + end(0)]--;
    boxCorners[end(1) * (columns + 1) + low(0)]--;
    boxCorners[end(1) * (columns + 1) + end(0)]++;
  }

  /** Marks the crowded blocks, and returns whether there are any. */
  sum(points: Int32Array): boolean {
    const { shift, columns, rows, sides, boxCorners, sums } = this;
    const vertices = new Int32Array(sides.length);
    for (let n = 0; n < points.length; n += 2) vertices[(points[n + 1] >> shift) * columns + (points[n] >> shift)]++;
    const boxes = new Int32Array(columns);
    for (let row = 0; row < rows; row++) {
      for (let column = 0, inRow = 0, change = 0, at = row * (columns + 1) + 1; column < columns; column++, at++) {
        const block = row * columns + column;
        change += boxCorners[at - 1];
        boxes[column] += change;
        inRow += Number(Math.max(sides[block], boxes[column]) > clamp(vertices[block] / 4, LEAST_SIDES, MOST_SIDES));
        sums[at + columns + 1] = sums[at] + inRow;
      }
    }
    return sums[sums.length - 1] > 0;
  }

  anyCrowded(left: number, bottom: number, right: number, top: number): boolean {
    const { shift, columns, rows, sums } = this;
    const first = Math.max(left >> shift, 0);
    const end = Math.min((right >> shift) + 1, columns);
    const below = Math.max(bottom >> shift, 0) * (columns + 1);
    const above = Math.min((top >> shift) + 1, rows) * (columns + 1);
    return sums[above + end] - sums[above + first] > sums[below + end] - sums[below + first];
  }
}
