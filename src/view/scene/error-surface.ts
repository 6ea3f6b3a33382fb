import { errorPatches } from '../../accuracy/error-patches.ts';
import { roundingFloor } from '../../accuracy/rounding.ts';
import type { FunctionInput } from '../../formula/index.ts';
import { alteredMesh, distanceBetween, extentOf, nextEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import type { Spline } from '../../spline/spline.ts';
import { SurfaceSampler, samplerOf } from './surface-sampler.ts';

export interface ErrorSurface {
  readonly mesh: Triangulation;
  readonly patches: Patches;
  /** The ends of the colour scale are this far from 0. */
  readonly reach: number;
}

/** The error s - f of a spline s against a reference f, as a surface of its own. The last one is kept. */
export function errorSampler(spline: Spline, reference: FunctionInput): SurfaceSampler {
  const held = samplerOf(spline).error;
  return held?.reference === reference ? held.sampler : holdError(spline, reference, errorSurface(spline, reference));
}

function errorSurface(spline: Spline, reference: FunctionInput): ErrorSurface {
  const { mesh, patches, max } = errorPatches(spline, reference);
  // Rounding is not blown up to full colour, where it would look like a pattern.
  const reach = Math.max(max, 1000 * roundingFloor(spline, 0));
  return {
    mesh: alteredMesh(mesh, { twins: matchEdges(mesh), units: spline.mesh.triangulation.units }),
    patches,
    reach,
  };
}

/** From now on, `errorSampler` gives this surface. */
export function holdError(
  spline: Spline,
  reference: FunctionInput,
  { mesh, patches, reach }: ErrorSurface,
): SurfaceSampler {
  const source = samplerOf(spline);
  const sampler = new SurfaceSampler(mesh, patches, { range: [-reach, reach], source });
  source.error = { reference, sampler };
  return sampler;
}

/**
 * The error's triangles share no vertices. This makes twins of their edges where they coincide, so that walks can cross
 * them. Edges left unpaired are searched as boundary.
 */
function matchEdges({ xy, triangles, twins, bounds, tolerance }: Triangulation): Int32Array {
  const matched = twins.slice();
  const scale = (2 ** 26 - 3) / extentOf(bounds);
  const waiting = new Map<number, number>();
  for (let h = 0; h < triangles.length; h++) {
    const [from, to] = [triangles[h], triangles[nextEdge(h)]];
    const middle = (axis: number) => Math.round(((xy[2 * from + axis] + xy[2 * to + axis]) / 2 - bounds[axis]) * scale);
    const key = middle(0) * 2 ** 26 + middle(1);
    const twin = waiting.get(key);
    if (twin === undefined) waiting.set(key, h);
    else if (
      distanceBetween(xy, triangles[twin], to) + distanceBetween(xy, triangles[nextEdge(twin)], from) <=
      tolerance
    ) {
      matched[h] = twin;
      matched[twin] = h;
      waiting.delete(key);
    }
  }
  return matched;
}
