import { boundsOf } from '../core/grid.ts';
import { distanceToVector } from '../core/numbers.ts';
import type { BoxIndex } from '../mesh/computed.ts';
import { indexCorners, searchBoxes } from '../mesh/search/box-tree.ts';

const SCAN_LINES = 1000;

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: ArrayLike<number>): number {
  let twice = 0;
  for (let k = 2; k < ring.length - 2; k += 2) {
    twice += (ring[k] - ring[0]) * (ring[k + 3] - ring[1]) - (ring[k + 2] - ring[0]) * (ring[k + 1] - ring[1]);
  }
  return twice / 2;
}

/** The boxes of a ring's edges. Edge k leaves point k. */
export function indexEdges(ring: Float64Array): BoxIndex {
  const count = ring.length / 2;
  return indexCorners(ring, count, (edge, k) => (k ? (edge + 1) % count : edge));
}

export function edgeBox(ring: Float64Array, edge: number): [number, number, number, number] {
  const a = 2 * edge;
  const b = (a + 2) % ring.length;
  const { min, max } = Math;
  return [min(ring[a], ring[b]), min(ring[a + 1], ring[b + 1]), max(ring[a], ring[b]), max(ring[a + 1], ring[b + 1])];
}

/** The distance from (x, y) to the segment between points a and b of `xy`. */
export function distanceToSegment(x: number, y: number, xy: Float64Array, a: number, b: number): number {
  return distanceToVector(x - xy[2 * a], y - xy[2 * a + 1], xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]);
}

/** How far the farthest of some points lies from a ring. */
export function farthestFrom(ring: Float64Array, points: Float64Array): number {
  const index = indexEdges(ring);
  let farthest = 0;
  let nearest = 0;
  for (let k = 0; k < points.length; k += 2) {
    const [x, y] = [points[k], points[k + 1]];
    const distanceTo = (edge: number) => distanceToSegment(x, y, ring, edge, (edge + 1) % (ring.length / 2));
    // The last point's nearest edge usually shows that this point sets no record.
    let distance = distanceTo(nearest);
    if (distance <= farthest) continue;
    for (const edge of searchBoxes(index, x - distance, y - distance, x + distance, y + distance)) {
      if (distanceTo(edge) < distance) [nearest, distance] = [edge, distanceTo(edge)];
    }
    farthest = Math.max(farthest, distance);
  }
  return farthest;
}

/** The angle by which the path through points a, b and c of `xy` turns left at b. */
export function turnAt(xy: Float64Array, a: number, b: number, c: number): number {
  const [ux, uy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
  const [vx, vy] = [xy[2 * c] - xy[2 * b], xy[2 * c + 1] - xy[2 * b + 1]];
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

/** The length of the path through some of the points of `xy`. */
export function pathLength(xy: Float64Array, points: ArrayLike<number>): number {
  let length = 0;
  for (let k = 1; k < points.length; k++) {
    const [a, b] = [2 * points[k - 1], 2 * points[k]];
    length += Math.hypot(xy[b] - xy[a], xy[b + 1] - xy[a + 1]);
  }
  return length;
}

/**
 * The arc length along a ring to each point, and last to the first point again, without detail smaller than
 * `tolerance`: each stretch that Douglas-Peucker simplification would straighten counts only as its chord.
 */
export function runningLengths(ring: Float64Array, tolerance = 0): Float64Array {
  const count = ring.length / 2;
  const distance = (a: number, b: number) => pathLength(ring, [a % count, b % count]);
  const lengths = new Float64Array(count + 1);
  for (let k = 0; k < count; k++) lengths[k + 1] = lengths[k] + distance(k, k + 1);
  if (tolerance === 0) return lengths;
  const straightened = new Float64Array(count + 1);
  for (let from = 0, ends = [count]; ends.length > 0; ) {
    const to = ends[ends.length - 1];
    let [farthest, height] = [-1, to - from === count ? 0 : tolerance];
    for (let k = from + 1; k < to; k++) {
      const own = distanceToSegment(ring[2 * k], ring[2 * k + 1], ring, from, to % count);
      if (own > height) [farthest, height] = [k, own];
    }
    if (farthest >= 0) {
      ends.push(farthest);
      continue;
    }
    const share = distance(from, to) / (lengths[to] - lengths[from]);
    for (let k = from + 1; k <= to; k++) straightened[k] = straightened[from] + share * (lengths[k] - lengths[from]);
    from = ends.pop() as number;
  }
  return straightened;
}

/** The area that lies in one of two rings but not in the other, summed along evenly spaced horizontal lines. */
export function areaBetween(first: Float64Array, second: Float64Array): number {
  const [, bottom, , top] = boundsOf([...boundsOf(first), ...boundsOf(second)]);
  const spacing = (top - bottom) / SCAN_LINES;
  const lines = Array.from({ length: SCAN_LINES }, (): number[] => []);
  for (const ring of [first, second]) {
    const level = (k: number) => (ring[k + 1] - bottom) / spacing - 0.5;
    for (let a = ring.length - 2, b = 0; b < ring.length; a = b, b += 2) {
      for (let line = Math.ceil(Math.min(level(a), level(b))); line < Math.max(level(a), level(b)); line++) {
        lines[line].push(ring[a] + ((line - level(a)) / (level(b) - level(a))) * (ring[b] - ring[a]));
      }
    }
  }
  const covered = (xs: number[]) =>
    Float64Array.from(xs)
      .sort()
      .reduce((sum, x, k) => sum + (k & 1 ? x : -x), 0);
  return spacing * lines.reduce((sum, xs) => sum + covered(xs), 0);
}
