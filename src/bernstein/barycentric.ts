import { checkWhole } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { finiteList, MAX_DIMENSION } from './arguments.ts';

/** Checks the flat corners of an interval, triangle, tetrahedron or higher simplex, and returns them one by one. */
export function simplexCorners(simplex: ArrayLike<number>): number[][] {
  const flat = [...finiteList('simplex', simplex, 'of corners, such as [x0, y0, x1, y1, x2, y2]')];
  const dimension = Math.floor(Math.sqrt(flat.length));
  if (flat.length !== dimension * (dimension + 1)) {
    const expected = 'An interval takes 2 numbers, a triangle 6, a tetrahedron 12, a simplex of dimension n n(n + 1)';
    throw new TrisplineError('invalid-argument', `${expected}; not ${flat.length}.`);
  }
  checkWhole('The dimension', dimension, 1, MAX_DIMENSION);
  const corners = Array.from({ length: dimension + 1 }, (_, k) => flat.slice(k * dimension, (k + 1) * dimension));
  const extents = corners[0].map((from, axis) => Math.max(...corners.map((corner) => Math.abs(corner[axis] - from))));
  const rounding = extents.reduce((product, extent) => product * extent, 4 * Number.EPSILON);
  if (Math.abs(volume(corners[0], corners.slice(1))) > rounding) return corners;
  const listed = corners.map((corner) => `(${corner.join(', ')})`).join(', ');
  throw new TrisplineError('collinear-points', `The corners ${listed} span no area or volume. Move one of them.`);
}

/** Barycentric coordinates as ratios of volumes, which makes them exact at the corners. */
export function coordinatesIn(corners: number[][], point: ArrayLike<number>): Float64Array {
  const parts = Float64Array.from(corners, (_, k) => (k % 2 ? -1 : 1) * volume(point, corners.toSpliced(k, 1)));
  const whole = parts.reduce((sum, part) => sum + part);
  // Adding 0 turns -0 into 0.
  return parts.map((part) => part / whole + 0);
}

/** How the barycentric coordinates change along a vector. They sum to 0. */
export function directionIn(corners: number[][], vector: ArrayLike<number>): Float64Array {
  const edges = corners.slice(1).map((corner) => corner.map((to, axis) => to - corners[0][axis]));
  const whole = determinant(edges);
  const parts = edges.map((_, k) => determinant(edges.with(k, Array.from(vector))) / whole);
  return Float64Array.of(-parts.reduce((sum, part) => sum + part), ...parts);
}

/**
 * The barycentric coordinates of `point`, such as `[x, y]`, in a triangle `[x0, y0, x1, y1, x2, y2]` or a simplex of
 * any other dimension. Outside it, some are negative.
 */
export function barycentric(simplex: ArrayLike<number>, point: ArrayLike<number>): Float64Array {
  const corners = simplexCorners(simplex);
  const dimension = corners.length - 1;
  return coordinatesIn(corners, finiteList('point', point, `of ${dimension} coordinates`, dimension));
}

function volume(apex: ArrayLike<number>, base: number[][]): number {
  return determinant(base.map((corner) => corner.map((to, axis) => to - apex[axis])));
}

function determinant(rows: number[][]): number {
  if (rows.length === 1) return rows[0][0];
  if (rows.length === 2) return rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0];
  const p = indexOfLargest(rows.map((row) => row[0]));
  const [pivot, ...rest] = rows[p];
  if (pivot === 0) return 0;
  const minor = rows.toSpliced(p, 1).map((row) => rest.map((entry, k) => row[k + 1] - (row[0] / pivot) * entry));
  return (p % 2 ? -pivot : pivot) * determinant(minor);
}

/** Where the first entry of the largest magnitude is. */
export function indexOfLargest(list: readonly number[]): number {
  return list.reduce((best, entry, k) => (Math.abs(entry) > Math.abs(list[best]) ? k : best), 0);
}
