// The legend that the settings ask for: its colours, its range and its steps.
import { TrisplineError } from '../../core/errors.ts';
import { memo } from '../../core/memo.ts';
import type { ColourScale } from '../../picture/colours.ts';
import { type Legend, stopValues } from '../../picture/scale.ts';
import { logValues, multiplesAround, roundStep } from '../../picture/ticks.ts';
import { MAX_LEVELS, type Shading, type ViewSettings } from '../settings.ts';
import type { Range, SurfaceRanges, SurfaceSampler } from './surface-sampler.ts';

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

/** About this many contours or steps can be told apart and labelled. */
export const FIGURE_LEVELS = 12;
/** The share of the vertices at each end that a robust range may leave out. */
const TAIL = 0.01;
const MILD_OVERSHOOT = 0.08;
/** Percentiles are taken from at most about this many vertices. */
const MAX_SORTED = 50_000;
/** A logarithmic scale of something that falls to zero starts at this share of its top. */
const LOG_FLOOR = 1e-3;

/** A range that is no wider than the rounding of its ends holds nothing but noise. */
export function isFlat([low, high]: Range): boolean {
  return high - low <= 1e-13 * Math.max(-low, high);
}

export function union(ranges: Range[]): Range {
  const range: Range = [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
  return isFlat(range) ? [range[0], range[0]] : range;
}

/** The vertices' heights in rising order; of a large mesh, an even sample of them with the two extremes. */
const sortedHeights = memo(({ heights }: SurfaceSampler) => {
  const stride = Math.ceil(heights.length / MAX_SORTED);
  const sorted = heights.filter((height, v) => v % stride === 0 && !Number.isNaN(height)).sort();
  for (const height of heights) {
    if (height < sorted[0]) sorted[0] = height;
    if (height > sorted[sorted.length - 1]) sorted[sorted.length - 1] = height;
  }
  return sorted;
});

/**
 * The range of the data, rounded outward, less any end that lies far past the nearest percentile. With few points, "far" is farther,
 * since the gap to the next value is then wide by chance. It follows the surface a little past the data, but not past zero.
 */
function withoutOutliers(sorted: Float64Array, [bottom, top]: Range = [-Infinity, Infinity]): Range {
  const [count, tail] = [sorted.length, Math.ceil(TAIL * sorted.length)];
  const [least, low, high, most] = [0, tail, count - 1 - tail, count - 1].map((n) => sorted[n]);
  if (!(high > low) || isFlat([low, high])) return [least, most];
  const fence = (high - low) * Math.max(0.15, 12 / count);
  const follow = (datum: number, surface: number) =>
    Math.abs(surface - datum) < MILD_OVERSHOOT * (high - low) && surface * datum > 0 ? surface : datum;
  const [from, to] = [
    low - least > fence ? low : follow(least, bottom),
    most - high > fence ? high : follow(most, top),
  ];
  const round = multiplesAround(from, to, roundStep(to - from, 40));
  return [round[0], round[round.length - 1]];
}

/** The range of values for `'robust'` and for a logarithmic scale, neither of which follows a wild overshoot. */
const dataRanges = memo((sampler: SurfaceSampler) => {
  const [low, high] = sampler.ranges.value;
  const sorted = sortedHeights(sampler);
  const positive = sorted.subarray(sorted.findLastIndex((height) => height <= 0) + 1);
  // A few vertices, such as a function's at the corners, may say little about the values between them.
  const isSparse = high - low > 2 * (sorted[sorted.length - 1] - sorted[0]);
  const least = low > 0 ? low : isSparse || positive.length === 0 ? LOG_FLOOR * high : positive[0];
  const log: Range = [least < high ? least : LOG_FLOOR * high, high];
  if (isSparse || positive.length < 2)
    return { log, robustLog: log, robust: isSparse ? ([low, high] as const) : withoutOutliers(sorted, [low, high]) };
  const [from, to] = withoutOutliers(positive.map(Math.log10));
  const robustLog: Range = to > from ? [Number((10 ** from).toPrecision(12)), Number((10 ** to).toPrecision(12))] : log;
  return { log, robustLog, robust: withoutOutliers(sorted, [low, high]) };
});

/** The heights that are shown, on an even scale. */
export function heightsOf({ colourRange }: ViewSettings, samplers: readonly SurfaceSampler[], shown: SurfaceRanges[]) {
  if (colourRange === 'robust') return union(samplers.map((sampler) => dataRanges(sampler).robust));
  return union(shown.map(({ value }) => value));
}

/** The range that the user gave, as such or by the values of stops. */
function givenRange({ colourRange, colours }: ViewSettings): Range | undefined {
  if (typeof colourRange !== 'string') return colourRange;
  const values = typeof colours === 'string' ? [] : stopValues(colours);
  return values.length > 0 ? [values[0], values[values.length - 1]] : undefined;
}

function foundRange(
  settings: ViewSettings,
  quantity: Quantity,
  samplers: readonly SurfaceSampler[],
  shown: SurfaceRanges[],
): Range {
  const { shading, colourRange, colourScale } = settings;
  const [low, high] = shading === 'value' ? heightsOf(settings, samplers, shown) : union(shown.map(quantity.range));
  if (colourScale !== 'log') return [low, high];
  if (shading !== 'value' || (colourRange === 'window' && high > 0)) return [low > 0 ? low : LOG_FLOOR * high, high];
  const positive = samplers.filter(({ ranges }) => ranges.value[1] > 0);
  return union(positive.map((sampler) => dataRanges(sampler)[colourRange === 'robust' ? 'robustLog' : 'log']));
}

/** Refuses a logarithmic scale that would have no numbers above zero to stand on. */
export function checkLogScale(settings: ViewSettings, samplers: readonly SurfaceSampler[]): void {
  const { colourScale, colourSteps, colours, shading } = settings;
  if (colourScale !== 'log' || !QUANTITIES[shading]) return;
  const given = givenRange(settings);
  const listed = [
    given ?? [],
    typeof colourSteps === 'object' ? colourSteps : [],
    typeof colours === 'object' ? stopValues(colours) : [],
  ];
  const least = Math.min(...listed.flat());
  const problem =
    (least <= 0 && `its range, stops and steps cannot hold ${least}`) ||
    (!given && (shading === 'curvature' || shading === 'error') && `the ${shading} has both signs`) ||
    (!given && shading === 'value' && samplers[0]?.ranges.value[1] <= 0 && 'the surface has none');
  if (problem)
    throw new TrisplineError('invalid-argument', `A logarithmic scale is of values above zero, and ${problem}.`);
}

/** Round levels, of which the first and last enclose a range. */
export function roundLevels([low, high]: Range, isLog?: boolean): number[] {
  const even = () => multiplesAround(low, high, roundStep(high - low, FIGURE_LEVELS));
  return (isLog ? (logValues(low, high, FIGURE_LEVELS) ?? even()) : even()).filter((level) => !isLog || level > 0);
}

/** The ends of the steps. A range that was not given grows to a whole step, and to hold all that are listed. */
function stepsOf(settings: ViewSettings, [low, high]: Range, isLog: boolean): number[] | undefined {
  const { colourSteps, contours, shading } = settings;
  if (colourSteps === false || !(high > low)) return undefined;
  if (typeof colourSteps === 'number') {
    const at = (share: number) => (isLog ? low * (high / low) ** share : low + share * (high - low));
    return [
      low,
      ...Array.from({ length: colourSteps - 1 }, (_, n) => Number(at((n + 1) / colourSteps).toPrecision(14))),
      high,
    ];
  }
  const levels = shading === 'value' || shading === 'error' ? contours : false;
  let breaks: readonly number[];
  if (colourSteps !== true) breaks = colourSteps;
  else if (typeof levels === 'object') breaks = levels;
  else if (typeof levels !== 'number') breaks = roundLevels([low, high], isLog);
  else breaks = multiplesAround(low, high, levels * Math.ceil((high - low) / levels / (MAX_LEVELS - 2)));
  const isGiven = givenRange(settings) !== undefined;
  const kept = breaks.filter((edge) => (isGiven ? edge > low && edge < high : !isLog || edge > 0));
  const [first, last] = [Math.min(low, ...kept), Math.max(high, ...kept)];
  return [...new Set([first, ...kept, last])].sort((a, b) => a - b);
}

/** Undefined for a shading without a colour scale. `marksEnds` asks that it tell whether the surface passes them. */
export function legendOf(
  settings: ViewSettings,
  samplers: readonly SurfaceSampler[],
  shown: SurfaceRanges[],
  marksEnds: boolean,
): Legend | undefined {
  const { shading, colours, label } = settings;
  const quantity = QUANTITIES[shading];
  if (!quantity) return undefined;
  const wanted = givenRange(settings) ?? foundRange(settings, quantity, samplers, shown);
  const isLog = settings.colourScale === 'log' && wanted[0] > 0;
  const steps = stepsOf(settings, wanted, isLog);
  const range: Range = steps ? [steps[0], steps[steps.length - 1]] : wanted;
  const [least, most] = union(shown.map(quantity.range));
  const slack = 0.005 * (range[1] - range[0]);
  // The automatic ranges of derivatives always leave out the largest.
  const isCut = (shading === 'slope' || shading === 'curvature') && !givenRange(settings);
  const isBelow = least < (isLog ? 0.99 * range[0] : range[0] - slack) || (isCut && shading === 'curvature');
  return {
    scale: colours === 'auto' ? quantity.scale : typeof colours === 'string' ? colours : 'custom',
    range,
    label: shading === 'value' ? label : shading,
    ...(typeof colours === 'object' && { stops: colours }),
    ...(settings.reverseColours && { isReversed: true }),
    ...(isLog && { isLog }),
    ...(steps && { steps }),
    ...(marksEnds && slack > 0 && { beyond: [isBelow, most > range[1] + slack || isCut] as const }),
  };
}
