// The nearest boundary edge, from a box tree of runs along the boundary. Upright boxes fit slanted and curved runs too
// loosely: seen from inside a round hole, nearly all are nearer than the nearest edge. So each node also has an
// oriented box and a fitted circle.

import { boundsOf } from '../../core/grid.ts';
import { boundaryEdges, boundaryWalks } from '../adjacency.ts';
import type { BoundaryTree } from '../computed.ts';
import { computedPart, NONE, nextEdge, type Triangulation } from '../triangulation.ts';
import { nearestOnEdge } from './barycentric.ts';
import { everyItem, isLeaf, sortByCentre, treeOfRuns } from './box-tree.ts';

const LEAF_SIZE = 8;
/** Bounds are loosened by this share of the lengths in them, so that rounding never hides an edge. */
const ROUNDING = 8 * Number.EPSILON;

/** The fields of a node's shape. First its frame: the origin, and the direction of s. Then t is s turned left. */
const ORIGIN_X = 0;
const ORIGIN_Y = 1;
const COS = 2;
const SIN = 3;
/** The oriented box, in that frame. */
const MIN_S = 4;
const MAX_S = 5;
const MIN_T = 6;
const MAX_T = 7;
/** The circle's centre c. Every point p of the run has |p|² - 2 c·p >= POWER, and |p - c| <= RADIUS. */
const CENTRE_S = 8;
const CENTRE_T = 9;
const POWER = 10;
const RADIUS = 11;
const SHAPE_LENGTH = 12;

export const boundaryTreeOf = computedPart('boundaryTree', (mesh: Triangulation): BoundaryTree => {
  const { xy, triangles } = mesh;
  const edges = chainLoops(mesh);
  const count = edges.length;
  const vertices = new Int32Array(2 * count).map((_, i) => triangles[i & 1 ? nextEdge(edges[i >> 1]) : edges[i >> 1]]);
  const ends = new Float64Array(4 * count).map((_, i) => xy[2 * vertices[i >> 1] + (i & 1)]);
  const tree = treeOfRuns(xy, vertices, 2, LEAF_SIZE);
  const shapes = new Float64Array(SHAPE_LENGTH * tree.skips.length);
  for (let node = 0; node < tree.skips.length; node++) {
    const run = ends.subarray(4 * tree.runs[2 * node], 4 * tree.runs[2 * node + 1]);
    const shape = shapes.subarray(SHAPE_LENGTH * node, SHAPE_LENGTH * (node + 1));
    fitShape(run, shape);
    enclose(run, shape);
  }
  return { ...tree, edges, shapes };
});

/** The boundary's half-edges, with the loops in the order of a Hilbert curve. */
function chainLoops(mesh: Triangulation): Int32Array {
  const loops = boundaryWalks(mesh);
  const order = everyItem(loops.length);
  sortByCentre(boxesOfLoops(mesh, loops), order);
  const edges = new Int32Array(boundaryEdges(mesh).length);
  let count = 0;
  for (const n of order) for (const h of loops[n]) edges[count++] = h;
  return edges;
}

/** Flat `[xmin, ymin, xmax, ymax]` for each closed loop of half-edges. */
export function boxesOfLoops({ xy, triangles }: Triangulation, loops: readonly number[][]): Float64Array {
  const boxes = new Float64Array(4 * loops.length);
  loops.forEach((loop, n) => {
    const corners = new Float64Array(2 * loop.length).map((_, i) => xy[2 * triangles[loop[i >> 1]] + (i & 1)]);
    boxes.set(boundsOf(corners), 4 * n);
  });
  return boxes;
}

/** The nodes that a search has still to open, each with its least squared distance. No tree is deeper than this. */
const pending = new Int32Array(64);
const pendingSquares = new Float64Array(64);

/**
 * The boundary half-edge that is nearest to a point, with the (v, w) of its nearest point in `barycentric`; or `NONE` if none
 * is within reach. Of edges that are equally near, the first half-edge wins.
 */
