// The estimator's arithmetic for one vertex. It runs only as compiled by scripts/simd.mjs, on two vertices at once.
import { solveCubic } from '../../derivatives/cubic-solve.ts';
import { weighSamples, writeWeights } from '../../derivatives/cubic-weights.ts';
import { sumHighMoments, sumLowMoments } from '../../derivatives/moments.ts';
import type { Index } from '../../derivatives/samples.ts';

/** `numbers` has the scale and the least pivot. Returns false if a pivot fails. */
export function invert(
  count: Index,
  numbers: Float64Array,
  samples: Float64Array,
  damping: Float64Array,
  moments: Float64Array,
  inverse: Float64Array,
): boolean {
  weighSamples(samples, count, numbers[0]);
  sumLowMoments(samples, count, moments);
  sumHighMoments(samples, count, moments);
  return solveCubic(moments, damping, numbers[1], inverse);
}

/** `numbers` comes with the scale, and leaves with the gradient. */
export function sumGradient(
  count: Index,
  numbers: Float64Array,
  samples: Float64Array,
  rises: Float64Array,
  inverse: Float64Array,
  weights: Float64Array,
): void {
  writeWeights(samples, count, numbers[0], inverse, weights);
  let dx = 0;
  let dy = 0;
  for (let i = 0; i < count; i++) {
    dx += weights[2 * i] * rises[i];
    dy += weights[2 * i + 1] * rises[i];
  }
  numbers[0] = dx;
  numbers[1] = dy;
}
