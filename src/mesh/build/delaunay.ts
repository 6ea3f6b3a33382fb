// Incremental Delaunay triangulation by edge flips, after Lawson, "Software for C1 surface interpolation", with exact
// predicates and sites in Hilbert order. It keeps every site and breaks ties by position alone, which the sweep-hull
// libraries do not promise.

import { TrisplineError } from '../../core/errors.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { counted } from '../../core/notices.ts';
import { newArray, runPass } from '../../core/passes.ts';
import { distanceBetween, doubleArea, extentOf, roundingOf } from '../triangulation.ts';
import { type GrowingMesh, Inserter, packTriangles, seedMesh } from './inserter.ts';

/**
 * Sites go in by rounds, each this many times denser than the last. Coarse rounds keep the flips few on any input, and
 * Hilbert order within a round keeps the walks short.
 */
const ROUND_GROWTH = 8;
/**
 * A large round is first tried in blocks of sites, which threads can share. Their number follows the count alone, so
 * that the triangles come in one order on any machine.
 */
const MIN_BLOCK_SITES = 2 ** 16;
/** With fewer sites of a round than this in a block, too many lie at its border. */
const MIN_BLOCK_ROUND = 2 ** 13;

interface Round {
  readonly mesh: GrowingMesh;
  readonly stride: number;
  readonly blocks: number;
  /** 1 for each site that is in the mesh. */
  readonly isInserted: Uint8Array;
}

/** The triangles and twins of distinct sites. A triangle outside the hull has `NONE` for its first vertex. */
export function delaunay(xy: Float64Array, skew?: number): [triangles: Int32Array, twins: Int32Array] {
  const count = xy.length / 2;
  const bounds = boundsOf(xy);
  const seed = seedTriangle(xy, bounds);
  const mesh = seedMesh(xy, skew ?? skewFor(bounds, count), seed);
  const isInserted = newArray(Uint8Array, count);
  for (const site of seed) isInserted[site] = 1;
  const inserter = new Inserter(mesh);

  let [blocks, stride] = [1, 1];
  while (2 * blocks * MIN_BLOCK_SITES <= count) blocks *= 2;
  while (stride * ROUND_GROWTH < count) stride *= ROUND_GROWTH;
  for (; stride >= 1; stride = Math.floor(stride / ROUND_GROWTH)) {
    if (blocks > 1 && count >= blocks * stride * MIN_BLOCK_ROUND)
      runPass(insertBlocks, { mesh, stride, blocks, isInserted }, blocks, 1);
    insertSites(inserter, isInserted, 0, count, stride);
  }
  return packTriangles(mesh);
}

/** Inserts the sites of a round that change only triangles within their own block. */
export function insertBlocks({ mesh, stride, blocks, isInserted }: Round, first: number, end: number): void {
  const coarse = stride * ROUND_GROWTH;
  const start = (block: number) =>
    Math.min(coarse * Math.ceil((block * isInserted.length) / blocks / coarse), isInserted.length);
  for (let block = first; block < end; block++) {
    const [low, high] = [start(block), start(block + 1)];
    insertSites(new Inserter(mesh, low, high), isInserted, low, high, stride);
  }
}

function insertSites(inserter: Inserter, isInserted: Uint8Array, first: number, end: number, stride: number): void {
  const toCoarse = -stride * ROUND_GROWTH;
  for (let site = first; site < end; site += stride) {
    if (!isInserted[site] && inserter.insert(site, site & toCoarse)) isInserted[site] = 1;
  }
}

/** A skew well above the rounding of the coordinates, relative to the sites' spacing, and no larger than need be. */
export function skewFor(bounds: Bounds, count: number): number {
  const noise = (roundingOf(bounds) * Math.sqrt(count)) / extentOf(bounds);
  return 2 ** Math.min(Math.max(Math.round(Math.log2(noise)) - 4, -40), -22);
}

/** Site 0, the site furthest from it, and the site furthest from their line, counter-clockwise. */
export function seedTriangle(xy: Float64Array, bounds: Bounds): Int32Array {
  const count = xy.length / 2;
  if (count < 3) {
    throw new TrisplineError(
      'too-few-points',
      `A surface needs at least three distinct points, but the data hold ${counted(count, 'distinct point')}.`,
    );
  }
  let b = 0;
  let c = 0;
  for (let v = 1, most = 0; v < count; v++) {
    const distance = distanceBetween(xy, 0, v);
    if (distance > most) [b, most] = [v, distance];
  }
  for (let v = 1, most = 0; v < count; v++) {
    const area = Math.abs(doubleArea(xy, 0, b, v));
    if (area > most) [c, most] = [v, area];
  }
  const height = doubleArea(xy, 0, b, c) / distanceBetween(xy, 0, b);
  if (Math.abs(height) <= 4 * roundingOf(bounds)) {
    throw new TrisplineError(
      'collinear-points',
      `All ${counted(count, 'point')} are collinear: they lie on one line and enclose no area. Check the x and y data.`,
    );
  }
  return height > 0 ? Int32Array.of(0, b, c) : Int32Array.of(0, c, b);
}
