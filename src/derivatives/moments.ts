// The entries of a cubic fit's normal equations: weighted sums mPQ of x^P y^Q over the samples, for degrees 2 to 6.
// They are written out, and in two passes, so that the sums stay in registers.

import { type Index, SAMPLE_WEIGHT, SAMPLE_X, SAMPLE_Y } from './samples.ts';

export const MOMENT_COUNT = 25;

/** Degrees 2 to 4. */
export function sumLowMoments(samples: Float64Array, count: Index, moments: Float64Array): void {
  let m20 = 0;
  let m11 = 0;
  let m02 = 0;
  let m30 = 0;
  let m21 = 0;
  let m12 = 0;
  let m03 = 0;
  let m40 = 0;
  let m31 = 0;
  let m22 = 0;
  let m13 = 0;
  let m04 = 0;
  for (let at = 0; at < 3 * count; at += 3) {
    const x = samples[at + SAMPLE_X];
    const y = samples[at + SAMPLE_Y];
    const wxx = samples[at + SAMPLE_WEIGHT] * x * x;
    const wxy = samples[at + SAMPLE_WEIGHT] * x * y;
    const wyy = samples[at + SAMPLE_WEIGHT] * y * y;
    m20 += wxx;
    m11 += wxy;
    m02 += wyy;
    m30 += wxx * x;
    m21 += wxx * y;
    m12 += wxy * y;
    m03 += wyy * y;
    m40 += wxx * (x * x);
    m31 += wxx * (x * y);
    m22 += wxx * (y * y);
    m13 += wxy * (y * y);
    m04 += wyy * (y * y);
  }
  moments[0] = m20;
  moments[1] = m11;
  moments[2] = m02;
  moments[3] = m30;
  moments[4] = m21;
  moments[5] = m12;
  moments[6] = m03;
  moments[7] = m40;
  moments[8] = m31;
  moments[9] = m22;
  moments[10] = m13;
  moments[11] = m04;
}

/** Degrees 5 and 6. */
export function sumHighMoments(samples: Float64Array, count: Index, moments: Float64Array): void {
  let m50 = 0;
  let m41 = 0;
  let m32 = 0;
  let m23 = 0;
  let m14 = 0;
  let m05 = 0;
  let m60 = 0;
  let m51 = 0;
  let m42 = 0;
  let m33 = 0;
  let m24 = 0;
  let m15 = 0;
  let m06 = 0;
  for (let at = 0; at < 3 * count; at += 3) {
    const x = samples[at + SAMPLE_X];
    const y = samples[at + SAMPLE_Y];
    const xx = x * x;
    const xy = x * y;
    const yy = y * y;
    const wxxx = samples[at + SAMPLE_WEIGHT] * x * xx;
    const wxxy = samples[at + SAMPLE_WEIGHT] * y * xx;
    const wxyy = samples[at + SAMPLE_WEIGHT] * x * yy;
    const wyyy = samples[at + SAMPLE_WEIGHT] * y * yy;
    m50 += wxxx * xx;
    m41 += wxxx * xy;
    m32 += wxxx * yy;
    m23 += wxxy * yy;
    m14 += wxyy * yy;
    m05 += wyyy * yy;
    m60 += wxxx * (xx * x);
    m51 += wxxx * (xx * y);
    m42 += wxxx * (xy * y);
    m33 += wxxx * (yy * y);
    m24 += wxxy * (yy * y);
    m15 += wxyy * (yy * y);
    m06 += wyyy * (yy * y);
  }
  moments[12] = m50;
  moments[13] = m41;
  moments[14] = m32;
  moments[15] = m23;
  moments[16] = m14;
  moments[17] = m05;
  moments[18] = m60;
  moments[19] = m51;
  moments[20] = m42;
  moments[21] = m33;
  moments[22] = m24;
  moments[23] = m15;
  moments[24] = m06;
}
