import { demand } from '../core/arguments.ts';
import { createGpu, Gpu } from '../gpu/gpu.ts';
import type { Size } from './render/target.ts';
import type { ViewChanges } from './settings.ts';
import { View } from './view.ts';

export type ViewOptions = ViewChanges & {
  /** A GPU to share, which `destroy` leaves alive. By default the view finds its own, and another if that is lost. */
  readonly gpu?: Gpu;
};

/** Draws splines on a canvas, or, given a size, on a texture. It resolves once the first frame is drawn. */
export async function createView(where: HTMLCanvasElement | Size, options: ViewOptions = {}): Promise<View> {
  demand('options', options, typeof options === 'object' && options !== null, 'an object');
  const { gpu: shared, ...changes } = options;
  demand('gpu', shared, shared === undefined || shared instanceof Gpu, 'from createGpu()');
  demand('The first argument', where, typeof where === 'object' && where !== null, 'a canvas or { width, height }');
  const gpu = shared ?? (await createGpu());
  let view: View | undefined;
  try {
    view = new View(where, gpu, !shared);
    view.set(changes);
    await view.draw();
    return view;
  } catch (error) {
    view?.destroy();
    if (!shared) gpu.destroy();
    throw error;
  }
}
