// Undo and redo. One step is all that one gesture changed, however long a drag or the reading of a file took.
import { byId, onClick } from './dom.ts';
import { SETTING_NAMES } from './settings.ts';
import { onUpdate, pick, type State, state, update } from './state.ts';
import { specOf } from './surface/choices.ts';

interface Step {
  readonly from: State;
  to: State;
}

const MAX_STEPS = 100;
const GESTURES = ['pointerdown', 'keydown', 'click', 'change', 'drop', 'hashchange'];
/** Looking around is no change to undo, and nor is getting an export ready. */
const PASSING = ['tab', 'theme', 'camera', 'swipe', 'step', 'format', 'nodes', 'interval', 'outside'];
const KEPT = [
  ...SETTING_NAMES.filter((name) => !PASSING.includes(name)),
  'file',
  'lines',
  'outlineFile',
  'edits',
] as const;

const differ = (a: unknown, b: unknown) => a !== b && JSON.stringify(a) !== JSON.stringify(b);
const subjectOf = (state: State) => pick(specOf(state), 'origin', 'formula', 'rescale', 'geographic');

function restore(past: State): void {
  const viewpoint = differ(subjectOf(past), subjectOf(state)) && pick(past, 'camera', 'swipe', 'step');
  update({ ...pick(past, ...KEPT, 'tab', 'areColumnsGuessed'), ...viewpoint, ...(past.smooth && { tool: 'camera' }) });
  // Other points have just cleared the edits.
  update(pick(past, 'edits'));
}

const isTypedIn = (target: EventTarget | null) =>
  target instanceof Element && target.matches('textarea, [type="text"], [type="number"], dialog *');

export function startUndo(): void {
  const [done, undone]: Step[][] = [[], []];
  let isNewGesture = true;
  let isRestoring = false;

  // Not `disabled`, which would take the keyboard's focus from the button at the last step.
  const showButtons = () => {
    byId('undo').ariaDisabled = done.length > 0 ? null : 'true';
    byId('redo').ariaDisabled = undone.length > 0 ? null : 'true';
  };
  const travel = (source: Step[], target: Step[], end: keyof Step) => {
    const step = source.pop();
    if (!step) return;
    target.push(step);
    isRestoring = true;
    restore(step[end]);
    isRestoring = false;
    showButtons();
  };
  const undo = () => travel(done, undone, 'from');
  const redo = () => travel(undone, done, 'to');

  onUpdate((from, to) => {
    if (isRestoring || !KEPT.some((name) => differ(from[name], to[name]))) return;
    // A guess belongs to the step that led to it. Undone alone, it would only be made again.
    const isGuess = to.areColumnsGuessed && !from.areColumnsGuessed;
    const last = isNewGesture && !isGuess ? undefined : done.at(-1);
    if (last) last.to = to;
    else if (done.push({ from, to }) > MAX_STEPS) done.shift();
    isNewGesture = false;
    undone.length = 0;
    showButtons();
  });
  const beginGesture = () => {
    isNewGesture = true;
  };
  for (const name of GESTURES) addEventListener(name, beginGesture, { capture: true });
  addEventListener('keydown', (event) => {
    const key = event.key?.toLowerCase();
    const isOurs = (key === 'z' && (event.ctrlKey || event.metaKey)) || (key === 'y' && event.ctrlKey);
    if (!isOurs || event.altKey || isTypedIn(event.target)) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) redo();
    else undo();
  });
  onClick('undo', undo);
  onClick('redo', redo);
  showButtons();
}
