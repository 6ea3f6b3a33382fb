import * as d from 'typegpu/data';
import type { Patches } from '../../patches/patches.ts';

/** The range that values are clamped to, rounded inward to finite f32s. */
export function floatRange({ range: [min, max] = [-Infinity, Infinity] }: Patches): d.v2f {
  return d.vec2f(-floatBelow(-min), floatBelow(max));
}

function floatBelow(bound: number): number {
  const nearest = Math.fround(Math.min(bound, 3e38));
  return nearest <= bound ? nearest : Math.fround(nearest - 0.75 * 2 ** -23 * Math.abs(nearest));
}
