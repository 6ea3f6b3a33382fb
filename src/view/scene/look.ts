// Turns settings that say 'auto' into numbers.

import type { Bounds } from '../../core/grid.ts';
import { toDigits } from '../../core/numbers.ts';
import type { Legend } from '../../picture/scale.ts';
import { roundStep } from '../../picture/ticks.ts';
import { roundInterval } from '../../spline/contours/relief.ts';
import { isFigure, type ViewSettings } from '../settings.ts';
import { FIGURE_LEVELS, heightsOf, isFlat, legendOf, roundLevels } from './colour-scale.ts';
import { groundOf } from './ground.ts';
import type { Range, SurfaceSampler } from './surface-sampler.ts';

export interface Look {
  /** Absent for shadings without a colour scale. */
  readonly legend?: Legend;
  /** Between contours; 0 for none. With `levels`, it is their mean gap. */
  readonly interval: number;
  /** The contours' levels in rising order, unless they are all the multiples of the interval. */
  readonly levels?: readonly number[];
  /** The range of heights that automatic contours were chosen for. */
  readonly heights: Range;
  readonly isLit: boolean;
  readonly isSoft: boolean;
  /** Contours are fainter where the ground is far less steep than this, with y stretched as it is drawn. */
  readonly usualSlope: number;
}

/**
 * Automatic exaggeration keeps the surface's height within this share of its width, and its usual slope within this.
 */
const MAX_RELIEF = 0.36;
const MAX_SLOPE = 0.9;

/** How many times longer a unit of value is drawn than the same length on the ground. */
export function exaggerationOf(settings: ViewSettings, sampler?: SurfaceSampler): number {
  if (settings.exaggeration !== 'auto') return settings.exaggeration;
  if (!sampler || isFlat(sampler.ranges.value)) return 1;
  const { value, relief } = sampler.ranges;
  const inUnitsOfX = Math.min((MAX_RELIEF * sampler.extent) / (value[1] - value[0]), MAX_SLOPE / relief);
  return toDigits(inUnitsOfX * groundOf(settings, sampler).unit, 2);
}

/** Up to this many triangles, every patch can be read within a frame. Past it, the range comes from samples. */
const MAX_SCANNED = 20_000;

/** The interval for `contours: true`: that of the function `contours`, or a round one for the range that is shown. */
function intervalOf(settings: ViewSettings, samplers: readonly SurfaceSampler[], [low, high]: Range): number {
  const { shading, colourRange } = settings;
  if (!(high > low)) return 0;
  if (shading === 'error') return roundStep(high - low, 8);
  if (settings.contourLabels || settings.figure) return roundStep(high - low, FIGURE_LEVELS);
  const isWhole = colourRange === 'data' || (typeof colourRange === 'object' && shading !== 'value');
  if (!isWhole || samplers.some(({ mesh }) => mesh.triangles.length > 3 * MAX_SCANNED))
    return roundInterval(high - low);
  return Math.max(...samplers.map(({ contourInterval }) => contourInterval));
}

/** Those listed; or for `contours: true`, those that suit a stepped or logarithmic scale of heights. */
function levelsOf({ contours }: ViewSettings, ofHeights?: Legend): number[] | undefined {
  if (typeof contours === 'object') return [...new Set(contours)].sort((a, b) => a - b);
  if (contours !== true || !ofHeights || !(ofHeights.range[1] > ofHeights.range[0])) return undefined;
  return (
    ofHeights.steps?.slice(1, -1) ?? (ofHeights.isLog ? roundLevels(ofHeights.range, true).slice(1, -1) : undefined)
  );
}

const meanGap = (levels: number[], [low, high]: Range) =>
  levels.length > 1 ? (levels[levels.length - 1] - levels[0]) / (levels.length - 1) : levels.length * (high - low);

/** From a listed level to its farther neighbour. Lines fade where that is only a few pixels. */
export function gapAt(levels: readonly number[], n: number): number {
  return Math.max(levels[n] - (levels[n - 1] ?? -Infinity), (levels[n + 1] ?? Infinity) - levels[n]);
}

export function lookOf(settings: ViewSettings, samplers: readonly SurfaceSampler[], window: Bounds): Look {
  const { shading, colourRange, contours, lighting, mode, figure } = settings;
  if (samplers.length === 0) return { interval: 0, heights: [0, 0], isLit: false, isSoft: false, usualSlope: 0 };
  const shown = samplers.map((sampler) => (colourRange === 'window' && sampler.rangesIn(window)) || sampler.ranges);
  const legend = legendOf(settings, samplers, shown, colourRange === 'robust' || isFigure(settings));
  const ofHeights = shading === 'value' || shading === 'error' ? legend : undefined;
  const heights = ofHeights?.range ?? heightsOf(settings, samplers, shown);
  const levels = levelsOf(settings, ofHeights);
  const interval = () => (contours === true ? intervalOf(settings, samplers, heights) : Number(contours));
  // Light would blur the steps of a scale into each other.
  const isUsuallyLit = mode === '3d' || (shading === 'value' && !legend?.steps);
  return {
    legend,
    levels,
    heights,
    interval: levels ? meanGap(levels, heights) : interval(),
    usualSlope: shown[0].relief,
    isLit: shading === 'hillshade' || (lighting === 'auto' ? isUsuallyLit : lighting !== false),
    isSoft: lighting === 'soft' || (lighting === 'auto' && figure),
  };
}
