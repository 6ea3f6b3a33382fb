// Interpolation of a function at the domain points of every triangle.
import { interpolationMatrix } from '../../bernstein/dual.ts';
import { coefficientCount, multiIndices } from '../../bernstein/indexing.ts';
import { checkLimit } from '../../core/limits.ts';
import { checkedValues, type ResolvedFunction } from '../../formula/index.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import { applySparse, sparseRows } from './sparse.ts';

const MAX_COEFFICIENTS = 2 ** 28;
/** Triangles whose points go to the function together. */
const BATCH = 64;

/** The B-coefficients of one triangle after another. */
export function tabulate(mesh: Triangulation, f: ResolvedFunction, degree: number): Float64Array {
  const size = coefficientCount(degree);
  const count = mesh.triangles.length / 3;
  checkLimit(count * size, MAX_COEFFICIENTS, 'coefficient', {
    when: 'For this many triangles',
    option: 'degree',
    direction: 'lower',
  });
  const matrix = sparseRows(interpolationMatrix(degree), size);
  const weights = Float64Array.from(multiIndices(degree).flat(), (exponent) => exponent / degree);
  const points = new Float64Array(2 * size * BATCH);
  const values = new Float64Array(size * BATCH);
  const rises = new Float64Array(size);
  const coefficients = new Float64Array(count * size);
  for (let first = 0; first < count; first += BATCH) {
    const taken = Math.min(BATCH, count - first);
    for (let i = 0; i < taken; i++) placePoints(mesh, first + i, weights, points, 2 * size * i);
    checkedValues(f, points, taken * size, values);
    for (let i = 0, at = first * size; i < taken; i++, at += size) {
      // The matrix magnifies rounding more as the degree grows, so it is applied to differences from the first corner's
      // value.
      const base = values[size * i];
      for (let n = 0; n < size; n++) rises[n] = values[size * i + n] - base;
      applySparse(matrix, rises, coefficients, at);
      for (let n = 0; n < size; n++) coefficients[at + n] += base;
    }
  }
  return coefficients;
}

/** A point on an edge comes out the same from both sides, and rounding never takes one out of the mesh's bounds. */
function placePoints(mesh: Triangulation, t: number, weights: Float64Array, points: Float64Array, at: number): void {
  const { xy, triangles, bounds } = mesh;
  for (let axis = 0; axis < 2; axis++) {
    const a = xy[2 * triangles[3 * t] + axis];
    const b = xy[2 * triangles[3 * t + 1] + axis];
    const c = xy[2 * triangles[3 * t + 2] + axis];
    const low = bounds[axis];
    const high = bounds[2 + axis];
    for (let n = 0, to = at + axis; n < weights.length; n += 3, to += 2) {
      const coordinate = weights[n] * a + weights[n + 1] * b + weights[n + 2] * c;
      points[to] = Math.min(Math.max(coordinate, low), high);
    }
  }
}
