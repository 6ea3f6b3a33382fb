// What draws the surface: the library's view, or without WebGPU a map that a worker paints.
import { TrisplineError } from '../../index.ts';
import { loadCanvasMap } from '../../internal.ts';
import type { View } from '../../view/index.ts';
import { byId, freshContext } from '../dom.ts';
import { update } from '../state.ts';
import { attempt, showError } from '../status.ts';
import type { SurfaceSpec } from '../worker/surface-spec.ts';
import { queues } from '../worker-queue.ts';

export type Display = Pick<
  View,
  'set' | 'settings' | 'camera' | 'legend' | 'exaggeration' | 'probe' | 'toScreen' | 'toData' | 'draw' | 'read' | 'on'
> & { readonly gpu?: View['gpu'] };

/** `spec` describes the splines that were last set, so that the worker can paint them. */
export async function createDisplay(spec: () => SurfaceSpec | undefined): Promise<Display> {
  const canvas = byId<HTMLCanvasElement>('surface');
  // Loaded apart, so that the controls work and the worker starts meanwhile.
  const { createView } = await import('../../view/index.ts');
  try {
    const view = await createView(canvas, { legend: false });
    view.on('error', (error) => showError('The surface could not be drawn', error));
    return view;
  } catch (error) {
    if (!(error instanceof TrisplineError)) throw error;
    update({ hasGpu: false });
    // A canvas that was given to WebGPU can have no other context.
    const fresh = canvas.cloneNode() as HTMLCanvasElement;
    canvas.replaceWith(fresh);
    const { CanvasMap } = await loadCanvasMap();
    return new CanvasMap(fresh, {
      paint(painting) {
        const shown = spec();
        return shown && queues.surface.run('paint', { spec: shown, painting }, { isPatient: true });
      },
      clear: () => freshContext(fresh),
      attempt: (draw) => attempt('The map could not be drawn', draw),
    });
  }
}
