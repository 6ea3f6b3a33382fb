// The scene's numbers that depend on the size of the values. The shaders measure values in the surface's own range,
// so that squares and products stay within f32 whatever the user's units.
import * as d from 'typegpu/data';
import { clamp } from '../../core/numbers.ts';
import { breaksOf } from '../../picture/scale.ts';
import type { Frame } from '../scene/frame.ts';
import { gapAt, type Look } from '../scene/look.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { asTwoFloats, LISTS } from './schemas.ts';

/** Keeps a factor within f32. One this large already saturates whatever it scales. */
const bounded = (factor: number) => clamp(factor, -1e30, 1e30);
const powerOfTwoAbove = (size: number) => 2 ** clamp(Math.ceil(Math.log2(size)), -120, 120);

/** The low end of the colour scale, and the scale's share of one unit. A range of no width takes the middle colour. */
function colourRange({ legend }: Look): [low: number, perRange: number] {
  const [low, high] = legend?.range ?? [0, 1];
  if (high > low) return [low, 1 / (high - low)];
  const half = 1e3 * Math.abs(low) || 1;
  return [low - half * (257 / 256), 0.5 / half];
}

/**
 * A heavy contour's level near the camera, and the interval, each as two f32s. Their high parts are multiples of one
 * power of two, so that f32 computes level + n * interval exactly.
 */
function multiples({ projection: { camera }, look: { interval } }: Frame, sampler: SurfaceSampler) {
  const quantum = powerOfTwoAbove(sampler.magnitude || 1) * 2 ** -22;
  const split = (value: number) => {
    const high = Math.fround(quantum * Math.round(value / quantum));
    return d.vec2f(high, value - high);
  };
  const major = 5 * interval;
  const middle = sampler.value(camera.x, camera.y);
  const origin = major && major * Math.round((Number.isNaN(middle) ? sampler.ranges.value[0] : middle) / major);
  return { contour: split(origin), interval: split(Math.min(interval, 1e37)) };
}

/** 0 for an even scale, and for a range so narrow that f32's logarithm would be the larger error. */
export function logGrowthOf({ legend }: Look): number {
  const growth = legend?.isLog ? legend.range[1] / legend.range[0] - 1 : 0;
  return growth > 1e-3 ? bounded(growth) : 0;
}

/** The words of `Lists`, if the look has any. */
export function listsOf({ legend, levels = [], interval }: Look): Float32Array<ArrayBuffer> | undefined {
  const breaks = legend ? breaksOf(legend) : [];
  if (levels.length + breaks.length === 0) return undefined;
  const words = new Float32Array(LISTS.breaks + breaks.length);
  levels.forEach((level, n) => {
    const { x, y } = asTwoFloats(clamp(level, -3e38, 3e38));
    words.set([x, y, Math.min(gapAt(levels, n) / (interval || 1), 1e12)], LISTS.levels + 4 * n);
  });
  words.set(breaks, LISTS.breaks);
  return words;
}

export function valueUniforms(frame: Frame, sampler: SurfaceSampler) {
  const { settings, projection, look } = frame;
  const { camera, scale } = projection;
  const [least, most] = sampler.ranges.value;
  const unit = powerOfTwoAbove(Math.max(most - least, 1e-9 * sampler.magnitude) || 1);
  const [low, perRange] = colourRange(look);
  const order = settings.shading === 'curvature' ? 2 : 1;
  const perDerivative = (axis: number) => bounded(unit * perRange * scale[axis] ** order);
  return {
    ...multiples(frame, sampler),
    levelCount: look.levels?.length ?? 0,
    breakCount: look.legend ? breaksOf(look.legend).length : 0,
    logGrowth: logGrowthOf(look),
    perValue: 1 / unit,
    rounding: sampler.rounding / unit,
    faint: sampler.faintness(look.interval) / unit,
    height: asTwoFloats(camera.z),
    heightScale: bounded(unit * scale[2]),
    low: asTwoFloats(clamp(low, -3e38, 3e38)),
    perRange: bounded(unit * perRange),
    lowShare: bounded(low * perRange),
    perDerivative: d.vec2f(perDerivative(0), perDerivative(1)),
    perUsualSlope: look.usualSlope && bounded((unit * scale[0]) / look.usualSlope),
    perInterval: look.interval && bounded(unit / look.interval),
  };
}
