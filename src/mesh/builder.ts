import { hullMesh } from './hull-mesh.ts';
import { Mesh } from './mesh.ts';
import { isPlain, type Shape } from './shape.ts';
import { type LineTools, shapedMesh } from './shaped.ts';
import { findSites } from './sites.ts';

/** Triangulates all the points, or as `Mesh.keeping` does. Each mesh keeps `points` as its own. */
export function meshBuilder(points: Float64Array, shape: Shape, tools?: LineTools) {
  return function keeping(kept?: Uint8Array, masks?: boolean): Mesh {
    if (!isPlain(shape) || (kept && masks)) {
      return new Mesh({ ...shapedMesh(points, shape, tools, kept, masks), shape, keeping });
    }
    const sites = findSites(points, kept);
    return new Mesh({ points, sites, triangulation: hullMesh(sites.xy), shape, keeping });
  };
}
