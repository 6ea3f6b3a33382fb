import { checkChoice, checkOptionNames, demand, isArrayLike } from '../core/arguments.ts';
import type { Bounds } from '../core/grid.ts';
import type { FunctionInput } from '../formula/index.ts';
import { COLOUR_SCALES, type ColourScale, parsePaint } from '../picture/colours.ts';
import { type ColourStops, stopValues } from '../picture/scale.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';
import type { Camera } from './camera/projection.ts';

export const MODES = ['2d', '3d'] as const;
export const SHADINGS = ['value', 'hillshade', 'slope', 'curvature', 'stripes', 'error'] as const;
export const OVERLAYS = ['sites', 'triangles', 'micro-triangles', 'control-net'] as const;

/** The most numbers in a list of levels, steps or stops. */
export const MAX_LEVELS = 200;

export type Shading = (typeof SHADINGS)[number];
export type Overlay = (typeof OVERLAYS)[number];

/** What a view shows, and how. */
export interface ViewSettings {
  readonly spline: Spline | null;
  /** A second spline, drawn to the right of the swipe with the same camera and colours. */
  readonly compare: Spline | null;
  /** Where `compare` starts, as a share of the width. */
  readonly swipe: number;
  readonly mode: (typeof MODES)[number];
  readonly shading: Shading;
  /** The function that the `'error'` shading subtracts: a formula, a test function's name or a callback. */
  readonly reference: FunctionInput | null;
  /** A scale's name, or CSS colours from low to high: evenly spaced, or each as `[value, colour]`. */
  readonly colours: ColourScale | 'auto' | ColourStops;
  readonly reverseColours: boolean;
  /** The ends of the colour scale: from the whole surface, from all but its outliers, from what is in view, or given. */
  readonly colourRange: 'data' | 'robust' | 'window' | readonly [low: number, high: number];
  readonly colourScale: 'linear' | 'log';
  /** Bands of one colour: between the contours' levels, this many, or between these values. */
  readonly colourSteps: boolean | number | readonly number[];
  /** Whether the colours are lit. `'auto'` lights the 3D view, and the map of values. `'soft'` has no deep shadow. */
  readonly lighting: boolean | 'auto' | 'soft';
  /** The interval between contours, `true` for a round one, or their levels. */
  readonly contours: boolean | number | readonly number[];
  readonly overlays: readonly Overlay[];
  /** How many times longer a unit of value is drawn than a unit of x, in 3D and for lighting. */
  readonly exaggeration: number | 'auto';
  /** Whether the legend is drawn in the picture. */
  readonly legend: boolean;
  /** The name of the values, for the legend. */
  readonly label: string;
  /** The CSS pixels that a fitted camera keeps clear at each side, and at the top and bottom. */
  readonly padding: readonly [sides: number, ends: number];
  /** A CSS colour. */
  readonly background: string;
  /** Whether the mouse, touch and keyboard move the camera. */
  readonly controls: boolean;
  /** Whether each pixel is the mean of several samples. */
  readonly antialias: boolean;
  /** Whether the settings that have not been given take the defaults of a figure. */
  readonly figure: boolean;
  readonly title: string;
  /** A frame with ticks round the map, or a box round the 3D view. */
  readonly axes: boolean;
  readonly xLabel: string;
  readonly yLabel: string;
  /** The unit of x and y, such as `'m'`. `'degrees'` makes them longitude and latitude, and the values metres. */
  readonly units: string;
  /** The area that the axes frame and a fitted camera shows, if not the whole surface. */
  readonly bounds: Bounds | null;
  readonly scaleBar: boolean;
  readonly northArrow: boolean;
  readonly contourLabels: boolean;
}

interface CameraChanges extends Partial<Camera> {
  /** `[xmin, ymin, xmax, ymax]` to show, in place of `x`, `y`, `z` and `span`. */
  readonly bounds?: ArrayLike<number>;
}

/** Settings to change. */
export type ViewChanges = Partial<ViewSettings> & {
  /** Changes only what it names, and `'fit'` shows the whole surface. */
  readonly camera?: CameraChanges | 'fit';
  /** New values at the points of `spline`, as a surface's `setValues` takes them. */
  readonly values?: ArrayLike<number> | GPUBuffer;
};

