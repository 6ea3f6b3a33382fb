// Blossoming: de Casteljau steps at one point give a value, steps along vectors give derivatives, and steps at the
// corners of another triangle give the coefficients on it.
import { countRecords } from '../core/arguments.ts';
import { checkBarycentric, checkPolynomial, checkTriangle, finiteList } from './arguments.ts';
import { directionIn, simplexCorners } from './barycentric.ts';
import { casteljau, casteljauStep } from './casteljau.ts';
import { coefficientCount, coefficientIndex } from './indexing.ts';
import { raisedIndex, simplexIndices } from './simplex-indexing.ts';

function stepped(c: Float64Array, degree: number, point: Float64Array): Float64Array {
  const out = new Float64Array(coefficientCount(degree - 1));
  casteljauStep(c, 0, degree, point[0], point[1], point[2], out);
  return out;
}

/** The value at a barycentric point: `[1 - t, t]` on an interval, `[u, v, w]` on a triangle, and so on. */
export function deCasteljau(coefficients: ArrayLike<number>, point: ArrayLike<number>): number {
  const at = checkBarycentric('point', point);
  const [c, degree] = checkPolynomial(coefficients, at.length);
  if (at.length === 3) return casteljau(c, 0, degree, at[0], at[1], at[2]);
  for (let lower = degree - 1; lower >= 0; lower--) {
    for (const [n, exponents] of simplexIndices(at.length, lower).entries()) {
      c[n] = at.reduce((sum, weight, corner) => sum + weight * c[raisedIndex(exponents, corner)], 0);
    }
  }
  return c[0];
}

/**
 * The B-coefficients of the derivative along each vector of `directions`, `[dx0, dy0, dx1, dy1, ...]`, in turn.
 * Each lowers the degree by one, down to 0. The vectors are not normalised.
 */
export function directionalDerivative(
  coefficients: ArrayLike<number>,
  triangle: ArrayLike<number>,
  directions: ArrayLike<number>,
): Float64Array {
  let [c, degree] = checkPolynomial(coefficients);
  const corners = simplexCorners(checkTriangle(triangle));
  const layout = '[dx0, dy0, dx1, dy1, ...]';
  const order = countRecords('directions', directions, 2, layout);
  if (order === 0) return c;
  const vectors = finiteList('directions', directions, layout);
  if (order > degree) return new Float64Array(1);
  for (let n = 0; n < order; n++, degree--) {
    const direction = directionIn(corners, vectors.subarray(2 * n, 2 * n + 2));
    c = stepped(c, degree, direction).map((difference) => degree * difference);
  }
  return c;
}

/**
 * The same polynomial's B-coefficients on another triangle, inside this one or not. `corners` holds the barycentric
 * coordinates of its corners: `[u0, v0, w0, u1, v1, w1, u2, v2, w2]`.
 */
export function reparametrize(coefficients: ArrayLike<number>, corners: ArrayLike<number>): Float64Array {
  const [c, degree] = checkPolynomial(coefficients);
  const flat = finiteList('corners', corners, '[u0, v0, w0, u1, v1, w1, u2, v2, w2]', 9);
  const [p, q, r] = [0, 1, 2].map((n) => checkBarycentric(`Corner ${n}`, flat.subarray(3 * n, 3 * n + 3)));
  const out = new Float64Array(c.length);
  // The new c_ijk is what remains after i steps at p, j at q and k at r.
  for (let k = 0; k <= degree; k++) {
    const work = c.slice(0, coefficientCount(degree - k));
    for (let j = 0, i = degree - k; i >= 0; j++, i--) {
      out[coefficientIndex(j, k)] = casteljau(work, 0, i, p[0], p[1], p[2]);
      casteljauStep(work, 0, i, q[0], q[1], q[2], work);
    }
    casteljauStep(c, 0, degree - k, r[0], r[1], r[2], c);
  }
  return out;
}

/** Splits at a barycentric point p, and returns the B-coefficients on (p, v1, v2), (v0, p, v2) and (v0, v1, p). */
export function subdivide(
  coefficients: ArrayLike<number>,
  point: ArrayLike<number>,
): [Float64Array, Float64Array, Float64Array] {
  const p = checkBarycentric('point', point, 3);
  const piece = (corner: number) =>
    reparametrize(coefficients, [1, 0, 0, 0, 1, 0, 0, 0, 1].toSpliced(3 * corner, 3, ...p));
  return [piece(0), piece(1), piece(2)];
}
