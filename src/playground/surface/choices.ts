// From the page's state to what is fitted and how it is drawn. A choice that the data cannot serve falls back.
import { toDigits } from '../../core/numbers.ts';
import type { Method } from '../../index.ts';
import type { ViewChanges, ViewSettings } from '../../view/index.ts';
import { pick, type State } from '../state.ts';
import { isSampled, type Origin, type Steps, type SurfaceSpec } from '../worker/surface-spec.ts';

const RIPPLE_SOURCES = [
  [0.3, 0.35],
  [0.72, 0.62],
];
/** The steps cover one period of 2.5 s, so they play in a loop. */
const RIPPLE_FREQUENCY = (2 * Math.PI) / 2.5;
const RIPPLE_STEPS: Steps = {
  labels: Array.from({ length: 150 }, (_, step) => `${(step / 60).toFixed(2)} s`),
  stepsPerSecond: 60,
  range: [-1.2, 1.2],
};
/** The relief of a series is this share of its width, if its values span their whole range. */
const SERIES_RELIEF = 0.12;

export const seriesOf = ({ data, summary }: State) =>
  data === 'ripples' ? RIPPLE_STEPS : data === 'file' ? summary?.steps : undefined;

/** A series keeps one scale as it moves. */
function fixedLookOf(state: State) {
  const { range } = seriesOf(state) ?? {};
  if (!range || !(range[1] > range[0])) return undefined;
  const width = state.data === 'ripples' ? 1 : (state.summary?.width ?? 1);
  return { range, exaggeration: toDigits((SERIES_RELIEF * width) / (range[1] - range[0]), 2) };
}

/** Whether the view fits this spec's next step on the GPU. A worker fits any other, to keep the page responsive. */
export function isRefitOnGpu(spec: SurfaceSpec): boolean {
  const { method, derivatives, compare, lines } = spec;
  const isCovered = method === 'linear' || (method === 'clough-tocher' && derivatives === 'auto' && !lines.breaklines);
  return isCovered && !spec.smooth && !compare && !isSampled(spec);
}

/** Rings that spread from two points. */
function ripples(seconds: number): string {
  const waves = RIPPLE_SOURCES.map(([x, y]) => {
    const square = `((x - ${x})^2 + (y - ${y})^2)`;
    return `cos(32 * sqrt(${square} + 0.002) - ${(RIPPLE_FREQUENCY * seconds).toFixed(3)}) / (1 + 12 * ${square})`;
  });
  return waves.join(' + ');
}

function originOf(state: State): Origin {
  const { data, points, file } = state;
  if (data === 'terrain') return { data };
  if (data !== 'file') return { data: data === 'volcano' ? data : 'formula', points };
  return { data, file, reading: pick(state, 'x', 'y', 'z', 'delimiter', 'decimal', 'nodata', 'classes') };
}

export function specOf(state: State, step = 0): SurfaceSpec {
  const formulas: Partial<Record<State['data'], string>> = {
    ...pick(state, 'function', 'formula'),
    ripples: ripples(step / RIPPLE_STEPS.stepsPerSecond),
  };
  const formula = formulas[state.data];
  const isServed = (method: Method | '') => formula !== undefined || method !== 'lagrange';
  const spec: SurfaceSpec = {
    ...pick(state, 'maxEdge', 'rescale', 'geographic', 'min', 'max', 'retriangulate', 'lines', 'edits'),
    ...pick(state, 'smooth', 'noise', 'robust'),
    origin: originOf(state),
    formula,
    step,
    method: isServed(state.method) && !state.smooth ? state.method : 'clough-tocher',
    compare: isServed(state.compare) && !(state.data === 'file' && state.file?.isSpline) ? state.compare : '',
    derivatives: state.smooth || (formula === undefined && state.derivatives === 'exact') ? 'auto' : state.derivatives,
  };
  if (!isSampled(spec)) return spec;
  return { ...spec, min: null, max: null, edits: state.edits.map(({ point, position }) => ({ point, position })) };
}

export function lookOf(state: State) {
  const { data, hasGpu, colours, follow } = state;
  const cannotShade = (state.shading === 'error' && !specOf(state).formula) || (state.shading === 'stripes' && !hasGpu);
  const shading = cannotShade ? 'value' : state.shading;
  const isLand = shading === 'value' && (data === 'volcano' || data === 'terrain');
  const fixed = shading === 'error' ? undefined : fixedLookOf(state);
  const mode = hasGpu ? state.mode : '2d';
  return {
    mode,
    shading,
    colours: colours === 'auto' && isLand ? 'terrain' : colours,
    colourRange: follow ? 'window' : (state.colourRange ?? ((shading === 'value' && fixed?.range) || 'data')),
    exaggeration: state.exaggeration ?? fixed?.exaggeration ?? 'auto',
    lighting: state.lighting && 'auto',
    contours: state.contours && shading !== 'stripes',
    overlays: state.overlays,
    swipe: state.swipe / 1000,
  } satisfies Partial<ViewSettings>;
}

export const CAMERA_MEMBERS = ['x', 'y', 'z', 'span', 'bearing', 'pitch'] as const;

export function cameraOf({ camera, summary }: State): ViewChanges['camera'] {
  if (camera) return Object.fromEntries(CAMERA_MEMBERS.map((name, k) => [name, camera[k]]));
  return summary?.steps?.frame ? { bounds: summary.steps.frame } : 'fit';
}

export function labelOf({ data, summary }: State): string {
  return summary?.label || (data === 'volcano' || data === 'terrain' ? 'height (m)' : 'value');
}