export const DEFAULTS: ViewSettings = {
  spline: null,
  compare: null,
  swipe: 0.5,
  mode: '2d',
  shading: 'value',
  reference: null,
  colours: 'auto',
  reverseColours: false,
  colourRange: 'data',
  colourScale: 'linear',
  colourSteps: false,
  lighting: 'auto',
  contours: false,
  overlays: [],
  exaggeration: 'auto',
  legend: true,
  label: '',
  padding: [0, 0],
  background: 'transparent',
  controls: true,
  antialias: false,
  figure: false,
  title: '',
  axes: false,
  xLabel: '',
  yLabel: '',
  units: '',
  bounds: null,
  scaleBar: false,
  northArrow: false,
  contourLabels: false,
};

const FIGURE_DEFAULTS: Partial<ViewSettings> = {
  colourRange: 'robust',
  contours: true,
  background: '#ffffff',
  antialias: true,
  axes: true,
  scaleBar: true,
  northArrow: true,
  contourLabels: true,
};

export function withDefaults(given: Partial<ViewSettings>): ViewSettings {
  const units = given.units || (given.spline?.mesh.isGeographic ? 'degrees' : '');
  return Object.freeze({ ...DEFAULTS, ...(given.figure && FIGURE_DEFAULTS), ...given, units });
}

/** Whether the picture is laid out as a figure, with the surface in a box and the legend beside it. */
export function isFigure({ figure, title, axes, bounds, scaleBar, northArrow, contourLabels }: Partial<ViewSettings>) {
  return Boolean(figure || title || axes || bounds || scaleBar || northArrow || contourLabels);
}

export const isPositive = (value: unknown) => Number.isFinite(value) && (value as number) > 0;
const isBoolean = (value: unknown) => typeof value === 'boolean';
const isPair = (value: unknown): value is ArrayLike<number> =>
  isArrayLike(value) && value.length === 2 && Array.from(value).every(Number.isFinite);
const isRange = (value: unknown) => isPair(value) && value[0] < value[1];
const isBox = (value: unknown) =>
  isArrayLike(value) && value.length === 4 && isRange([value[0], value[2]]) && isRange([value[1], value[3]]);
const isList = (value: unknown, least: number): value is ArrayLike<number> =>
  isArrayLike(value) && value.length >= least && value.length <= MAX_LEVELS && Array.from(value).every(Number.isFinite);
const isRising = (list: ArrayLike<number>) => Array.from(list).every((value, n) => n === 0 || value > list[n - 1]);
const isColour = (value: unknown) => typeof value === 'string' && parsePaint(value) !== undefined;

function checkColours(name: string, value: unknown): void {
  if (!Array.isArray(value)) return void checkChoice(name, value, ['auto', ...COLOUR_SCALES]);
  demand(name, value, value.length >= 2 && value.length <= 256, 'a list of 2 to 256 colours');
  const hasValues = Array.isArray(value[0]);
  for (const stop of value) {
    const isStop = Array.isArray(stop) && stop.length === 2 && Number.isFinite(stop[0]);
    demand('Each stop', stop, isStop === hasValues, 'a colour, or each a finite value with a colour');
    const colour = hasValues ? stop[1] : stop;
    const isOpaque = isColour(colour) && parsePaint(colour)?.[3] === 1;
    demand("A stop's colour", colour, isOpaque, "an opaque CSS colour such as 'navy' or '#336699'");
  }
  const values = stopValues(value);
  const isOrdered = values.every((at, n) => n === 0 || at >= values[n - 1]) && values[0] < values[values.length - 1];
  demand("The stops' values", values, !hasValues || isOrdered, 'in rising order');
}

type Check = (name: string, value: unknown) => void;
const must =
  (isRight: (value: unknown) => boolean, wanted: string): Check =>
  (name, value) =>
    demand(name, value, isRight(value), wanted);
const among =
  (choices: readonly string[]): Check =>
  (name, value) =>
    checkChoice(name, value, choices);
const splineOrNull: Check = (_, value) => value === null || checkSpline(value as Spline);
const trueOrFalse = must(isBoolean, 'true or false');
const text = must((value) => typeof value === 'string', 'text');
const finite = must(Number.isFinite, 'a finite number');

