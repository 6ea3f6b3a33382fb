// From values to colours. shaders/view/colours.wgsl does the same on the GPU.
import { memo } from '../core/memo.ts';
import { clamp, toDigits } from '../core/numbers.ts';
import { type ColourScale, colourTable, type Ramp, rampOf, TABLE_ENTRIES, tabulate, through } from './colours.ts';
import { logValues, roundTicks, type Tick, tickAt } from './ticks.ts';

/** CSS colours from low to high: evenly spaced, or each at its value. */
export type ColourStops = readonly string[] | readonly (readonly [value: number, colour: string])[];

/** What the colours of a picture mean. */
export interface Legend {
  /** `'custom'` stands for `stops`. */
  readonly scale: ColourScale | 'custom';
  /** The values at the two ends of the scale. */
  readonly range: readonly [low: number, high: number];
  /** The name of the values. */
  readonly label?: string;
  readonly stops?: ColourStops;
  readonly isReversed?: boolean;
  readonly isLog?: boolean;
  /** For a stepped scale: the ends of its steps, from `range[0]` to `range[1]`. */
  readonly steps?: readonly number[];
  /** Whether the surface passes each end of the range, if the legend is to show that. */
  readonly beyond?: readonly [below: boolean, above: boolean];
}

/** A value on the edge of a step belongs to the step below, as with contours. This share keeps rounding from deciding. */
const EDGE_MARGIN = 1e-6;

export const stopValues = (stops: ColourStops = []) =>
  stops.flatMap((stop) => (typeof stop === 'string' ? [] : stop[0]));

/** From 0 at the low end of the range to 1 at the high end. A range of no width takes the middle. */
function shareOf({ range, isLog }: Legend, value: number): number {
  const [low, high] = [range[0], range[1]];
  if (!(high > low)) return 0.5;
  return isLog ? Math.log(Math.max(value / low, 1e-300)) / Math.log(high / low) : (value - low) / (high - low);
}

/** The shares past which each step but the first begins. */
export const breaksOf = memo((legend: Legend) =>
  (legend.steps ?? []).slice(1, -1).map((edge) => shareOf(legend, edge) + EDGE_MARGIN),
);

/** The entries that `entryFinder` chooses among: 256 colours from low to high, or one for each step. */
export const paletteOf = memo((legend: Legend): Uint8Array => {
  const { scale, stops = [], isReversed, steps } = legend;
  if (scale !== 'custom' && !isReversed && !steps) return colourTable(scale);
  const shares = stopValues(stops).map((value) => shareOf(legend, value));
  const colours = stops.map((stop) => (typeof stop === 'string' ? stop : stop[1]));
  let ramp: Ramp;
  if (scale === 'custom') ramp = through(isReversed ? colours.reverse() : colours, shares.length ? shares : undefined);
  else ramp = (t) => rampOf(scale)(isReversed ? 1 - t : t);
  if (!steps) return tabulate((entry) => ramp(entry / (TABLE_ENTRIES - 1)));
  const last = steps.length - 2;
  return tabulate((entry) => {
    const step = Math.min(entry, last);
    const middle = (shareOf(legend, steps[step]) + shareOf(legend, steps[step + 1])) / 2;
    return ramp(shares.length > 0 || last === 0 ? middle : step / last);
  });
});

/** How many of some rising numbers are less than a value. */
export function countBelow(rising: readonly number[], value: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Returns what gives a value's entry of the palette. Values past the range take its ends. */
export function entryFinder(legend: Legend): (value: number) => number {
  const breaks = breaksOf(legend);
  if (legend.steps) return (value) => countBelow(breaks, shareOf(legend, value));
  return (value) => clamp(Math.floor(shareOf(legend, value) * TABLE_ENTRIES), 0, TABLE_ENTRIES - 1);
}

/** The colour at a share of the legend's bar, on which all steps are of one length. */
export function barColour(legend: Legend, place: number): Uint8Array {
  const count = legend.steps ? legend.steps.length - 1 : TABLE_ENTRIES;
  const entry = clamp(Math.floor((legend.range[1] > legend.range[0] ? place : 0.5) * count), 0, count - 1);
  return paletteOf(legend).subarray(4 * entry, 4 * entry + 3);
}

/** The share of the bar at which a value stands. */
export function barPlace(legend: Legend, value: number): number {
  const { steps } = legend;
  if (!steps) return shareOf(legend, value);
  const step = clamp(countBelow(steps, value) - 1, 0, steps.length - 2);
  return (step + (value - steps[step]) / (steps[step + 1] - steps[step])) / (steps.length - 1);
}

/** A number that was typed stays as it is. One that arithmetic has made long is cut to a thousandth of a span or finer. */
export function shortened(value: number, span: number): number {
  if (toDigits(value, 9) === value) return value;
  return toDigits(value, clamp(3 + Math.ceil(Math.log10(Math.abs(value) / span)), 3, 15));
}

/** About `count` values to write beside the bar, and at most twice as many. */
export function barTicks({ range: [low, high], isLog, steps }: Legend, count = 5): Tick[] {
  if (steps) {
    const rounded = (edge: number) => shortened(edge, high - low);
    // An end that is only the surface's own extreme has no label.
    const edges = steps.filter((edge, n) => (n > 0 && n < steps.length - 1) || rounded(edge) === edge);
    const stride = Math.ceil(steps.length / (2 * count));
    const first = Math.max(0, edges.indexOf(0)) % stride;
    return edges.filter((_, n) => n % stride === first).map((edge) => ({ ...tickAt(rounded(edge)), value: edge }));
  }
  const values = isLog ? logValues(low, high, 1.5 * count) : undefined;
  return values ? values.filter((value) => value >= low && value <= high).map(tickAt) : roundTicks(low, high, count);
}

/** The colour scale in use. `table` is its 256 colours as RGBA bytes, from low to high. */
export interface ViewLegend extends Legend {
  /** On a logarithmic or stepped scale, `share` is a tick's place along the table, from 0 to 1. */
  readonly ticks: readonly (Tick & { readonly share?: number })[];
  readonly table: Uint8Array;
}

export function describeLegend(legend: Legend): ViewLegend {
  const isEven = !legend.isLog && !legend.steps;
  const ticks = barTicks(legend).map((tick) => (isEven ? tick : { ...tick, share: barPlace(legend, tick.value) }));
  if (!legend.steps) return { ...legend, ticks, table: paletteOf(legend).slice() };
  const colourAt = (entry: number) => barColour(legend, (entry + 0.5) / TABLE_ENTRIES);
  return { ...legend, ticks, table: tabulate((entry) => [colourAt(entry)[0], colourAt(entry)[1], colourAt(entry)[2]]) };
}
