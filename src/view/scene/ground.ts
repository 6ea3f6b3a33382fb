// The proportions of the ground: what a unit of x and of y is worth on it.
import { metresPerDegree } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { stretchOf } from '../../gpu/search/lattice.ts';
import type { ViewSettings } from '../settings.ts';
import type { SurfaceSampler } from './surface-sampler.ts';

/** Nearer a pole, a degree of longitude is too short to draw by. */
const MAX_LATITUDE = 89;

/**
 * `stretch` is how many times longer a unit of y is drawn than a unit of x. `unit` is the length of a unit of x: 1, or for
 * degrees the metres in one at the middle latitude, where the map then has true proportions.
 */
export function groundOf({ units, bounds }: ViewSettings, sampler?: SurfaceSampler): { stretch: number; unit: number } {
  if (!sampler || units !== 'degrees') return { stretch: sampler ? stretchOf(sampler.mesh) : 1, unit: 1 };
  const [, south, , north] = bounds ?? sampler.mesh.bounds;
  const [east, northward] = metresPerDegree(Math.min(Math.abs(south + north) / 2, MAX_LATITUDE));
  return { stretch: northward / east, unit: east };
}

export function checkDegrees({ units }: ViewSettings, sampler?: SurfaceSampler): void {
  const [, south, , north] = sampler?.mesh.bounds ?? [0, 0, 0, 0];
  if (units !== 'degrees' || Math.max(-south, north) <= 90.5) return;
  throw new TrisplineError(
    'invalid-argument',
    `The units are degrees, but y runs from ${south} to ${north}, which is no latitude.`,
  );
}
