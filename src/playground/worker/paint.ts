// The map's pixels, for a browser without WebGPU.

import { type Camera, Projection, type Stage } from '../../view/camera/projection.ts';
import { paintMap } from '../../view/cpu/picture.ts';
import { errorSampler } from '../../view/scene/error-surface.ts';
import type { Look } from '../../view/scene/look.ts';
import { samplerOf } from '../../view/scene/surface-sampler.ts';
import type { Shading } from '../../view/settings.ts';
import { splinesOf } from './fit.ts';
import type { Report } from './jobs.ts';
import type { SurfaceSpec } from './surface-spec.ts';

export interface Painting {
  readonly spec: SurfaceSpec;
  readonly width: number;
  readonly height: number;
  readonly camera: Camera;
  readonly stage: Stage;
  readonly look: Look;
  readonly shading: Shading;
  readonly swipe: number;
}

export async function paint(painting: Painting, report: Report): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { spec, width, height, camera, stage, look, shading, swipe } = painting;
  const frame = { projection: new Projection(camera, stage), look, settings: { shading, background: 'transparent' } };
  const [left, right] = (await splinesOf(spec, report)).splines.map((spline) => {
    const sampler = shading === 'error' && spec.formula ? errorSampler(spline, spec.formula) : samplerOf(spline);
    return paintMap(frame, sampler, width, height).data;
  });
  for (let row = 0; right && row < height; row++) {
    const start = 4 * (row * width + Math.round(swipe * width));
    left.set(right.subarray(start, 4 * (row + 1) * width), start);
  }
  return left;
}