export function nearestEdge(
  tree: BoundaryTree,
  mesh: Triangulation,
  x: number,
  y: number,
  barycentric: Float64Array,
  reach = Infinity,
): number {
  const { skips, runs, edges } = tree;
  let nearest = NONE;
  let least = reach;
  pending[0] = 0;
  pendingSquares[0] = 0;
  for (let count = 1; count > 0; ) {
    const node = pending[--count];
    if (pendingSquares[count] > least * least) continue;
    if (isLeaf(tree, node)) {
      for (let i = runs[2 * node]; i < runs[2 * node + 1]; i++) {
        const distance = nearestOnEdge(mesh, edges[i], x, y, barycentric);
        if (distance > least || (distance === least && nearest !== NONE && edges[i] > nearest)) continue;
        least = distance;
        nearest = edges[i];
      }
      continue;
    }
    const toFirst = minSquaredDistance(tree, node + 1, x, y, least * least);
    const toSecond = minSquaredDistance(tree, skips[node + 1], x, y, least * least);
    // The nearer child goes on top.
    const firstAt = count + +(toFirst <= toSecond);
    const secondAt = 2 * count + 1 - firstAt;
    pending[firstAt] = node + 1;
    pendingSquares[firstAt] = toFirst;
    pending[secondAt] = skips[node + 1];
    pendingSquares[secondAt] = toSecond;
    count += 2;
  }
  if (nearest !== NONE) nearestOnEdge(mesh, nearest, x, y, barycentric);
  return nearest;
}

/** The boundary half-edges that may touch the segment between vertices a and b, of those that are accepted. */
export function edgesAlong(
  tree: BoundaryTree,
  { xy, tolerance }: Triangulation,
  a: number,
  b: number,
  accepts: (h: number) => boolean,
): number[] {
  const { skips, runs, edges, shapes } = tree;
  const found: number[] = [];
  for (let node = 0; node < skips.length; ) {
    const at = SHAPE_LENGTH * node;
    const s = alongS(shapes, at, xy[2 * a], xy[2 * a + 1]);
    const t = alongT(shapes, at, xy[2 * a], xy[2 * a + 1]);
    const ds = alongS(shapes, at, xy[2 * b], xy[2 * b + 1]) - s;
    const dt = alongT(shapes, at, xy[2 * b], xy[2 * b + 1]) - t;
    // The box, as seen from a. A segment that misses it is beyond one of its sides, or has it all on one side.
    const s0 = shapes[at + MIN_S] - tolerance - s;
    const s1 = shapes[at + MAX_S] + tolerance - s;
    const t0 = shapes[at + MIN_T] - tolerance - t;
    const t1 = shapes[at + MAX_T] + tolerance - t;
    const misses =
      s0 > Math.max(ds, 0) ||
      s1 < Math.min(ds, 0) ||
      t0 > Math.max(dt, 0) ||
      t1 < Math.min(dt, 0) ||
      Math.abs(ds * (t0 + t1) - dt * (s0 + s1)) > Math.abs(ds) * (t1 - t0) + Math.abs(dt) * (s1 - s0);
    if (!misses && isLeaf(tree, node)) {
      for (let i = runs[2 * node]; i < runs[2 * node + 1]; i++) if (accepts(edges[i])) found.push(edges[i]);
    }
    node = misses ? skips[node] : node + 1;
  }
  return found;
}

function alongS(shapes: Float64Array, at: number, x: number, y: number): number {
  return (x - shapes[at + ORIGIN_X]) * shapes[at + COS] + (y - shapes[at + ORIGIN_Y]) * shapes[at + SIN];
}

function alongT(shapes: Float64Array, at: number, x: number, y: number): number {
  return (y - shapes[at + ORIGIN_Y]) * shapes[at + COS] - (x - shapes[at + ORIGIN_X]) * shapes[at + SIN];
}

/** A lower bound on the squared distance from a point q to a node's edges. Any that is above `enough` will do. */
function minSquaredDistance(
  { boxes, shapes }: BoundaryTree,
  node: number,
  x: number,
  y: number,
  enough: number,
): number {
  const at = SHAPE_LENGTH * node;
  const s = alongS(shapes, at, x, y);
  const t = alongT(shapes, at, x, y);
  const s0 = shapes[at + MIN_S];
  const s1 = shapes[at + MAX_S];
  const t0 = shapes[at + MIN_T];
  const t1 = shapes[at + MAX_T];
  const slack = ROUNDING * (Math.abs(s) + Math.abs(t) + (s1 - s0) + (t1 - t0)) ** 2;
  const dx = Math.max(boxes[4 * node] - x, x - boxes[4 * node + 2], 0);
  const dy = Math.max(boxes[4 * node + 1] - y, y - boxes[4 * node + 3], 0);
  const ds = Math.max(s0 - s, s - s1, 0);
  const dt = Math.max(t0 - t, t - t1, 0);
  const toBoxes = Math.max(dx * dx + dy * dy, ds * ds + dt * dt);
  if (toBoxes - slack > enough) return toBoxes - slack;

  // |p - q|² = (|p|² - 2 c·p) + 2 (c - q)·p + |q|², whose middle term is least at a corner of the box.
  const cs = shapes[at + CENTRE_S] - s;
  const ct = shapes[at + CENTRE_T] - t;
  const fromWithin = shapes[at + POWER] + 2 * (cs * (cs > 0 ? s0 : s1) + ct * (ct > 0 ? t0 : t1)) + s * s + t * t;
  const fromWithout = Math.max(Math.sqrt(cs * cs + ct * ct) - shapes[at + RADIUS], 0) ** 2;
  const bound = Math.max(toBoxes, fromWithin, fromWithout) - slack;
  // Far enough away the squares overflow, and bound nothing.
  return bound < Infinity ? bound : 0;
}

