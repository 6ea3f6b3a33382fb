// The surface tab: asks the worker for what the state describes, and hands it to the display.
import { type Mesh, type Notice, TrisplineError } from '../../index.ts';
import { unpackForView } from '../../internal.ts';
import type { ViewChanges } from '../../view/index.ts';
import { offerColumns } from '../columns.ts';
import { byId, onClick } from '../dom.ts';
import { type State, state, update, watch } from '../state.ts';
import { attempt, clearError, isCancellation, showNotices, showProgress } from '../status.ts';
import type { SurfaceSpec } from '../worker/surface-spec.ts';
import { queues, type RunOptions } from '../worker-queue.ts';
import { CAMERA_MEMBERS, cameraOf, isRefitOnGpu, labelOf, lookOf, seriesOf, specOf } from './choices.ts';
import { startColourRange } from './colour-range.ts';
import { createDisplay, type Display } from './display.ts';
import { startEditing } from './editing.ts';
import { startExport } from './export.ts';
import { moveParticlesTo, startParticles } from './particles.ts';
import { startPlayer } from './player.ts';
import { startProbe } from './probe.ts';
import { startReadouts } from './readouts.ts';
import { startTiming } from './timing.ts';

const NO_FIT = 'The surface could not be made';
const NO_PICTURE = 'The surface could not be drawn';
/** The divider's labels and the legend float over this many pixels at the top and bottom. */
const CARD_ROOM = 46;

let display: Promise<Display>;
/** What is on the stage, and its meshes by the worker's ids. */
let shown: { spec: SurfaceSpec; meshes: Map<number, Mesh>; notices: Notice[]; hasError: boolean } | undefined;
/** The latest that the worker was asked for. */
let asked: SurfaceSpec | undefined;
/** Keeps the relief still while a value is dragged. */
let heldExaggeration: number | undefined;

const isAlike = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
/** A picture that no longer matches the settings is dimmed. */
const markStale = (isSo: boolean) => byId('surface-stage').classList.toggle('is-stale', isSo);
const isStale = () => byId('surface-stage').classList.contains('is-stale');
const shadesError = (state: State) => lookOf(state).shading === 'error';
const isWanted = ({ tab, data, file }: State) => tab === 'surface' && (data !== 'file' || file !== null);

function look(): ViewChanges {
  const chosen = lookOf(state);
  // The error is shaded once the worker has measured it.
  const reference = (shown?.hasError && shown.spec.formula) || null;
  const isHeld = chosen.exaggeration === 'auto' && chosen.shading !== 'error' && state.edits.length > 0;
  return {
    ...chosen,
    reference,
    padding: [0, CARD_ROOM],
    shading: chosen.shading === 'error' && reference === null ? 'value' : chosen.shading,
    exaggeration: (isHeld && heldExaggeration) || chosen.exaggeration,
  };
}

/** A view draws by itself, and drops frames if a drag outruns the GPU. The CPU's map must be asked. */
const keepUp = (view: Display) => (view.gpu ? undefined : view.draw());

/** Fits a surface and sets it on the display. Returns the display, which has not drawn it yet. */
async function show(spec: SurfaceSpec, options: RunOptions): Promise<Display> {
  const held = new Map(shown?.meshes);
  const input = { spec, held: [...held.keys()], hasGpu: state.hasGpu, shadesError: shadesError(state) };
  const [view, fitted] = await Promise.all([display, queues.surface.run('fit', input, options)]);
  const meshes = new Map<number, Mesh>();
  const [spline, compare = null] = fitted.packed.map(({ meshId, spline: packed }) => {
    const unpacked = unpackForView(packed, meshes.get(meshId) ?? held.get(meshId));
    meshes.set(meshId, unpacked.mesh);
    return unpacked;
  });
  const { spec: before, notices: noticed } = shown ?? {};
  const isNew =
    !isAlike(before?.origin, spec.origin) || before?.rescale !== spec.rescale || before?.geographic !== spec.geographic;
  if (!before?.edits.length) heldExaggeration = view.exaggeration;
  shown = { spec, meshes, notices: fitted.notices, hasError: input.shadesError };
  const label = labelOf({ ...state, summary: fitted.summary });
  // A camera that the user has not moved follows the surface, but stays still for a drag or an animation.
  const isAimed = isNew || (!state.camera && !options.isPatient && spec.edits.length === 0);
  view.set({
    ...look(),
    spline,
    compare,
    label,
    camera: isAimed ? cameraOf({ ...state, summary: fitted.summary }) : undefined,
  });
  moveParticlesTo({ spline });
  update({ summary: fitted.summary });
  // Notices that were dismissed stay so, until there are others.
  if (isNew || isStale() || !isAlike(noticed, fitted.notices)) showNotices(fitted.notices);
  if (!options.isPatient && fitted.columns) offerColumns(fitted.columns, fitted.used);
  markStale(false);
  return view;
}

