// All that the page shows follows from one state: the URL's settings, and what cannot go in a URL.
import { settingsOfAddress } from './links.ts';
import { DEFAULTS, type Settings } from './settings.ts';
import type { Summary } from './worker/fit.ts';
import type { Edit, Lines, Upload } from './worker/surface-spec.ts';

export interface State extends Settings {
  readonly file: Upload | null;
  readonly lines: Lines;
  readonly outlineFile: Upload | null;
  readonly edits: readonly Edit[];
  /** What a drag does. */
  readonly tool: 'camera' | 'site' | 'value';
  readonly isPlaying: boolean;
  /** Whether the page chose the file's columns, and the user has yet to agree. */
  readonly areColumnsGuessed: boolean;
  readonly hasGpu: boolean;
  /** Describes the surface that is shown. */
  readonly summary: Summary | null;
}

export const likesMotion = !matchMedia('(prefers-reduced-motion: reduce)').matches;

/** A link to one step of a time series opens paused there. */
export function stateOfAddress() {
  const settings = settingsOfAddress(location.hash);
  return { ...settings, isPlaying: likesMotion && settings.step === 0, edits: [] };
}

export let state: State = {
  ...stateOfAddress(),
  file: null,
  lines: {},
  outlineFile: null,
  tool: 'camera',
  areColumnsGuessed: false,
  hasGpu: true,
  summary: null,
};

const watchers: (() => void)[] = [];
const recorders: ((from: State, to: State) => void)[] = [];

export function update(changes: Partial<State>): void {
  const before = state;
  state = { ...state, ...changes };
  for (const recorder of recorders) recorder(before, state);
  for (const watcher of watchers) watcher();
}

/** Tells of every update, in order, before any watcher can make another. */
export function onUpdate(recorder: (from: State, to: State) => void): void {
  recorders.push(recorder);
}

/** Calls `listener` now, and whenever the plain data that `select` gives has changed. */
export function watch<Selected>(select: (state: State) => Selected, listener: (selected: Selected) => void): void {
  let last: string | undefined;
  const watcher = () => {
    const selected = select(state);
    const key = JSON.stringify([selected]);
    if (key === last) return;
    last = key;
    listener(selected);
  };
  watchers.push(watcher);
  watcher();
}

export function pick<Source extends object, Name extends keyof Source>(source: Source, ...names: Name[]) {
  return Object.fromEntries(names.map((name) => [name, source[name]])) as Pick<Source, Name>;
}

/** Resets the settings that are in the units of one data set, and would be wrong for the next. */
export const FRESH_START: Partial<State> = {
  ...pick(DEFAULTS, 'maxEdge', 'rescale', 'geographic', 'min', 'max', 'exaggeration', 'interval', 'camera'),
  ...pick(DEFAULTS, 'x', 'y', 'z', 'delimiter', 'decimal', 'nodata', 'classes', 'retriangulate'),
  ...pick(DEFAULTS, 'smooth', 'noise', 'robust'),
  edits: [],
  step: 0,
  particles: false,
  colourRange: null,
  areColumnsGuessed: false,
};
