import { checkWhole } from '../core/arguments.ts';
import { bernsteinAt } from './basis.ts';
import { dot } from './hyperplane.ts';
import { multiIndices } from './indexing.ts';
import { NODE_ROUNDING, solveSimplex } from './newton-simplex.ts';
import { productError, sumError } from './rounding.ts';

/** The highest degree at which degree^degree is exact. It already magnifies rounding in the values 100,000 times. */
const MAX_DUAL_DEGREE = 13;

const matrices: Float64Array[] = [];

/**
 * The square matrix, row by row, that takes values at the domain points to B-coefficients, on any triangle.
 * It is shared between callers, so it must not be written to.
 */
export function interpolationMatrix(degree: number): Float64Array {
  checkWhole('degree', degree, 0, MAX_DUAL_DEGREE);
  matrices[degree] ??= invertAtDomainPoints(degree);
  return matrices[degree];
}

/**
 * Uses integer barycentric coordinates (i, j, k). They lie exactly on their lines, and the basis takes integer values
 * there, degree^degree times its usual ones.
 */
function invertAtDomainPoints(degree: number): Float64Array {
  const points = multiIndices(degree);
  const scale = degree ** degree;
  const nodes = points.map((point, id) => ({ id, point, value: points.map((_, n) => (n === id ? scale : 0)) }));
  const inverse = solveSimplex(nodes, degree, NODE_ROUNDING);
  // One step of iterative refinement, with the residual in double-double, leaves only the rounding of each entry.
  const bases = points.map((point) => points.map((exponents) => bernsteinAt(exponents, point)));
  const residuals = points.map((_, n) => {
    const column = inverse.map((row) => row[n]);
    return bases.map((basis, id) => residual(nodes[id].value[n], basis, column) / scale);
  });
  return Float64Array.from(inverse.flatMap((row) => row.map((entry, n) => entry + dot(row, residuals[n]))));
}

/** `target` less the dot product of a and b, summed in twice the precision. */
function residual(target: number, a: number[], b: number[]): number {
  let sum = target;
  let low = 0;
  for (let k = 0; k < a.length; k++) {
    low += sumError(sum, -a[k] * b[k]) - productError(a[k], b[k]);
    sum -= a[k] * b[k];
  }
  return sum + low;
}

/**
 * The functionals dual to the Bernstein basis, as the rows of a square matrix: row n weighs a polynomial's values at
 * the domain points to give its coefficient n.
 */
export function dualBasis(degree: number): Float64Array {
  return interpolationMatrix(degree).slice();
}
