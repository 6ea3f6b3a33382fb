// Taylor expansions of the few pieces that fill a deeply zoomed picture. See shaders/view/expansions.wgsl.
import * as d from 'typegpu/data';
import { writeFrame } from '../../mesh/triangulation.ts';
import type { Projection } from '../camera/projection.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { asTwoFloats, type Expansion, MAX_EXPANSIONS } from './schemas.ts';

/** Within this share of a triangle's height, the terms left out are smaller than f32's rounding. */
const REACH = 1 / 500;
const SAMPLES_A_SIDE = 7;

export function expansionsOf(projection: Projection, sampler: SurfaceSampler): d.InferInput<typeof Expansion>[] {
  const [perX, perY] = projection.scale;
  const { width, height } = projection.stage;
  const frame = new Float64Array(4);
  const found = new Map<string, d.InferInput<typeof Expansion>>();
  for (let n = 0; n < SAMPLES_A_SIDE ** 2 && found.size < MAX_EXPANSIONS; n++) {
    const [across, down] = [n % SAMPLES_A_SIDE, Math.floor(n / SAMPLES_A_SIDE)].map((k) => k / (SAMPLES_A_SIDE - 1));
    const [x, y] = projection.unproject(across * width, down * height, projection.camera.z) ?? [Number.NaN, Number.NaN];
    const seen = sampler.pieceAt(x, y);
    if (!seen || found.has(`${seen}`)) continue;
    const [triangle, piece] = seen;
    writeFrame(sampler.mesh, triangle, frame);
    const reach = REACH / Math.hypot(frame[0] / perX, frame[1] / perY, frame[2] / perX, frame[3] / perY);
    const [left, bottom] = projection.toScene(x, y, 0);
    if (reach < 1 + Math.hypot(left, bottom)) continue;
    const [value, dx, dy, dxx, dxy, dyy] = sampler.jet(x, y) as Float64Array;
    found.set(`${seen}`, {
      triangle,
      piece,
      reach,
      position: d.vec2f(left, bottom),
      value: asTwoFloats(value),
      gradient: d.vec2f(dx / perX, dy / perY),
      hessian: d.vec3f(dxx / perX / perX, dxy / perX / perY, dyy / perY / perY),
    });
  }
  return [...found.values()];
}
