import { checkWhole } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkDegree, checkTriangle } from './arguments.ts';
import { coordinatesIn, simplexCorners } from './barycentric.ts';
import { bernsteinAt } from './basis.ts';
import { coefficientIndex, multiIndices } from './indexing.ts';

/** Says that `second[target]` equals the sum of `weights[n] * first[sources[n]]`, where both are B-coefficients. */
export interface SmoothnessCondition {
  /** The order of the derivative that it joins, which is also how many rows from the edge the target lies. */
  readonly order: number;
  readonly target: number;
  readonly sources: Uint32Array;
  readonly weights: Float64Array;
}

/**
 * The conditions for polynomials on two triangles to join with continuous derivatives up to order `smoothness`,
 * lowest order first. The triangles, each `[x0, y0, x1, y1, x2, y2]`, share exactly two corners, in any order.
 * See Lai and Schumaker, "Spline Functions on Triangulations".
 */
export function smoothnessConditions(
  first: ArrayLike<number>,
  second: ArrayLike<number>,
  degree: number,
  smoothness: number,
): SmoothnessCondition[] {
  checkWhole('smoothness', smoothness, 0, checkDegree(degree));
  const near = simplexCorners(checkTriangle(first, 'first'));
  const far = simplexCorners(checkTriangle(second, 'second'));
  const twins = far.map(([x, y]) => near.findIndex((corner) => corner[0] === x && corner[1] === y));
  const shared = twins.filter((twin) => twin >= 0).length;
  if (shared !== 2) {
    throw new TrisplineError(
      'invalid-argument',
      `The triangles must share an edge, that is two corners with equal coordinates, but they share ${shared}.`,
    );
  }
  return conditionsAcross(twins, coordinatesIn(near, far[twins.indexOf(-1)]), degree, smoothness);
}

/** `twins` gives each corner of the second triangle its number in the first, or -1 for its apex. */
export function conditionsAcross(
  twins: number[],
  apexInFirst: Float64Array,
  degree: number,
  smoothness: number,
): SmoothnessCondition[] {
  const apex = twins.indexOf(-1);
  const conditions = multiIndices(degree).flatMap((exponents, target) => {
    const order = exponents[apex];
    if (order > smoothness) return [];
    const [j, k] = [1, 2].map((corner) => exponents[twins.indexOf(corner)] ?? 0);
    const terms = multiIndices(order).filter((step) => bernsteinAt(step, apexInFirst) !== 0);
    const sources = Uint32Array.from(terms, (step) => coefficientIndex(j + step[1], k + step[2]));
    return { order, target, sources, weights: Float64Array.from(terms, (step) => bernsteinAt(step, apexInFirst)) };
  });
  return conditions.sort((a, b) => a.order - b.order);
}
