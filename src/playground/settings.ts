// The settings that live in the URL. Text from there and from the form passes the same checks.
import { COLOUR_SCALES, ESTIMATOR_NAMES, METHODS, MODES, SHADINGS, TEST_FUNCTIONS } from '../internal.ts';
import { COASTS } from './region/coasts.ts';

interface Setting<Value> {
  readonly initial: Value;
  /** Undefined for text that is not allowed. */
  parse(text: string): Value | undefined;
}

const MAX_TEXT = 500;

function choice<const Value extends string | number>(values: readonly Value[], initial = values[0]): Setting<Value> {
  return { initial, parse: (text) => values.find((value) => String(value) === text) };
}

function several<Value extends string>(values: readonly Value[], initial: Value[]): Setting<readonly Value[]> {
  return { initial, parse: (text) => values.filter((value) => text.split(',').includes(value)) };
}

function flag(initial: boolean): Setting<boolean> {
  return { initial, parse: (text) => (text === 'true' || text === 'false' ? text === 'true' : undefined) };
}

function words(initial: string): Setting<string> {
  return { initial, parse: (text) => (text.length <= MAX_TEXT ? text : undefined) };
}

function numberIn(text: string, low: number, high: number): number | undefined {
  return text.trim() !== '' && Number(text) >= low && Number(text) <= high ? Number(text) : undefined;
}

function whole(low: number, high: number, initial: number): Setting<number> {
  return { initial, parse: (text) => (/^\d+$/.test(text) ? numberIn(text, low, high) : undefined) };
}

/** Empty text is null, which leaves the choice to the library. */
function optional(low = -1e60, high = 1e60): Setting<number | null> {
  return { initial: null, parse: (text) => (text === '' ? null : numberIn(text, low, high)) };
}

function orAuto<Value>({ initial, parse }: Setting<Value>): Setting<Value | 'auto'> {
  return { initial, parse: (text) => (/^auto(matic)?$/i.test(text.trim()) ? 'auto' : parse(text)) };
}

/** x, y, z, span, bearing and pitch; null for a camera that shows everything. */
const camera: Setting<readonly number[] | null> = {
  initial: null,
  parse(text) {
    const numbers = text.split(',').map((word) => numberIn(word, -1e60, 1e60) ?? Number.NaN);
    return numbers.length === 6 && numbers.every(Number.isFinite) && numbers[3] > 0 ? numbers : undefined;
  },
};

/** Two numbers, the lower first; null leaves them to the view. */
const range: Setting<readonly [low: number, high: number] | null> = {
  initial: null,
  parse(text) {
    const [low, high, ...rest] = text.split(',').map((word) => numberIn(word, -1e60, 1e60) ?? Number.NaN);
    return low < high && rest.length === 0 ? [low, high] : undefined;
  },
};

const namesOf = <Table extends object>(table: Table) => Object.keys(table) as (keyof Table & string)[];

/** A link leaves out whatever is at its initial value, so to change one would change what old links show. */
const SETTINGS = {
  tab: choice(['surface', 'sweep', 'region']),
  theme: choice(['auto', 'light', 'dark']),

  data: choice(['volcano', 'function', 'formula', 'terrain', 'ripples', 'file']),
  function: choice(namesOf(TEST_FUNCTIONS)),
  formula: words('sin(9*x*y) * exp(-2*(x - 0.4)^2)'),
  points: choice([30, 100, 300, 1000, 3000, 10000, 100000], 1000),
  step: whole(0, 1e6, 0),
  x: whole(0, 1e6, 0),
  y: whole(0, 1e6, 0),
  z: whole(0, 1e6, 0),
  delimiter: choice(['', ',', ';', '\t', ' ', '|']),
  decimal: choice(['', '.', ',']),
  nodata: optional(-Number.MAX_VALUE, Number.MAX_VALUE),
  classes: {
    initial: '',
    parse: (text: string) => (/^(|ground|all|\d{1,3}( ?, ?\d{1,3}){0,40})$/.test(text) ? text : undefined),
  },
  retriangulate: flag(false),

  method: choice(METHODS, 'clough-tocher'),
  compare: choice(['', ...METHODS]),
  derivatives: choice([...ESTIMATOR_NAMES, 'exact']),
  smooth: flag(false),
  noise: whole(0, 20, 10),
  robust: flag(false),
  maxEdge: orAuto(optional(1e-60)),
  rescale: flag(false),
  geographic: flag(false),
  min: optional(),
  max: optional(),

  mode: choice(MODES, '3d'),
  shading: choice(SHADINGS),
  colours: choice(['auto', ...COLOUR_SCALES]),
  colourRange: range,
  exaggeration: optional(1e-12, 1e12),
  lighting: flag(true),
  contours: flag(true),
  follow: flag(false),
  particles: flag(false),
  overlays: several(['sites', 'triangles', 'micro-triangles', 'control-net'] as const, []),
  swipe: whole(0, 1000, 500),
  camera,

  format: choice(['png', 'tif', 'asc', 'npy', 'csv', 'geojson', 'glb', 'obj', 'tspl']),
  nodes: whole(2, 8192, 1024),
  interval: optional(1e-60),
  outside: choice(['nan', 'nearest']),

  target: words('franke'),
  methods: several(METHODS, ['linear', 'clough-tocher', 'powell-sabin', 'argyris']),
  levels: whole(2, 8, 5),
  source: choice(['exact', 'vertices', 'estimated']),
  figure: choice(['max', 'rms', 'mean']),
  against: choice(['h', 'dofs']),

  outline: choice([...namesOf(COASTS), 'file']),
  size: whole(4, 80, 24),
  degree: choice([2, 1]),
  fillHoles: flag(false),
  layers: several(['jacobian', 'isolines', 'net', 'coast'] as const, ['jacobian', 'isolines', 'coast']),
};

export type Settings = { readonly [Name in keyof typeof SETTINGS]: (typeof SETTINGS)[Name]['initial'] };
export const SETTING_NAMES = namesOf(SETTINGS);
export const DEFAULTS = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].initial])) as Settings;

export const textOf = (value: Settings[keyof Settings]) => String(value ?? '');

/** Undefined unless the name is a setting's and the text is allowed for it. */
export function parseSetting(name: string, text: string): Partial<Settings> | undefined {
  const value = Object.hasOwn(SETTINGS, name) ? SETTINGS[name as keyof Settings].parse(text) : undefined;
  return value === undefined ? undefined : { [name]: value };
}

/** Whatever is unknown or not allowed keeps its default. */
export function settingsOfHash(hash: string): Settings {
  const given = [...new URLSearchParams(hash.replace(/^#/, ''))].map(([name, text]) => parseSetting(name, text));
  return given.reduce<Settings>((settings, one) => Object.assign(settings, one), { ...DEFAULTS });
}

export function hashOfSettings(settings: Settings): string {
  const changed = SETTING_NAMES.filter((name) => textOf(settings[name]) !== textOf(DEFAULTS[name]));
  const query = new URLSearchParams(changed.map((name) => [name, textOf(settings[name])]));
  return changed.length > 0 ? `#${String(query).replaceAll('%2C', ',')}` : '';
}
