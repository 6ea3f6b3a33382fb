// The pixels of a `CanvasMap`, which may be painted in a worker.

import type { Spline } from '../../spline/spline.ts';
import { type Camera, Projection, type Stage } from '../camera/projection.ts';
import { errorSampler } from '../scene/error-surface.ts';
import type { Look } from '../scene/look.ts';
import { samplerOf } from '../scene/surface-sampler.ts';
import type { Shading } from '../settings.ts';
import { paintMap } from './picture.ts';

/** What to paint, as plain data. */
export interface Painting {
  readonly width: number;
  readonly height: number;
  readonly camera: Camera;
  readonly stage: Stage;
  readonly look: Look;
  readonly shading: Shading;
  readonly swipe: number;
}

/** A second spline is painted to the right of the swipe. `reference` is the formula that the error is measured from. */
export function paint(
  painting: Painting,
  splines: readonly Spline[],
  reference?: string,
): Uint8ClampedArray<ArrayBuffer> {
  const { width, height, camera, stage, look, shading, swipe } = painting;
  const frame = { projection: new Projection(camera, stage), look, settings: { shading, background: 'transparent' } };
  const [left, right] = splines.map((spline) => {
    const sampler = shading === 'error' && reference ? errorSampler(spline, reference) : samplerOf(spline);
    return paintMap(frame, sampler, width, height).data;
  });
  for (let row = 0; right && row < height; row++) {
    const start = 4 * (row * width + Math.round(swipe * width));
    left.set(right.subarray(start, 4 * (row + 1) * width), start);
  }
  return left;
}