/** Writes the frame, along the principal axis of a run's points, and the centre of their least-squares circle. */
function fitShape(run: Float64Array, shape: Float64Array): void {
  let [meanX, meanY] = [0, 0];
  for (let i = 0; i < run.length; i += 2) {
    meanX += run[i] - run[0];
    meanY += run[i + 1] - run[1];
  }
  const originX = run[0] + (2 * meanX) / run.length;
  const originY = run[1] + (2 * meanY) / run.length;
  let [xx, xy, yy, xr, yr] = [0, 0, 0, 0, 0];
  for (let i = 0; i < run.length; i += 2) {
    const x = run[i] - originX;
    const y = run[i + 1] - originY;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xr += x * (x * x + y * y);
    yr += y * (x * x + y * y);
  }
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const ss = xx * cos * cos + 2 * xy * cos * sin + yy * sin * sin;
  const tt = xx + yy - ss;
  shape[ORIGIN_X] = originX;
  shape[ORIGIN_Y] = originY;
  shape[COS] = cos;
  shape[SIN] = sin;
  // Any centre gives true bounds, so a straight run keeps its origin.
  if (!(tt > 1e-14 * ss && Number.isFinite(xr + yr))) return;
  shape[CENTRE_S] = (xr * cos + yr * sin) / (2 * ss);
  shape[CENTRE_T] = (yr * cos - xr * sin) / (2 * tt);
}

/** Writes the oriented box of a run of edges, and their least and greatest distances from the circle's centre. */
function enclose(run: Float64Array, shape: Float64Array): void {
  const [cs, ct] = [shape[CENTRE_S], shape[CENTRE_T]];
  let [s0, s1, t0, t1, least, most] = [0, 0, 0, 0, Infinity, -Infinity];
  for (let i = 0; i < run.length; i += 4) {
    const s = alongS(shape, 0, run[i], run[i + 1]);
    const t = alongT(shape, 0, run[i], run[i + 1]);
    const endS = alongS(shape, 0, run[i + 2], run[i + 3]);
    const endT = alongT(shape, 0, run[i + 2], run[i + 3]);
    s0 = Math.min(s0, s, endS);
    s1 = Math.max(s1, s, endS);
    t0 = Math.min(t0, t, endT);
    t1 = Math.max(t1, t, endT);
    const ds = endS - s;
    const dt = endT - t;
    const ahead = ((cs - s) * ds + (ct - t) * dt) / (ds * ds + dt * dt);
    const share = ahead > 0 ? Math.min(ahead, 1) : 0;
    least = Math.min(least, powerOf(s + share * ds, t + share * dt, cs, ct));
    most = Math.max(most, powerOf(s, t, cs, ct), powerOf(endS, endT, cs, ct));
  }
  const size = s1 - s0 + (t1 - t0);
  const offset = Math.abs(cs) + Math.abs(ct);
  shape[MIN_S] = s0;
  shape[MAX_S] = s1;
  shape[MIN_T] = t0;
  shape[MAX_T] = t1;
  shape[POWER] = least - ROUNDING * size * offset;
  shape[RADIUS] = Math.sqrt(most + cs * cs + ct * ct) + ROUNDING * (size + offset);
}

/** |p - c|² - |c|², without the cancellation that a far centre would bring. */
function powerOf(s: number, t: number, cs: number, ct: number): number {
  return s * (s - 2 * cs) + t * (t - 2 * ct);
}
