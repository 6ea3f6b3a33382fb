// The estimator's arithmetic for one vertex. It runs only as compiled by scripts/simd.mjs, on two vertices at once.
import { solveCubic } from '../../derivatives/cubic-solve.ts';
import { weighSamples, writeWeights } from '../../derivatives/cubic-weights.ts';
import { sumHighMoments, sumLowMoments } from '../../derivatives/moments.ts';
import type { Index } from '../../derivatives/samples.ts';

/** `numbers` comes with the scale and the least pivot, and leaves with the gradient. Returns false if a pivot fails. */
export function fitGradient(
  count: Index,
  numbers: Float64Array,
  samples: Float64Array,
  rises: Float64Array,
  damping: Float64Array,
  moments: Float64Array,
  inverse: Float64Array,
  weights: Float64Array,
): boolean {
  const { 0: scale, 1: minPivot } = numbers;
  weighSamples(samples, count, scale);
  sumLowMoments(samples, count, moments);
  sumHighMoments(samples, count, moments);
  if (!solveCubic(moments, damping, minPivot, inverse)) return false;
  writeWeights(samples, count, scale, inverse, weights);
  let dx = 0;
  let dy = 0;
  for (let i = 0; i < count; i++) {
    dx += weights[2 * i] * rises[i];
    dy += weights[2 * i + 1] * rises[i];
  }
  numbers[0] = dx;
  numbers[1] = dy;
  return true;
}
