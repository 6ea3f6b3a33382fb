// The two loops on either side of a cubic fit's solve. Like moments.ts and cubic-solve.ts, this file is also compiled
// by scripts/simd.mjs, so it keeps to the syntax that that takes.
import { type Index, SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './samples.ts';

/** Scales the samples' offsets, and gives each its weight in the fit. */
export function weighSamples(samples: Float64Array, count: Index, scale: number): void {
  for (let at = 0; at < 3 * count; at += 3) {
    const x = samples[at + SAMPLE_X] * scale;
    const y = samples[at + SAMPLE_Y] * scale;
    // The weight is about 1 / r² near the centre, so that near points count by their slopes, and 1 / r⁶ far from it.
    const square = x * x + y * y;
    const fade = (square + 0.3) * (square + 0.3);
    samples[at + SAMPLE_X] = x;
    samples[at + SAMPLE_Y] = y;
    samples[at + SAMPLE_WEIGHT] = 1 / ((square + 1e-4) * fade * fade);
  }
}

/** Writes what each sample's rise from the centre adds to [dx, dy]. */
export function writeWeights(
  samples: Float64Array,
  count: Index,
  scale: number,
  inverse: Float64Array,
  weights: Float64Array,
): void {
  // Two cubics, a for dx and b for dy.
  const { 0: ax, 1: ay, 2: axx, 3: axy, 4: ayy, 5: axxx, 6: axxy, 7: axyy, 8: ayyy } = inverse;
  const { 9: bx, 10: by, 11: bxx, 12: bxy, 13: byy, 14: bxxx, 15: bxxy, 16: bxyy, 17: byyy } = inverse;
  for (let i = 0; i < count; i++) {
    const x = samples[3 * i + SAMPLE_X];
    const y = samples[3 * i + SAMPLE_Y];
    const weight = samples[3 * i + SAMPLE_WEIGHT];
    const a = x * (ax + x * (axx + x * axxx + y * axxy) + y * axy) + y * (ay + y * (ayy + y * ayyy + x * axyy));
    const b = x * (bx + x * (bxx + x * bxxx + y * bxxy) + y * bxy) + y * (by + y * (byy + y * byyy + x * bxyy));
    weights[2 * i] = a * weight * scale;
    weights[2 * i + 1] = b * weight * scale;
  }
}
