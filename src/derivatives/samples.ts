// The points of a local fit, as offsets from its centre, one after another in an array.

/** The fields of a sample, and its length. The rise is its value minus the centre's; `CubicFit` stores none. */
export const SAMPLE_X = 0;
export const SAMPLE_Y = 1;
export const SAMPLE_WEIGHT = 2;
export const SAMPLE_RISE = 3;
export const SAMPLE = 4;

/** A whole number that counts or picks items. scripts/simd.mjs tells it from other numbers by this name. */
export type Index = number;
