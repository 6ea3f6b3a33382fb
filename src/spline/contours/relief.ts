// The range of a surface, and the default interval between contours that follows from it.
import { toDigits } from '../../core/numbers.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import { ACCURACY, extremesOf } from './extremes.ts';
import { roundingOf, valueBoundsOf } from './value-bounds.ts';

const MOST_LEVELS = 20;
/** Defaults follow the data's range while the surface's is at most this many times as wide. */
const MILD_OVERSHOOT = 2;

export interface Relief {
  /** Bounds on the surface. */
  readonly low: number;
  readonly high: number;
  /** The range to scale defaults by. */
  readonly span: number;
  readonly rounding: number;
  /** A round number that gives 8 to 20 levels, unless the surface is constant. */
  readonly interval?: number;
}

export function reliefOf(mesh: Triangulation, patches: Patches, values = valueBoundsOf(mesh, patches)): Relief {
  const rounding = roundingOf(values.low, values.high);
  const ofData = values.ofVertices[1] - values.ofVertices[0];
  const within = (low: number, high: number): Relief => {
    const span = high - low <= MILD_OVERSHOOT * ofData ? ofData : high - low;
    if (span <= 4 * rounding) return { low, high, span, rounding };
    // A level at the very top has no line, or one too faint to be kept.
    const top = high - rounding - 2 * ACCURACY * span;
    const levelsBy = (step: number) => Math.ceil(top / step) - Math.ceil(low / step);
    let interval = roundInterval(span);
    while (levelsBy(interval) > MOST_LEVELS) interval = roundInterval(1.5 * MOST_LEVELS * interval);
    return { low, high, span, rounding, interval };
  };
  // The coefficients mostly enclose the surface closely enough to change nothing.
  const loose = within(values.low, values.high);
  const isSettled = loose.span === ofData && (!loose.interval || loose.interval === roundInterval(ofData));
  return isSettled ? loose : within(...extremesOf(mesh, patches, values));
}

/** The least of 1, 2 or 5 times a power of ten that cuts a span into at most 20 parts, and so into more than 8. */
export function roundInterval(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span / MOST_LEVELS));
  return toDigits(power * ([1, 2, 5].find((step) => MOST_LEVELS * step * power >= span) ?? 10), 1);
}
