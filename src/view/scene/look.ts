// Turns settings that say 'auto' into numbers.

import type { Bounds } from '../../core/grid.ts';
import { toDigits } from '../../core/numbers.ts';
import type { ColourScale } from '../../picture/colours.ts';
import type { Legend } from '../../picture/legend.ts';
import { roundStep } from '../../picture/ticks.ts';
import { roundInterval } from '../../spline/contours/relief.ts';
import type { Shading, ViewSettings } from '../settings.ts';
import type { Range, SurfaceRanges, SurfaceSampler } from './surface-sampler.ts';

export interface Look {
  /** Absent for shadings without a colour scale. */
  readonly legend?: Legend;
  /** Between contours; 0 for none. */
  readonly interval: number;
  readonly isLit: boolean;
  /** Contours are fainter where the ground is far less steep than this, with y stretched as it is drawn. */
  readonly usualSlope: number;
}

interface Quantity {
  readonly scale: ColourScale;
  range(ranges: SurfaceRanges): Range;
}

const about0 = (size: number): Range => [-size, size];

const QUANTITIES: Partial<Record<Shading, Quantity>> = {
  value: { scale: 'viridis', range: ({ value }) => value },
  slope: { scale: 'magma', range: ({ slope }) => [0, slope] },
  curvature: { scale: 'diverging', range: ({ curvature }) => about0(curvature) },
  error: { scale: 'diverging', range: ({ value }) => about0(Math.max(-value[0], value[1])) },
};

/**
 * Automatic exaggeration keeps the surface's height within this share of its width, and its usual slope within this.
 */
const MAX_RELIEF = 0.36;
const MAX_SLOPE = 0.9;

/** A range that is no wider than the rounding of its ends holds nothing but noise. */
function isFlat([low, high]: Range): boolean {
  return high - low <= 1e-13 * Math.max(-low, high);
}

export function exaggerationOf({ exaggeration }: ViewSettings, sampler?: SurfaceSampler): number {
  if (exaggeration !== 'auto') return exaggeration;
  if (!sampler || isFlat(sampler.ranges.value)) return 1;
  const { value, relief } = sampler.ranges;
  return toDigits(Math.min((MAX_RELIEF * sampler.extent) / (value[1] - value[0]), MAX_SLOPE / relief), 2);
}

function union(ranges: Range[]): Range {
  const range: Range = [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
  return isFlat(range) ? [range[0], range[0]] : range;
}

/** Up to this many triangles, every patch can be read within a frame. Past it, the range comes from samples. */
const MAX_SCANNED = 20_000;

/** The interval for `contours: true`: that of the function `contours`, or a round one for the range that is shown. */
function intervalOf(
  { shading, colourRange }: ViewSettings,
  samplers: readonly SurfaceSampler[],
  [low, high]: Range,
): number {
  if (!(high > low)) return 0;
  if (shading === 'error') return roundStep(high - low, 8);
  const isWhole = colourRange !== 'window' && (typeof colourRange === 'string' || shading !== 'value');
  if (!isWhole || samplers.some(({ mesh }) => mesh.triangles.length > 3 * MAX_SCANNED))
    return roundInterval(high - low);
  return Math.max(...samplers.map(({ contourInterval }) => contourInterval));
}

export function lookOf(settings: ViewSettings, samplers: readonly SurfaceSampler[], window: Bounds): Look {
  const { shading, colours, colourRange, contours, lighting, label, mode } = settings;
  if (samplers.length === 0) return { interval: 0, isLit: false, usualSlope: 0 };
  const shown = samplers.map((sampler) => (colourRange === 'window' && sampler.rangesIn(window)) || sampler.ranges);
  const quantity = QUANTITIES[shading];
  const legend = quantity && {
    scale: colours === 'auto' ? quantity.scale : colours,
    range: typeof colourRange === 'string' ? union(shown.map(quantity.range)) : colourRange,
    label: shading === 'value' ? label : shading,
  };
  const showsHeights = shading === 'value' || shading === 'error';
  const [low, high] = legend && showsHeights ? legend.range : union(shown.map(({ value }) => value));
  return {
    legend,
    interval: contours === true ? intervalOf(settings, samplers, [low, high]) : Number(contours),
    usualSlope: shown[0].relief,
    isLit: shading === 'hillshade' || (lighting === 'auto' ? mode === '3d' || shading === 'value' : lighting),
  };
}
