import { memo } from '../../core/memo.ts';
import { distanceBetween } from '../../mesh/triangulation.ts';
import type { PlaceSplit } from '../../patches/patches.ts';
import { CENTRE_V, CENTRE_W } from '../../patches/split.ts';
import type { EdgeRule } from '../element.ts';

/** Writes the barycentric coordinates of a centre of the triangle of vertices a, b and c. */
export type Centre = (xy: Float64Array, a: number, b: number, c: number, weights: Float64Array) => void;

export const centroid: Centre = (_xy, _a, _b, _c, weights) => {
  weights[0] = weights[1] = weights[2] = 1 / 3;
};

/** A triangle is a needle when its longest edge is more than this many times its shortest. */
export const NEEDLE = 16;

/** From the squares of the edges. Half their sum stands for the longest one's, which it equals in a needle. */
const shortSquare = (a: number, b: number, c: number) => (a + b + c) / (2 * NEEDLE * NEEDLE);

export function isNeedle(a: number, b: number, c: number): boolean {
  const short = shortSquare(a, b, c);
  return a < short || b < short || c < short;
}

/**
 * The centroid, except in a needle, where it stays within a few lengths of the short edge. A step in the data along
 * that edge would otherwise be carried all the way to the centroid, and grow with the distance.
 */
export const needleCentre: Centre = (xy, a, b, c, weights) => {
  const oppositeA = (xy[2 * b] - xy[2 * c]) ** 2 + (xy[2 * b + 1] - xy[2 * c + 1]) ** 2;
  const oppositeB = (xy[2 * c] - xy[2 * a]) ** 2 + (xy[2 * c + 1] - xy[2 * a + 1]) ** 2;
  const oppositeC = (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
  if (!isNeedle(oppositeA, oppositeB, oppositeC)) return centroid(xy, a, b, c, weights);
  const short = shortSquare(oppositeA, oppositeB, oppositeC);
  const u = oppositeA < short ? Math.sqrt(oppositeA / short) : 1;
  const v = oppositeB < short ? Math.sqrt(oppositeB / short) : 1;
  const w = oppositeC < short ? Math.sqrt(oppositeC / short) : 1;
  const scale = 1 / (u + v + w);
  weights[0] = u * scale;
  weights[1] = v * scale;
  weights[2] = w * scale;
};

/**
 * The centroid for exact or given derivatives, as in the textbooks; a centre that bounds overshoot for estimated ones.
 */
export function centreFor(edgeRule: EdgeRule): Centre {
  return edgeRule === 'neighbour' ? needleCentre : edgeRule === 'incentre' ? incentre : centroid;
}

/**
 * Returns, for a centre, the `PlaceSplit` that moves point 3 of a split to it; `placeOthers` then moves the rest. One
 * centre always gives the same function, so callers can compare them to reuse work.
 */
export function splitsAround(placeOthers?: (weights: Float64Array, points: Float64Array) => void) {
  const weights = new Float64Array(3);
  return memo((centre: Centre): PlaceSplit | undefined => {
    if (centre === centroid) return undefined;
    return ({ xy, triangles }, t, points) => {
      centre(xy, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], weights);
      points[CENTRE_V] = weights[1];
      points[CENTRE_W] = weights[2];
      placeOthers?.(weights, points);
    };
  });
}

/** The centre of the inscribed circle. The segment between two neighbours' incentres crosses their common edge. */
export const incentre: Centre = (xy, a, b, c, weights) => {
  const u = distanceBetween(xy, b, c);
  const v = distanceBetween(xy, c, a);
  const w = distanceBetween(xy, a, b);
  const scale = 1 / (u + v + w);
  weights[0] = u * scale;
  weights[1] = v * scale;
  weights[2] = w * scale;
};
