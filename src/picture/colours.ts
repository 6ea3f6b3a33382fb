import { rgb } from 'd3-color';
import {
  interpolateBlues,
  interpolateBrBG,
  interpolateCividis,
  interpolateGnBu,
  interpolateGreens,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolateOranges,
  interpolatePiYG,
  interpolatePlasma,
  interpolatePuOr,
  interpolatePurples,
  interpolateRdBu,
  interpolateRdYlBu,
  interpolateRdYlGn,
  interpolateReds,
  interpolateSpectral,
  interpolateTurbo,
  interpolateViridis,
  interpolateYlGn,
  interpolateYlGnBu,
  interpolateYlOrBr,
  interpolateYlOrRd,
} from 'd3-scale-chromatic';
import { checkChoice } from '../core/arguments.ts';
import { memo } from '../core/memo.ts';
import { clamp } from '../core/numbers.ts';

export type Colour = readonly [red: number, green: number, blue: number];
/** A colour with an opacity from 0 to 1. */
export type Paint = readonly [red: number, green: number, blue: number, opacity: number];
/** From a share of a scale to its colour. */
export type Ramp = (t: number) => Colour;

/** A CSS colour: a name, hexadecimal digits, `rgb()` or `hsl()`. Undefined for any other text. */
export function parsePaint(css: string): Paint | undefined {
  // d3 knows only the syntax with commas, and wants the `a` of `rgba` exactly when there is an opacity.
  const [, space, inside] = /^\s*(rgb|hsl)a?\((.{1,80})\)\s*$/i.exec(css) ?? [];
  const parts = inside
    ?.trim()
    .split(/[\s,/]+/)
    .map((part, n) => (n === 3 && part.endsWith('%') ? Number(part.slice(0, -1)) / 100 : part.replace(/deg$/, '')));
  const colour = rgb(parts ? `${space}${parts.length > 3 ? 'a' : ''}(${parts})` : css.slice(0, 100));
  if (colour.opacity <= 0) return [0, 0, 0, 0];
  if (Number.isNaN(colour.r + colour.g + colour.b + colour.opacity)) return undefined;
  const { r, g, b, opacity } = colour.clamp();
  return [r, g, b, opacity];
}

function colourOf(css: string): Colour {
  const [red, green, blue] = parsePaint(css) as Paint;
  return [red, green, blue];
}

export const isDark = (colour: ArrayLike<number>, limit = 0.4) =>
  0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2] < 255 * limit;

/** Mixes CSS colours, which stand at the given rising shares, or evenly. */
export function through(stops: readonly string[], shares = stops.map((_, n) => n / (stops.length - 1))): Ramp {
  return (t) => {
    const below = clamp(
      shares.findLastIndex((share) => share <= t),
      0,
      stops.length - 2,
    );
    const [from, to] = [colourOf(stops[below]), colourOf(stops[below + 1])];
    const along = t >= shares[below + 1] ? 1 : Math.max(0, (t - shares[below]) / (shares[below + 1] - shares[below]));
    const mix = (channel: number) => Math.round(from[channel] + along * (to[channel] - from[channel]));
    return [mix(0), mix(1), mix(2)];
  };
}

export type ColourScale =
  | 'viridis'
  | 'magma'
  | 'cividis'
  | 'turbo'
  | 'grey'
  | 'terrain'
  | 'diverging'
  | 'inferno'
  | 'plasma'
  | 'sea'
  | 'coolwarm'
  | 'blues'
  | 'greens'
  | 'greys'
  | 'oranges'
  | 'purples'
  | 'reds'
  | 'gnbu'
  | 'ylgn'
  | 'ylgnbu'
  | 'ylorbr'
  | 'ylorrd'
  | 'brbg'
  | 'piyg'
  | 'puor'
  | 'rdbu'
  | 'rdylbu'
  | 'rdylgn'
  | 'spectral';

const ofD3 =
  (interpolate: (t: number) => string): Ramp =>
  (t) =>
    colourOf(interpolate(t));

const RAMPS: Record<ColourScale, Ramp> = {
  viridis: ofD3(interpolateViridis),
  magma: ofD3(interpolateMagma),
  cividis: ofD3(interpolateCividis),
  turbo: ofD3(interpolateTurbo),
  grey: ofD3((t) => interpolateGreys(1 - t)),
  terrain: through(['#2f6b4f', '#5f9a5a', '#b4c374', '#e6d592', '#c79f65', '#9c7458', '#b9aaa2', '#f7f5f2']),
  /** Blue below the middle, red above it. */
  diverging: ofD3((t) => interpolateRdBu(1 - t)),
  inferno: ofD3(interpolateInferno),
  plasma: ofD3(interpolatePlasma),
  sea: through(['#1d3a7c', '#2a62ac', '#3d8fc4', '#68b8d3', '#a3d9d7', '#dff2dc']),
  coolwarm: through([
    '#3b4cc0',
    '#6282ea',
    '#8db0fe',
    '#b8d0f9',
    '#dddddd',
    '#f5c4ad',
    '#f49a7b',
    '#de604d',
    '#b40426',
  ]),
  // Cynthia Brewer's ColorBrewer schemes, each in the direction that Matplotlib gives it.
  blues: ofD3(interpolateBlues),
  greens: ofD3(interpolateGreens),
  greys: ofD3(interpolateGreys),
  oranges: ofD3(interpolateOranges),
  purples: ofD3(interpolatePurples),
  reds: ofD3(interpolateReds),
  gnbu: ofD3(interpolateGnBu),
  ylgn: ofD3(interpolateYlGn),
  ylgnbu: ofD3(interpolateYlGnBu),
  ylorbr: ofD3(interpolateYlOrBr),
  ylorrd: ofD3(interpolateYlOrRd),
  brbg: ofD3(interpolateBrBG),
  piyg: ofD3(interpolatePiYG),
  puor: ofD3((t) => interpolatePuOr(1 - t)),
  rdbu: ofD3(interpolateRdBu),
  rdylbu: ofD3(interpolateRdYlBu),
  rdylgn: ofD3(interpolateRdYlGn),
  spectral: ofD3(interpolateSpectral),
};

export const COLOUR_SCALES = Object.keys(RAMPS) as ColourScale[];
export const TABLE_ENTRIES = 256;

export const rampOf = (scale: ColourScale) => RAMPS[checkChoice('The colour scale', scale, COLOUR_SCALES)];

/** Opaque sRGB colours, RGBA, with the colour that a function gives each entry. */
export function tabulate(colourAt: (entry: number) => Colour): Uint8Array {
  const table = new Uint8Array(4 * TABLE_ENTRIES);
  for (let entry = 0; entry < TABLE_ENTRIES; entry++) table.set([...colourAt(entry), 255], 4 * entry);
  return table;
}

const tableOfRamp = memo((ramp: Ramp) => tabulate((entry) => ramp(entry / (TABLE_ENTRIES - 1))));

/** A scale as 256 colours from low to high. The table is shared: do not write to it. */
export function colourTable(scale: ColourScale): Uint8Array {
  return tableOfRamp(rampOf(scale));
}
