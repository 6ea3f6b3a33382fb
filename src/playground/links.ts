// The settings as the page's address, and as a link to pass on.
import { DEFAULTS, hashOfSettings, SETTING_NAMES, type Settings, settingsOfHash } from './settings.ts';

/** What the page opens on: a few points, and the smooth surface beside flat facets. */
export const FIRST_SCREEN = { points: 100, compare: 'linear', overlays: ['sites'], swipe: 440 } as const;

const OPENING: Settings = { ...DEFAULTS, ...FIRST_SCREEN };
const SWEEP = ['target', 'methods', 'levels', 'source', 'figure', 'against'];
const REGION = ['outline', 'size', 'degree', 'fillHoles', 'layers'];
/** These concern the user, and not what is shown. */
const PERSONAL = ['theme', 'format', 'nodes', 'interval', 'outside'];
const READING = ['x', 'y', 'z', 'delimiter', 'decimal', 'nodata', 'classes', 'retriangulate'];

function without(settings: Settings, isLeftOut: (name: keyof Settings) => unknown): Settings {
  return { ...settings, ...Object.fromEntries(SETTING_NAMES.filter(isLeftOut).map((name) => [name, DEFAULTS[name]])) };
}

/** Leaves out what earlier choices left behind, such as the formula once other data are shown. */
function inEffect(settings: Settings): Settings {
  const { data, compare, shading, follow, outline, smooth } = settings;
  const hasScale = shading !== 'hillshade' && shading !== 'stripes';
  const applies: { [Name in keyof Settings]?: boolean } = {
    ...Object.fromEntries(READING.map((name) => [name, data === 'file'])),
    function: data === 'function',
    formula: data === 'formula',
    points: data !== 'file' && data !== 'terrain',
    step: data === 'file' || data === 'ripples',
    particles: data !== 'terrain',
    method: !smooth,
    derivatives: !smooth,
    noise: smooth,
    robust: smooth,
    swipe: compare !== '',
    colourRange: hasScale && !follow,
    fillHoles: outline === 'file',
  };
  return without(settings, (name) => applies[name] === false);
}

/** A bare address is the first screen, so a hash always names something. */
const fullHashOf = (settings: Settings) => hashOfSettings(settings) || `#data=${DEFAULTS.data}`;

/** What a hash leaves out is at `DEFAULTS`, and not as on the first screen, so that old links keep their meaning. */
export const settingsOfAddress = (hash: string): Settings => (hash.length > 1 ? settingsOfHash(hash) : OPENING);

/** The hash for the address bar. It holds all three tabs, so that a reload loses nothing. */
export function addressOf(settings: Settings): string {
  const hash = fullHashOf(inEffect(settings));
  return hash === fullHashOf(OPENING) ? '' : hash;
}

/** The hash of a link to the open tab. */
export function linkOf(settings: Settings): string {
  const tabOf = (name: string) => (SWEEP.includes(name) ? 'sweep' : REGION.includes(name) ? 'region' : 'surface');
  const isElsewhere = (name: string) => name !== 'tab' && (PERSONAL.includes(name) || tabOf(name) !== settings.tab);
  return fullHashOf(without(inEffect(settings), isElsewhere));
}
