import { checkWhole } from '../core/arguments.ts';
import { multiIndices } from './indexing.ts';
import { NODE_ROUNDING, solveSimplex } from './newton-simplex.ts';

/** Beyond this, interpolation at evenly spaced points magnifies rounding by many digits. */
export const MAX_DUAL_DEGREE = 20;

const matrices: Float64Array[] = [];

/**
 * The square matrix, row by row, that takes values at the domain points to B-coefficients, on any triangle.
 * It is shared between callers, so it must not be written to.
 */
export function interpolationMatrix(degree: number): Float64Array {
  if (!matrices[checkWhole('degree', degree, 0, MAX_DUAL_DEGREE)]) {
    // Whole-number coordinates lie exactly on their lines. They scale a polynomial by degree^degree.
    const nodes = multiIndices(degree).map((point, id, all) => ({
      id,
      point,
      value: all.map((_, n) => (n === id ? degree ** degree : 0)),
    }));
    matrices[degree] = Float64Array.from(solveSimplex(nodes, degree, NODE_ROUNDING).flat());
  }
  return matrices[degree];
}

/**
 * The functionals dual to the Bernstein basis, as the rows of a square matrix: row n weighs a polynomial's values at
 * the domain points to give its coefficient n.
 */
export function dualBasis(degree: number): Float64Array {
  return interpolationMatrix(degree).slice();
}
