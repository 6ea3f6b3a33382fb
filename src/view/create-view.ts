import { demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { createGpu, Gpu } from '../gpu/gpu.ts';
import type { Size } from './render/target.ts';
import type { ViewChanges } from './settings.ts';
import { View } from './view.ts';

export type ViewOptions = ViewChanges & {
  /** A GPU to share, which `destroy` leaves alive. By default the view finds its own, and another if that is lost. */
  readonly gpu?: Gpu;
  /** Aborting it destroys the view. If that is before the first frame, `createView` rejects with `'cancelled'`. */
  readonly signal?: AbortSignal;
};

function checkWanted(signal?: AbortSignal): void {
  if (signal?.aborted) throw new TrisplineError('cancelled', 'The view was cancelled.', { cause: signal.reason });
}

/** Draws splines on a canvas, or, given a size, on a texture. It resolves once the first frame is drawn. */
export async function createView(
  where: HTMLCanvasElement | OffscreenCanvas | Size,
  options: ViewOptions = {},
): Promise<View> {
  demand('options', options, typeof options === 'object' && options !== null, 'an object');
  const { gpu: shared, signal, ...changes } = options;
  demand('gpu', shared, shared === undefined || shared instanceof Gpu, 'from createGpu()');
  demand('signal', signal, signal === undefined || typeof signal?.addEventListener === 'function', 'an AbortSignal');
  demand('The first argument', where, typeof where === 'object' && where !== null, 'a canvas or { width, height }');
  checkWanted(signal);
  let gpu = shared;
  let view: View | undefined;
  try {
    gpu ??= await createGpu();
    checkWanted(signal);
    view = new View(where, gpu, !shared, signal);
    view.set(changes);
    await view.draw();
    checkWanted(signal);
    return view;
  } catch (error) {
    view?.destroy();
    if (!shared) gpu?.destroy();
    checkWanted(signal);
    throw error;
  }
}
