import {
  interpolateCividis,
  interpolateGreys,
  interpolateMagma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { checkChoice } from '../core/arguments.ts';
import { memo } from '../core/memo.ts';
import { clamp } from '../core/numbers.ts';

export type Colour = readonly [red: number, green: number, blue: number];
type Ramp = (t: number) => Colour;

/** d3 writes some scales as `#rrggbb` and others as `rgb(r, g, b)`. */
function parse(css: string): Colour {
  const isHex = css.startsWith('#');
  const [red, green, blue] = Array.from(css.matchAll(isHex ? /\w\w/g : /\d+/g), ([digits]) =>
    Number.parseInt(digits, isHex ? 16 : 10),
  );
  return [red, green, blue];
}

function through(stops: string[]): Ramp {
  return (t) => {
    const position = t * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    const [from, to] = [parse(stops[below]), parse(stops[below + 1])];
    const mix = (channel: number) => Math.round(from[channel] + (position - below) * (to[channel] - from[channel]));
    return [mix(0), mix(1), mix(2)];
  };
}

export type ColourScale = 'viridis' | 'magma' | 'cividis' | 'turbo' | 'grey' | 'terrain' | 'diverging';

const RAMPS: Record<ColourScale, Ramp> = {
  viridis: (t) => parse(interpolateViridis(t)),
  magma: (t) => parse(interpolateMagma(t)),
  cividis: (t) => parse(interpolateCividis(t)),
  turbo: (t) => parse(interpolateTurbo(t)),
  grey: (t) => parse(interpolateGreys(1 - t)),
  terrain: through(['#2f6b4f', '#5f9a5a', '#b4c374', '#e6d592', '#c79f65', '#9c7458', '#b9aaa2', '#f7f5f2']),
  /** Blue below the middle, red above it. */
  diverging: (t) => parse(interpolateRdBu(1 - t)),
};

export const COLOUR_SCALES = Object.keys(RAMPS) as ColourScale[];
export const TABLE_ENTRIES = 256;

const tabulate = memo((ramp: Ramp) => {
  const table = new Uint8Array(4 * TABLE_ENTRIES);
  for (let entry = 0; entry < TABLE_ENTRIES; entry++) table.set([...ramp(entry / (TABLE_ENTRIES - 1)), 255], 4 * entry);
  return table;
});

/** A scale as 256 opaque sRGB colours, RGBA, from low to high. The table is shared: do not write to it. */
export function colourTable(scale: ColourScale): Uint8Array {
  return tabulate(RAMPS[checkChoice('The colour scale', scale, COLOUR_SCALES)]);
}

/** The entry for a value. Values past the range take its ends, and a range of no width takes the middle. */
export function tableEntry(value: number, low: number, high: number): number {
  const t = high > low ? (value - low) / (high - low) : 0.5;
  return clamp(Math.floor(t * TABLE_ENTRIES), 0, TABLE_ENTRIES - 1);
}
