import { checkOptionNames } from '../core/arguments.ts';
import { hullMesh } from './hull-mesh.ts';
import { Mesh } from './mesh.ts';
import { resolveShape, SHAPE_OPTIONS, type Shape, type TriangulateOptions } from './shape.ts';
import { shapedMesh } from './shaped.ts';
import { copyPoints, findSites } from './sites.ts';

/** The constrained Delaunay triangulation of flat coordinates `[x0, y0, x1, y1, ...]`. Repeated points are merged. */
export function triangulate(xy: ArrayLike<number>, options: TriangulateOptions = {}): Mesh {
  checkOptionNames(options, SHAPE_OPTIONS);
  const points = copyPoints(xy);
  return meshBuilder(points, resolveShape(options, points))();
}

/** @internal Triangulates all the points, or as `Mesh.keeping` does. Each mesh keeps `points` as its own. */
export function meshBuilder(points: Float64Array, shape: Shape): (kept?: Uint8Array, masks?: boolean) => Mesh {
  const isPlain = shape.lines.length === 0 && shape.maxEdge === Infinity && !shape.rescale;
  return function keeping(kept, masks) {
    if (!isPlain || (kept && masks)) return new Mesh({ ...shapedMesh(points, shape, kept, masks), shape, keeping });
    const sites = findSites(points, kept);
    return new Mesh({ points, sites, triangulation: hullMesh(sites.xy), shape, keeping });
  };
}
