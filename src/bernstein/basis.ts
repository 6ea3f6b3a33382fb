import { checkBarycentric, checkDegree, checkPolynomial, checkTriangle } from './arguments.ts';
import { coefficientIndex, multiIndices } from './indexing.ts';
import { multinomial } from './simplex-indexing.ts';

/** The Bernstein polynomial with these exponents, at barycentric coordinates. */
export function bernsteinAt(exponents: readonly number[], point: ArrayLike<number>): number {
  return exponents.reduce((product, exponent, k) => product * point[k] ** exponent, multinomial(exponents));
}

/** Every Bernstein polynomial of a degree at the barycentric point `[u, v, w]`, in the order of the coefficients. */
export function bernsteinBasis(degree: number, point: ArrayLike<number>): Float64Array {
  const checked = checkBarycentric('point', point, 3);
  return Float64Array.from(multiIndices(checkDegree(degree)), (exponents) => bernsteinAt(exponents, checked));
}

/** The point (i v0 + j v1 + k v2) / degree of each coefficient c_ijk, as flat xy. For degree 0, the centroid. */
export function domainPoints(triangle: ArrayLike<number>, degree: number): Float64Array {
  const t = checkTriangle(triangle);
  const weights = checkDegree(degree) === 0 ? [[1, 1, 1]] : multiIndices(degree);
  const sum = degree || 3;
  return Float64Array.from(
    weights.flatMap(([i, j, k]) => [0, 1].map((a) => (i / sum) * t[a] + (j / sum) * t[2 + a] + (k / sum) * t[4 + a])),
  );
}

export interface ControlNet {
  /** `[x, y, c]` for each coefficient c and its domain point, flat. */
  readonly points: Float64Array;
  /** Three indices of points for each of the degree² faces, wound as the triangle is. */
  readonly triangles: Uint32Array;
}

/** The piecewise linear surface through the coefficients, placed over their domain points. */
export function controlNet(coefficients: ArrayLike<number>, triangle: ArrayLike<number>): ControlNet {
  const [c, degree] = checkPolynomial(coefficients);
  const xy = domainPoints(triangle, degree);
  const faces = multiIndices(degree - 1).flatMap(([i, j, k]) => {
    const [left, right] = [coefficientIndex(j + 1, k), coefficientIndex(j, k + 1)];
    const upright = [coefficientIndex(j, k), left, right];
    return i > 0 ? [...upright, left, coefficientIndex(j + 1, k + 1), right] : upright;
  });
  return {
    points: Float64Array.from([...c].flatMap((height, n) => [xy[2 * n], xy[2 * n + 1], height])),
    triangles: Uint32Array.from(faces),
  };
}
