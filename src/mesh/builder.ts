import { hullMesh } from './hull-mesh.ts';
import { Mesh } from './mesh.ts';
import { isPlain, type Shape } from './shape.ts';
import { type Constrain, shapedMesh } from './shaped.ts';
import { findSites } from './sites.ts';

/**
 * Triangulates all the points, or as `Mesh.keeping` does. Each mesh keeps `points` as its own.
 * `constrain` is passed in only for a shape with lines, so that a page without them does not ship it.
 */
export function meshBuilder(points: Float64Array, shape: Shape, constrain?: Constrain) {
  return function keeping(kept?: Uint8Array, masks?: boolean): Mesh {
    if (!isPlain(shape) || (kept && masks)) {
      return new Mesh({ ...shapedMesh(points, shape, constrain, kept, masks), shape, keeping });
    }
    const sites = findSites(points, kept);
    return new Mesh({ points, sites, triangulation: hullMesh(sites.xy), shape, keeping });
  };
}
