// Particles that run downhill, on a canvas over the picture.
import type { Spline } from '../../index.ts';
import { Projection, stretchOf } from '../../internal.ts';
import { byId, nextFrame } from '../dom.ts';
import { type State, state, update, watch } from '../state.ts';
import { showError } from '../status.ts';
import { lookOf } from './choices.ts';
import type { Display } from './display.ts';
import type { Swarm } from './swarm.ts';

const LONGEST_FRAME_MS = 100;
/** More would only make a slow GPU lag. */
const FRAMES_IN_FLIGHT = 2;

/** What the display was last given. The particles take it over before their next frame. */
let latest: { spline: Spline; values?: ArrayLike<number> } | undefined;

const areWanted = (state: State) =>
  state.particles &&
  state.hasGpu &&
  state.tab === 'surface' &&
  state.summary !== null &&
  state.data !== 'terrain' &&
  lookOf(state).shading !== 'error';

/** Tells the particles of a new surface, or of new values for the last one. */
export function moveParticlesTo(change: { spline: Spline } | { values: ArrayLike<number> }): void {
  latest = 'spline' in change ? change : latest && { ...latest, ...change };
}

function projectionOf({ camera, exaggeration, settings }: Display, canvas: HTMLCanvasElement, { mesh }: Spline) {
  const [width, height] = [Math.max(canvas.clientWidth, 1), Math.max(canvas.clientHeight, 1)];
  for (const [side, length] of [['width', width] as const, ['height', height] as const]) {
    if (canvas[side] !== Math.round(length * devicePixelRatio)) canvas[side] = Math.round(length * devicePixelRatio);
  }
  const stretch = stretchOf(mesh.triangulation);
  return new Projection(camera, { width, height, is3d: settings.mode === '3d', exaggeration, stretch });
}

export function startParticles(display: Display): void {
  const canvas = byId<HTMLCanvasElement>('particles');
  // The camera is that of the last frame, so the particles stay on the picture.
  let projection: Projection | undefined;
  const project = () => {
    if (areWanted(state) && latest) projection = projectionOf(display, canvas, latest.spline);
  };
  let isRunning = false;

  async function run(): Promise<void> {
    const { Swarm } = await import('./swarm.ts');
    const inFlight: Promise<void>[] = [];
    let swarm: Swarm | undefined;
    let held: typeof latest;
    try {
      for (let before = await nextFrame(); areWanted(state) && display.gpu && latest; ) {
        const { spline, values } = latest;
        const isNew = swarm?.gpu !== display.gpu;
        if (!swarm || isNew) {
          swarm?.destroy();
          swarm = new Swarm(display.gpu, canvas, spline);
        } else if (spline !== held?.spline) swarm.follow(spline);
        const hasNewValues = values && (isNew || latest !== held);
        held = latest;
        const now = await nextFrame();
        if (hasNewValues) await swarm.setValues(values).catch(unlessLost);
        if (!projection || isNew) project();
        const seconds = Math.min(now - before, LONGEST_FRAME_MS) / 1000;
        before = now;
        if (!projection) continue;
        const drawn = swarm.advance(seconds, () => projection as Projection).catch(unlessLost);
        drawn.catch(() => {});
        if (inFlight.push(drawn) >= FRAMES_IN_FLIGHT) await inFlight.shift();
      }
    } finally {
      swarm?.destroy();
    }
  }

  display.on('frame', project);
  watch(areWanted, async (isWanted) => {
    canvas.hidden = !isWanted;
    if (isRunning) return;
    isRunning = true;
    while (areWanted(state) && latest) {
      await run().catch((error) => {
        showError('The particles could not be shown', error);
        update({ particles: false });
      });
    }
    isRunning = false;
  });
}

/** The display finds another device, and the particles follow it there. */
function unlessLost(error: { code?: string }): void {
  if (error?.code !== 'gpu-lost') throw error;
}
