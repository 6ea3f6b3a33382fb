// How far a surface leaves the range of its data.
import { casteljau } from '../bernstein/casteljau.ts';
import { coefficientCount, coefficientIndex, multiIndices } from '../bernstein/indexing.ts';
import { BLEND_OFFSETS, BLEND_WEIGHTS, blendValue } from './blend.ts';
import { type Patches, patchLength } from './patches.ts';

/**
 * The overshoot allowed, as a share of the data's range. It is a little under a half, since peaks fall between the
 * samples.
 */
export const ALLOWED = 0.46;

/** Samples every piece at evenly spaced points. A height is (value - middle of the range) / range. */
export function probe(patches: Patches, low: number, high: number, fineness = 1) {
  const range = high - low;
  const middle = low + range / 2;
  const { degree, blended, split } = patches;
  const steps = fineness * (split.pieces.length > 1 ? degree : 2 * degree);
  const barycentric = multiIndices(steps).map((index) => index.map((n) => n / steps));
  const c = new Float64Array(patchLength(patches));
  const coefficients = split.pieces.length * coefficientCount(degree);
  const heightsOn = (t: number) => {
    patches.write(t, c);
    const heights: number[] = [];
    for (let at = 0; at < coefficients; at += coefficientCount(degree)) {
      for (const [u, v, w] of barycentric) {
        const value = casteljau(c, at, degree, u, v, w);
        heights.push(((blended ? value + blendValue(c, v, w) : value) - middle) / range);
      }
    }
    return heights;
  };
  const isAllowed = (coefficient: number) => Math.abs(coefficient - middle) <= (0.5 + ALLOWED) * range;
  /** 0 where the coefficients alone show that the overshoot is allowed. */
  const overshoot = (t: number) => {
    patches.write(t, c);
    let isBounded = true;
    for (let n = 0; isBounded && n < coefficients; n++) isBounded = isAllowed(c[n]);
    // A blended cubic's c111 is everywhere a weighted mean of three values, so those bound it.
    for (let k = 0; isBounded && blended && k < 3; k++) {
      isBounded = isAllowed(c[coefficientIndex(1, 1)] + c[BLEND_OFFSETS + k] / c[BLEND_WEIGHTS + k]);
    }
    return isBounded ? 0 : Math.max(...heightsOn(t).map(Math.abs)) - 0.5;
  };
  return { heightsOn, overshoot };
}
