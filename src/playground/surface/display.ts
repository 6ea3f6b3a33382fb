// What draws the surface: the library's view, or without WebGPU a map that a worker paints.
import { TrisplineError } from '../../index.ts';
import type { View } from '../../view/index.ts';
import { byId } from '../dom.ts';
import { update } from '../state.ts';
import { showError } from '../status.ts';
import type { SurfaceSpec } from '../worker/surface-spec.ts';

export type Display = Pick<
  View,
  'set' | 'settings' | 'camera' | 'legend' | 'exaggeration' | 'probe' | 'toScreen' | 'toData' | 'draw' | 'read' | 'on'
> & { readonly gpu?: View['gpu'] };

/** `spec` gives that of the splines that were last set. */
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
    return new (await import('./cpu-map.ts')).CpuMap(fresh, spec);
  }
}
