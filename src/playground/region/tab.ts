// The region tab. The worker's intermediate nets are recorded, and played back slowly enough to follow.
import type { RegionNet } from '../../region/index.ts';
import { byId, download, nextFrame, onClick } from '../dom.ts';
import { showLegend } from '../legend.ts';
import { pick, state, watch } from '../state.ts';
import { attempt, clearError, showNotices, showProgress } from '../status.ts';
import type { Output } from '../worker/jobs.ts';
import type { Progress } from '../worker/progress.ts';
import { queues } from '../worker-queue.ts';
import { drawRegion } from './drawing.ts';
import { JACOBIAN_LEGEND } from './jacobian-picture.ts';
import { showVerdict } from './verdict.ts';

interface Film {
  readonly ring: Float64Array;
  readonly nets: RegionNet[];
  result?: Output<'mapRegion'>;
  /** Where in `nets` it stands. */
  at: number;
  /** A token for the playback under way. Replacing it stops that playback. */
  playing?: object;
}

const MAX_NETS = 400;

let film: Film | undefined;

/** Interpolates the control points between two nets of one size. */
function netAt({ nets, at }: Film): RegionNet | undefined {
  const [from, to] = nets.slice(Math.floor(at));
  if (!to || String(from.size) !== String(to.size) || from.degree !== to.degree) return from;
  return { ...from, control: from.control.map((start, n) => start + (at % 1) * (to.control[n] - start)) };
}

function draw(): void {
  const result = film && film.at >= film.nets.length - 1 ? film.result : undefined;
  const scene = film && {
    ring: film.ring,
    net: netAt(film),
    folds: result?.verdict.folds,
    layers: state.layers,
  };
  drawRegion(byId('region'), scene);
  showLegend('region-legend', scene?.net && state.layers.includes('jacobian') ? JACOBIAN_LEGEND : undefined);
  showVerdict(result, state.outline === 'file' ? '' : 'km');
  Object.assign(byId('step'), { max: (film?.nets.length ?? 1) - 1, value: film?.at ?? 0 });
  byId('film').hidden = !film?.result;
}

/** Plays until the film is at its end and the worker has added its last net. */
async function play(reel: Film): Promise<void> {
  const playing = {};
  const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
  reel.playing = playing;
  for (let before = await nextFrame(); reel === film && reel.playing === playing; ) {
    const [now, last, shown] = [await nextFrame(), reel.nets.length - 1, reel.at];
    // The first steps change the most, so it starts slowly.
    const pace = 0.7 + 1.5 * reel.at;
    reel.at = Math.min(isCalm ? Infinity : reel.at + (pace * (now - before)) / 1000, last);
    before = now;
    const isOver = reel.result && reel.at === last;
    if (isOver || (reel.at !== shown && !isCalm)) draw();
    if (isOver) return;
  }
}

function record(reel: Film, progress: Progress): void {
  showProgress(progress);
  if (!progress.net) return;
  if (reel.nets.length === MAX_NETS) {
    reel.nets.splice(0, MAX_NETS, ...reel.nets.filter((_, k) => k % 2 === 0));
    reel.at /= 2;
  }
  if (reel.nets.push(progress.net) === 1) draw();
}

async function run(): Promise<void> {
  const { outline, outlineFile: file, fillHoles, size, degree } = state;
  queues.region.drop('mapRegion');
  film = undefined;
  clearError();
  showNotices([]);
  draw();
  const { ring, notes } = await queues.region.run('outline', { outline, file, fillHoles });
  const reel: Film = { ring, nets: [], at: 0 };
  film = reel;
  draw();
  let played: Promise<void> | undefined;
  const onProgress = (progress: Progress) => {
    record(reel, progress);
    if (progress.net) played ??= play(reel);
  };
  try {
    reel.result = await queues.region.run('mapRegion', { ring, size, degree }, { onProgress });
  } finally {
    if (!reel.result) reel.playing = undefined;
  }
  reel.nets.push(reel.result.net);
  showNotices([...notes.map((message) => ({ message })), ...reel.result.notices]);
  await (played ?? play(reel));
}

export function startRegion(): void {
  watch(
    (state) => state.tab === 'region' && pick(state, 'outline', 'outlineFile', 'fillHoles', 'size', 'degree'),
    (isOpen) => isOpen && attempt('The region could not be mapped', run),
  );
  watch(({ layers, theme }) => [layers, theme], draw);
  watch(
    ({ outlineFile }) => outlineFile?.name ?? 'Your file',
    (name) => byId('outline-name').replaceChildren(name),
  );
  new ResizeObserver(draw).observe(byId('region'));
  byId('step').addEventListener('input', () => {
    Object.assign(film ?? {}, { playing: undefined, at: byId<HTMLInputElement>('step').valueAsNumber });
    draw();
  });
  onClick('replay', () => {
    if (!film) return;
    film.at = 0;
    draw();
    play(film);
  });
  onClick('save-svg', () => film?.result && download('region.svg', film.result.svg));
  onClick('save-map', () => film?.result && download('region.json', film.result.json));
}
