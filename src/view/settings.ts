import { checkChoice, checkOptionNames, demand, isArrayLike } from '../core/arguments.ts';
import type { FunctionInput } from '../formula/index.ts';
import { COLOUR_SCALES, type ColourScale } from '../picture/colours.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';
import type { Camera } from './camera/projection.ts';

export const MODES = ['2d', '3d'] as const;
export const SHADINGS = ['value', 'hillshade', 'slope', 'curvature', 'stripes', 'error'] as const;
export const OVERLAYS = ['sites', 'triangles', 'micro-triangles', 'control-net'] as const;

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
  readonly colours: ColourScale | 'auto';
  /** The ends of the colour scale: from the whole surface, from what is in view, or given. */
  readonly colourRange: 'data' | 'window' | readonly [low: number, high: number];
  /** Whether the colours are lit. `'auto'` lights the 3D view, and the map of values. */
  readonly lighting: boolean | 'auto';
  /** The interval between contours, or `true` for a round one. */
  readonly contours: boolean | number;
  readonly overlays: readonly Overlay[];
  /** How many times longer a unit of value is drawn than a unit of x, in 3D and for lighting. */
  readonly exaggeration: number | 'auto';
  /** Whether the legend is drawn in the picture. */
  readonly legend: boolean;
  /** The name of the values, for the legend. */
  readonly label: string;
  /** The CSS pixels that a fitted camera keeps clear at each side, and at the top and bottom. */
  readonly padding: readonly [sides: number, ends: number];
  /** `'#rrggbb'`, or `'transparent'`. */
  readonly background: string;
  /** Whether the mouse, touch and keyboard move the camera. */
  readonly controls: boolean;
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
  colourRange: 'data',
  lighting: 'auto',
  contours: false,
  overlays: [],
  exaggeration: 'auto',
  legend: true,
  label: '',
  padding: [0, 0],
  background: 'transparent',
  controls: true,
};

export const isPositive = (value: unknown) => Number.isFinite(value) && (value as number) > 0;
const isBoolean = (value: unknown) => typeof value === 'boolean';
const isPair = (value: unknown): value is ArrayLike<number> =>
  isArrayLike(value) && value.length === 2 && Array.from(value).every(Number.isFinite);
const isRange = (value: unknown) => isPair(value) && value[0] < value[1];
const isBox = (value: unknown) =>
  isArrayLike(value) && value.length === 4 && isRange([value[0], value[2]]) && isRange([value[1], value[3]]);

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
  colours: among(['auto', ...COLOUR_SCALES]),
  colourRange: must(
    (value) => value === 'data' || value === 'window' || isRange(value),
    "'data', 'window' or [low, high] with low < high",
  ),
  lighting: must((value) => value === 'auto' || isBoolean(value), "true, false or 'auto'"),
  contours: must((value) => isBoolean(value) || isPositive(value), 'true, false or an interval above zero'),
  overlays(name, value) {
    demand(name, value, Array.isArray(value), `an array of any of ${OVERLAYS.join(', ')}`);
    for (const overlay of value as unknown[]) checkChoice('An overlay', overlay, OVERLAYS);
  },
  exaggeration: must((value) => value === 'auto' || isPositive(value), "a number above zero or 'auto'"),
  legend: must(isBoolean, 'true or false'),
  label: must((value) => typeof value === 'string', 'text'),
  padding: must((value) => isPair(value) && value[0] >= 0 && value[1] >= 0, 'two counts of pixels, such as [0, 60]'),
  background: must(
    (value) => typeof value === 'string' && /^(transparent|#[\da-f]{6})$/i.test(value),
    "a colour such as '#ffffff', or 'transparent'",
  ),
  controls: must(isBoolean, 'true or false'),
  // A view takes its values out before the rest is checked.
  values: must(() => false, 'set on a view from createView'),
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