const CAMERA_CHECKS: Record<keyof CameraChanges, Check> = {
  bounds: must(isBox, 'finite [xmin, ymin, xmax, ymax] with xmin < xmax and ymin < ymax'),
  x: finite,
  y: finite,
  z: finite,
  span: must(isPositive, 'a number above zero'),
  bearing: finite,
  pitch: finite,
};

const CHECKS: Record<keyof ViewChanges, Check> = {
  spline: splineOrNull,
  compare: splineOrNull,
  swipe: must((value) => typeof value === 'number' && value >= 0 && value <= 1, 'a number from 0 to 1'),
  mode: among(MODES),
  shading: among(SHADINGS),
  reference: must(
    (value) => value === null || ['string', 'function'].includes(typeof value),
    'a formula, a callback or null',
  ),
  colours: checkColours,
  reverseColours: trueOrFalse,
  colourRange: must(
    (value) => value === 'data' || value === 'robust' || value === 'window' || isRange(value),
    "'data', 'robust', 'window' or [low, high] with low < high",
  ),
  colourScale: among(['linear', 'log']),
  colourSteps: must(
    (value) =>
      isBoolean(value) ||
      (Number.isInteger(value) && (value as number) >= 2 && (value as number) <= MAX_LEVELS) ||
      (isList(value, 1) && isRising(value)),
    `true, false, a count from 2 to ${MAX_LEVELS}, or a list of at most ${MAX_LEVELS} rising values`,
  ),
  lighting: must((value) => value === 'auto' || value === 'soft' || isBoolean(value), "true, false, 'soft' or 'auto'"),
  contours: must(
    (value) => isBoolean(value) || isPositive(value) || isList(value, 0),
    `true, false, an interval above zero or a list of at most ${MAX_LEVELS} levels`,
  ),
  overlays(name, value) {
    demand(name, value, Array.isArray(value), `an array of any of ${OVERLAYS.join(', ')}`);
    for (const overlay of value as unknown[]) checkChoice('An overlay', overlay, OVERLAYS);
  },
  exaggeration: must((value) => value === 'auto' || isPositive(value), "a number above zero or 'auto'"),
  legend: trueOrFalse,
  label: text,
  padding: must((value) => isPair(value) && value[0] >= 0 && value[1] >= 0, 'two counts of pixels, such as [0, 60]'),
  background: must(isColour, "a CSS colour such as 'white', '#ffffff' or 'transparent'"),
  controls: trueOrFalse,
  antialias: trueOrFalse,
  figure: trueOrFalse,
  title: text,
  axes: trueOrFalse,
  xLabel: text,
  yLabel: text,
  units: text,
  bounds: must(
    (value) => value === null || isBox(value),
    'null or [xmin, ymin, xmax, ymax], with some width and height',
  ),
  // A view takes its values out before the rest is checked.
  values: must(() => false, 'set on a view from createView'),
  scaleBar: trueOrFalse,
  northArrow: trueOrFalse,
  contourLabels: trueOrFalse,
  camera(name, value) {
    if (value === 'fit') return;
    demand(name, value, typeof value === 'object' && value !== null, "'fit' or an object such as { x, y, span }");
    const given = checked(value as CameraChanges, CAMERA_CHECKS, 'camera.');
    for (const member of given.bounds ? (['x', 'y', 'z', 'span'] as const) : [])
      demand(`camera.${member}`, given[member], !(member in given), 'left out when camera.bounds is given');
  },
};

/** A copy of what is given, less whatever is undefined. */
export function checked<Given extends object>(given: Given, checks: Record<string, Check>, prefix = ''): Given {
  checkOptionNames(given, Object.keys(checks));
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) checks[name](prefix + name, value);
  const copied = entries.map(([name, value]) => [name, isArrayLike(value) ? Object.freeze(Array.from(value)) : value]);
  return Object.fromEntries(copied);
}

export function checkChanges(changes: ViewChanges): ViewChanges {
  const copy = checked(changes, CHECKS);
  return typeof copy.camera === 'object' ? { ...copy, camera: checked(copy.camera, CAMERA_CHECKS) } : copy;
}
