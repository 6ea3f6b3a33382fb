// From the user's points to vertices: checked, merged where they repeat, and ordered by position alone.

import { countPoints, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { type Bounds, boundsOf } from '../core/grid.ts';
import { checkLimit, MAX_POINTS } from '../core/limits.ts';
import { newArray } from '../core/passes.ts';
import { HILBERT_SIDE, hilbertKeys, radixSort } from './hilbert.ts';
import { extentOf, NONE, roundingOf } from './triangulation.ts';

export interface Sites {
  /** The distinct sites, along a Hilbert curve. */
  readonly xy: Float64Array;
  /** The vertex of each of the user's points; `NONE` for a point that was left out. */
  readonly vertexOfPoint: Int32Array;
  /** How many points fell on a site that another point already had. */
  readonly merged: number;
}

/** Fourth powers of lengths must neither overflow nor vanish. */
export const MAX_COORDINATE = 1e60;
/** Points closer than this share of the extent are one site: a slope between them would be mostly rounding. */
const SAME_SITE = 1e-11;
const SHORT_RUN = 16;

/** A private copy of the caller's coordinates. */
export function copyPoints(xy: ArrayLike<number>, copy = copyNumbers): Float64Array {
  checkLimit(countPoints('xy', xy), MAX_POINTS, 'point', 'Thin the data, or split it into tiles.');
  return copy(xy);
}

/** As `Float64Array.from`, except that null, '' and other non-numbers become NaN, not 0. '1.5' is no such gap. */
export function copyNumbers(list: ArrayLike<number>): Float64Array {
  if (list instanceof Float64Array || list instanceof Float32Array) return new Float64Array(list);
  const copy = new Float64Array(list.length);
  for (let i = 0; i < copy.length; i++) copy[i] = typeof list[i] === 'number' ? list[i] : gapFor(list[i], i);
  return copy;
}

function gapFor(item: unknown, index: number): number {
  const isNumeral = typeof item === 'bigint' || (typeof item === 'string' && /\d/.test(item));
  if (isNumeral) demand(`Item ${index}`, String(item), false, 'a number, as from Number()');
  return Number.NaN;
}

/** Finds the distinct sites among the points, or among those that `used` marks with 1. */
export function findSites(points: Float64Array, used?: Uint8Array): Sites {
  const order = listPoints(points, used);
  const bounds = boundsOf(used ? gatherPoints(points, order) : points);
  const extent = extentOf(bounds);
  if (extent > 0 && extent < 1 / MAX_COORDINATE) {
    throw new TrisplineError('limit-exceeded', `The points span only ${extent}. Scale them up, to at least 1e-60.`);
  }
  const mergeDistance = Math.max(roundingOf(bounds), SAME_SITE * extent);
  const xy = newArray(Float64Array, 2 * order.length);
  const vertexOfPoint = newArray(Int32Array, points.length / 2);
  const repeats = new Uint8Array(order.length);
  sortRun(points, order, repeats, bounds, mergeDistance);

  if (used) vertexOfPoint.fill(NONE);
  let vertex = -1;
  for (let i = 0; i < order.length; i++) {
    if (!repeats[i]) {
      vertex++;
      xy[2 * vertex] = points[2 * order[i]];
      xy[2 * vertex + 1] = points[2 * order[i] + 1];
    }
    vertexOfPoint[order[i]] = vertex;
  }
  return { xy: xy.subarray(0, 2 * vertex + 2), vertexOfPoint, merged: order.length - vertex - 1 };
}

function listPoints(points: Float64Array, used?: Uint8Array): Int32Array {
  const list = new Int32Array(points.length / 2);
  let count = 0;
  for (let p = 0; p < list.length; p++) {
    if (used && !used[p]) continue;
    const x = points[2 * p];
    const y = points[2 * p + 1];
    if (!(Math.abs(x) <= MAX_COORDINATE && Math.abs(y) <= MAX_COORDINATE)) throw badPoint(p, x, y);
    list[count++] = p;
  }
  return list.subarray(0, count);
}

function badPoint(point: number, x: number, y: number): TrisplineError {
  const where = `Point ${point} is at (${x}, ${y})`;
  return Number.isFinite(x) && Number.isFinite(y)
    ? new TrisplineError('limit-exceeded', `${where}, past the limit of 1e60. Remove it, or scale the points down.`)
    : new TrisplineError('not-finite', `${where}. Coordinates must be finite numbers; remove or correct it.`);
}

export function gatherPoints(points: Float64Array, order: Int32Array): Float64Array {
  const xy = new Float64Array(2 * order.length);
  for (let i = 0; i < order.length; i++) {
    xy[2 * i] = points[2 * order[i]];
    xy[2 * i + 1] = points[2 * order[i] + 1];
  }
  return xy;
}

/** Sorts a run of points along a curve through `bounds`, then each crowded cell along a finer curve of its own. */
function sortRun(points: Float64Array, run: Int32Array, repeats: Uint8Array, bounds: Bounds, mergeDistance: number) {
  // Repeats are sought only within a cell. So cells stay wider than the merge distance, and the odd factors keep their
  // borders off round coordinates.
  const cell = Math.max((extentOf(bounds) * 1.0137) / HILBERT_SIDE, 64 * mergeDistance, Number.MIN_VALUE);
  const keys = hilbertKeys(points, run, bounds[0] - 0.382 * cell, bounds[1] - 0.382 * cell, cell);
  radixSort(keys, run);
  for (let start = 0, end = 1; start < run.length; start = end++) {
    while (end < run.length && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    const crowd = run.subarray(start, end);
    const flags = repeats.subarray(start, end);
    if (crowd.length <= SHORT_RUN || crowd.length === run.length) groupRepeats(points, crowd, flags, mergeDistance);
    else sortRun(points, crowd, flags, boundsOf(gatherPoints(points, crowd)), mergeDistance);
  }
}

/** Orders the points of one cell so that each repeat follows its site, and flags the repeats. */
function groupRepeats(points: Float64Array, run: Int32Array, repeats: Uint8Array, mergeDistance: number): void {
  run.sort((p, q) => points[2 * p] - points[2 * q] || points[2 * p + 1] - points[2 * q + 1]);
  const sites: number[][] = [];
  for (const p of run) {
    const isNear = ([q]: number[]) =>
      Math.abs(points[2 * p] - points[2 * q]) <= mergeDistance &&
      Math.abs(points[2 * p + 1] - points[2 * q + 1]) <= mergeDistance;
    const site = sites.findLast(isNear);
    if (site) site.push(p);
    else sites.push([p]);
  }
  let at = 0;
  for (const site of sites) {
    run.set(site, at);
    repeats.fill(1, at + 1, at + site.length);
    at += site.length;
  }
}
