// All that decides one picture, for the GPU and the CPU alike.
import { type Projection, radians, type Vector } from '../camera/projection.ts';
import type { ViewSettings } from '../settings.ts';
import type { Look } from './look.ts';
import type { SurfaceSampler } from './surface-sampler.ts';

export interface Frame {
  readonly settings: ViewSettings;
  /** One for `spline`, and then one for `compare` if it is set. */
  readonly samplers: readonly SurfaceSampler[];
  readonly projection: Projection;
  readonly look: Look;
}

/** RGBA from 0 to 1. */
export function backgroundOf({ background }: Pick<ViewSettings, 'background'>): number[] {
  if (background === 'transparent') return [0, 0, 0, 0];
  return [...[1, 3, 5].map((at) => Number.parseInt(background.slice(at, at + 2), 16) / 255), 1];
}

/** The direction toward the sun, which stays at the upper left of the picture however the camera turns. */
export function sunOf({ right, stage }: Projection): Vector {
  const [bearing, height] = [Math.atan2(-right[1], right[0]) - radians(stage.is3d ? 80 : 45), radians(42)];
  return [Math.sin(bearing) * Math.cos(height), Math.cos(bearing) * Math.cos(height), Math.sin(height)];
}