/**
 * After a failed fit: dims the last surface of the same points, and offers a file's columns, since a wrong one is the
 * usual cause. Columns that are in doubt are filled in with the likely choice, which is fitted in its turn.
 */
async function explain({ origin }: SurfaceSpec, error: unknown): Promise<void> {
  markStale(true);
  if (!isAlike(shown?.spec.origin, origin)) await clearStage();
  if (origin.data !== 'file' || !origin.file || origin.file.isSpline) throw error;
  const doubt = error instanceof TrisplineError && error.code === 'ambiguous-file' ? error.remedy : undefined;
  const found = await queues.surface.run('columns', { ...origin, file: origin.file, doubt }).catch(() => undefined);
  if (!isAlike(specOf(state).origin, origin)) return;
  offerColumns(found?.columns ?? []);
  if (!found?.likely) throw error;
  update({ ...found.likely, areColumnsGuessed: true });
}

async function refit(): Promise<void> {
  const spec = specOf(state, state.step);
  const isPatient = shown && !isAlike(shown.spec.edits, spec.edits) && isAlike(shown.spec.origin, spec.origin);
  clearError();
  asked = spec;
  if (!isAlike(shown?.spec.origin, spec.origin)) markStale(Boolean(shown));
  await show(spec, { onProgress: showProgress, isPatient })
    .then((view) => (isPatient ? keepUp(view) : view.draw()))
    .catch((error) => {
      if (!isCancellation(error)) return explain(spec, error);
      // A painting that gave way to a later one leaves nothing out of date.
      if (asked === spec && !queues.surface.has('paint') && !(state.isPlaying && seriesOf(state))) markStale(true);
      return undefined;
    });
}

async function clearStage(): Promise<void> {
  queues.surface.drop('fit');
  shown = undefined;
  update({ summary: null });
  clearError();
  showNotices([]);
  await redraw({ spline: null, compare: null });
}

async function redraw(changes?: ViewChanges): Promise<void> {
  const view = await display;
  view.set({ ...look(), ...changes });
  if (state.tab === 'surface') await keepUp(view);
}

/** Where only the step has changed, the worker sends just its values, and the GPU fits them. */
async function prepareStep(step: number): Promise<() => Promise<unknown>> {
  const [before, spec] = [shown, specOf(state, step)];
  const isNext = before && !before.hasError && isAlike(before.spec, specOf(state, before.spec.step));
  const isQuick = isNext && state.hasGpu && isRefitOnGpu(spec);
  const values = isQuick && (await queues.surface.run('valuesOfStep', spec, { isPatient: true }));
  const view = await (values ? display : show(spec, { isPatient: true }));
  return async () => {
    if (values && before && shown === before) {
      view.set({ values });
      moveParticlesTo({ values });
      shown = { ...before, spec };
    }
    await view.draw();
  };
}

function followCamera(view: Display): void {
  let last = state.camera;
  view.on('camera', (camera) => {
    const step = 10 ** Math.floor(Math.log10(camera.span) - 4);
    const rounded = (name: (typeof CAMERA_MEMBERS)[number]) =>
      name === 'x' || name === 'y'
        ? +(Math.round(camera[name] / step) * step).toPrecision(15)
        : +camera[name].toPrecision(6);
    last = CAMERA_MEMBERS.map(rounded);
    update({ camera: last });
  });
  watch(
    ({ camera }) => camera,
    (camera) => camera !== last && attempt(NO_PICTURE, () => redraw({ camera: cameraOf(state) })),
  );
  onClick('fit', () => update({ camera: null }));
}

export async function startSurface(): Promise<void> {
  display = createDisplay(() => shown?.spec);
  watch(
    (state) => state.tab === 'surface' && [isWanted(state), specOf(state), shadesError(state)],
    (isOpen) => (isOpen ? attempt(NO_FIT, isWanted(state) ? refit : clearStage) : undefined),
  );
  const view = await display;
  watch(lookOf, () => shown && isAlike(shown.spec.origin, specOf(state).origin) && attempt(NO_PICTURE, redraw));
  startPlayer(prepareStep, () => (isStale() ? undefined : shown?.spec.step));
  startParticles(view);
  followCamera(view);
  startReadouts(view);
  startProbe(view);
  startColourRange(view);
  startEditing(view);
  startExport(
    view,
    () => specOf(state, state.step),
    () => !isStale() && isAlike(shown?.spec, specOf(state, shown?.spec.step)),
  );
  startTiming(view);
}
