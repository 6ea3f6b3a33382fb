// Keeps the controls, the state and the URL in step. A control's `name` is its setting's.
import { METHODS } from '../internal.ts';
import { byId, element } from './dom.ts';
import { addressOf, FIRST_SCREEN } from './links.ts';
import { COASTS } from './region/coasts.ts';
import { parseSetting, SETTING_NAMES, textOf } from './settings.ts';
import { FRESH_START, likesMotion, type State, state, stateOfAddress, update, watch } from './state.ts';
import { lookOf, seriesOf, specOf } from './surface/choices.ts';
import { METHOD_NAMES } from './wording.ts';
import { isSampled } from './worker/surface-spec.ts';

type Control = HTMLInputElement | HTMLSelectElement;

/** Browsers refuse a page that rewrites its URL too often. */
const URL_DELAY_MS = 300;
const MAX_EDITED_POINTS = 200_000;
/** A change to one of these may move the surface out of view, so it resets the camera. */
const RESHAPING = ['x', 'y', 'z', 'nodata', 'function', 'formula', 'rescale', 'geographic'];
/** The colour range is in the units of what is shaded, so a change to one of these resets it. */
const RECOLOURING = ['z', 'function', 'formula', 'shading', 'follow'];
/** What shows each of the gallery's data best. */
const PRESETS: Record<State['data'], Partial<State>> = {
  volcano: { ...FIRST_SCREEN, contours: true },
  function: { points: 100, contours: true },
  formula: { points: 300, contours: true },
  terrain: { contours: false, overlays: [], compare: '' },
  ripples: { points: 100000, contours: false, overlays: [], compare: '', particles: likesMotion },
  file: { contours: true },
};

/** The first screen's comparison and dots explain the gallery. A user's own data start without them. */
export function withoutIntroduction(): Partial<State> {
  const isIntroducing = state.data !== 'file' && state.compare === FIRST_SCREEN.compare;
  return isIntroducing ? { compare: '', overlays: state.overlays.filter((name) => name !== 'sites') } : {};
}

const named = (name: string) => [...document.querySelectorAll<Control>(`[name="${name}"]`)];
const isTicked = (control: Control): control is HTMLInputElement => ['checkbox', 'radio'].includes(control.type);
/** A checkbox with no value is a setting of its own. Those with values are the members of a list. */
const isSwitch = (control: Control) => control.type === 'checkbox' && !control.hasAttribute('value');

function read(control: Control): string {
  if (!isTicked(control)) return control.value;
  if (isSwitch(control)) return String(control.checked);
  return String(named(control.name).flatMap((each) => (isTicked(each) && each.checked ? each.value : [])));
}

export function writeControls(name: string, text: string): void {
  for (const control of named(name)) {
    if (isTicked(control)) control.checked = text.split(',').includes(isSwitch(control) ? 'true' : control.value);
    else if (control.value !== text) control.value = text;
    control.ariaInvalid = null;
  }
}

function onChange({ target }: Event): void {
  const control = target as Control;
  if (control.name === 'tool') update({ tool: control.value as State['tool'] });
  if (!SETTING_NAMES.some((name) => name === control.name)) return;
  const changes = control.validity.badInput ? undefined : parseSetting(control.name, read(control));
  control.ariaInvalid = changes ? null : 'true';
  if (!changes) control.reportValidity();
  else if (changes.data) {
    const preset = { ...(changes.data === 'file' && withoutIntroduction()), ...PRESETS[changes.data] };
    update({ ...FRESH_START, lines: {}, ...preset, ...changes });
  } else if (changes.smooth) update({ ...changes, tool: 'camera' });
  else if (changes.rescale || changes.geographic)
    update({ rescale: false, geographic: false, ...changes, camera: null });
  else {
    const camera = RESHAPING.includes(control.name) ? null : state.camera;
    update({ ...changes, camera, colourRange: RECOLOURING.includes(control.name) ? null : state.colourRange });
  }
}

/** The words that `data-when` may use. */
function factsOf(state: State): string[] {
  const spec = specOf(state);
  const isSaved = state.data === 'file' && state.file?.isSpline;
  const facts = {
    gpu: state.hasGpu,
    reference: spec.formula !== undefined,
    sampled: isSampled(spec),
    loaded: state.data !== 'file' || state.file,
    saved: isSaved,
    cloud: state.data === 'file' && state.file?.isCloud,
    guessed: state.data === 'file' && state.areColumnsGuessed,
    scaled: !['hillshade', 'stripes'].includes(lookOf(state).shading),
    table: state.file?.isTable,
    mesh: state.data === 'file' && state.file?.isMesh,
    'own-triangles': state.data === 'file' && state.file?.isMesh && !state.retriangulate,
    smooth: spec.smooth,
    comparing: spec.compare,
    editable: state.summary && state.summary.points <= MAX_EDITED_POINTS && !isSaved && !spec.smooth,
    edited: state.edits.length > 0,
    series: seriesOf(state),
    playing: state.isPlaying,
    'own-outline': state.outlineFile,
    'outline-file': state.outline === 'file',
  };
  const holding = Object.entries(facts).flatMap(([fact, holds]) => (holds ? fact : []));
  return [...holding, state.tab, state.data, `as-${state.format}`];
}

/** `data-when="a|b !c"` shows an element when a or b holds, and c does not. */
function showWhatApplies(facts: string[]): void {
  const holds = (word: string) => (word.startsWith('!') ? !facts.includes(word.slice(1)) : facts.includes(word));
  for (const part of document.querySelectorAll<HTMLElement>('[data-when]')) {
    part.hidden = !part.dataset.when?.split(' ').every((clause) => clause.split('|').some(holds));
    // Safari shows hidden options.
    if (part instanceof HTMLOptionElement) part.disabled = Boolean(part.hidden);
  }
}

function listChoices(): void {
  for (const method of METHODS) {
    const [name] = METHOD_NAMES[method];
    for (const select of [...named('method'), ...named('compare')]) {
      const option = select.appendChild(new Option(name, method));
      if (method === 'lagrange') option.dataset.when = 'reference';
    }
    const box = element('input', { type: 'checkbox', name: 'methods', value: method });
    byId('sweep-methods').append(element('label', { className: 'chip' }, box, name));
  }
  named('outline')[0].prepend(...Object.entries(COASTS).map(([value, { name }]) => new Option(name, value)));
}

/** The settings as they take effect, which is what the controls show. */
function effective(state: State): State {
  const { method, compare, derivatives } = specOf(state);
  const { mode, shading } = lookOf(state);
  return { ...state, method, compare, derivatives, mode, shading };
}

/** A series that is playing is at no step in particular. */
const stepOf = (state: State) => (state.isPlaying && seriesOf(state) ? 0 : state.step);

/** The settings of what is on the stage. */
export const settledSettings = (state: State): State => ({ ...effective(state), step: stepOf(state) });

export function startForm(): void {
  listChoices();
  for (const name of [...SETTING_NAMES, 'tool'] as const) {
    watch(
      (state) => textOf(effective(state)[name]),
      (text) => writeControls(name, text),
    );
  }
  watch(factsOf, showWhatApplies);
  document.addEventListener('change', onChange);
  document.addEventListener('input', (event) => (event.target as Control).name === 'swipe' && onChange(event));

  let timer = 0;
  watch(
    (state) => addressOf({ ...state, step: stepOf(state) }),
    (hash) => {
      clearTimeout(timer);
      timer = window.setTimeout(() => history.replaceState(null, '', hash || location.pathname), URL_DELAY_MS);
    },
  );
  addEventListener('hashchange', () => update(stateOfAddress()));
}
