import { checkWhole } from '../core/arguments.ts';
import { checkDegree, checkPolynomial, MAX_DEGREE } from './arguments.ts';
import { coefficientCount, coefficientIndex, multiIndices } from './indexing.ts';
import { multinomial } from './simplex-indexing.ts';

/** The B-coefficients of the product of two polynomials on the same triangle. Their degrees add. */
export function multiply(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  const [a, degreeA] = checkPolynomial(first);
  const [b, degreeB] = checkPolynomial(second);
  const degree = checkDegree(degreeA + degreeB);
  // With the multinomial factors taken in, the product is a convolution.
  const termsB = multiIndices(degreeB).map((index, n) => [index[1], index[2], multinomial(index) * b[n]]);
  const sums = new Float64Array(coefficientCount(degree));
  for (const [n, index] of multiIndices(degreeA).entries()) {
    const termA = multinomial(index) * a[n];
    for (const [j, k, termB] of termsB) sums[coefficientIndex(index[1] + j, index[2] + k)] += termA * termB;
  }
  return Float64Array.from(multiIndices(degree), (index, n) => sums[n] / multinomial(index));
}

/** The same polynomial's B-coefficients in a degree that is higher by `steps`. */
export function elevateDegree(coefficients: ArrayLike<number>, steps = 1): Float64Array {
  const one = new Float64Array(coefficientCount(checkWhole('steps', steps, 0, MAX_DEGREE))).fill(1);
  return multiply(coefficients, one);
}
