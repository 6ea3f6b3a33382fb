// A rational patch is contoured through the cubics that interpolate it on ever smaller cells.
import { multiIndices } from '../../bernstein/indexing.ts';
import { BLEND_OFFSETS, BLEND_WEIGHTS } from '../../patches/blend.ts';
import type { Evaluator } from '../evaluator.ts';
import type { Cell } from './cell.ts';

/**
 * On a cell of the fan that has been halved n times, |cubic - patch| <= BLEND_ERROR × `blendBound` / 2^n. The blend is
 * homogeneous of degree 2 at each corner, so the cells there repeat one error on every scale. The constant is
 * empirical: the largest ratio sampled is under 1.32.
 */
export const BLEND_ERROR = 1.5;
const MAX_FAN = 60;

const NODES = multiIndices(3);
const CENTRE = 4;

/** A bound on the size of a patch's rational term. */
export function blendBound(c: Float64Array): number {
  let bound = 0;
  for (let k = 0; k < 3; k++) {
    const own = c[BLEND_WEIGHTS + k];
    const other = Math.min(c[BLEND_WEIGHTS + ((k + 1) % 3)], c[BLEND_WEIGHTS + ((k + 2) % 3)]);
    // 6 u v w is at most 2 / 9. The second bound, from the AM-GM inequality, is tighter for a small weight.
    bound += Math.abs(c[BLEND_OFFSETS + k]) * Math.min(2 / 9 / own, 0.266 / Math.sqrt(own * other));
  }
  return bound;
}

/**
 * In a needle, the short side has a small weight, and its term matters only in a thin layer along it. A fan of cells,
 * each half as high as the last, closes in on that side until the layer fills one.
 */
export function blendFan(c: Float64Array): { side: number; halvings: number } {
  const weights = [c[BLEND_WEIGHTS], c[BLEND_WEIGHTS + 1], c[BLEND_WEIGHTS + 2]];
  const least = Math.min(...weights);
  const halvings = Math.min(Math.ceil(Math.log2(Math.max(...weights) / least) / 2), MAX_FAN);
  return { side: weights.indexOf(least), halvings };
}

/** Overwrites all but the corners with the cubic through the spline's heights at the cell's domain points. */
export function fitCubic({ heights, corners, sideIndices }: Cell, evaluator: Evaluator, level: number): void {
  const heightAt = (n: number) => {
    const [i, j, k] = NODES[n];
    const v = (i * corners[0] + j * corners[2] + k * corners[4]) / 3;
    return evaluator.value(v, (i * corners[1] + j * corners[3] + k * corners[5]) / 3) - level;
  };
  let others = 0;
  for (let at = 0; at < sideIndices.length; at += 4) {
    const start = heights[sideIndices[at]];
    const near = heightAt(sideIndices[at + 1]);
    const far = heightAt(sideIndices[at + 2]);
    const end = heights[sideIndices[at + 3]];
    heights[sideIndices[at + 1]] = (-5 * start + 18 * near - 9 * far + 2 * end) / 6;
    heights[sideIndices[at + 2]] = (-5 * end + 18 * far - 9 * near + 2 * start) / 6;
    others += start + 3 * (heights[sideIndices[at + 1]] + heights[sideIndices[at + 2]]);
  }
  heights[CENTRE] = (27 * heightAt(CENTRE) - others) / 6;
}
