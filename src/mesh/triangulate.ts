import { boundsOf } from '../core/grid.ts';
import { delaunay } from './delaunay.ts';
import { Mesh } from './mesh.ts';
import { copyPoints, findSites } from './sites.ts';
import { markHullSlivers } from './slivers.ts';
import { assemble, compactTriangles, toleranceOf } from './triangulation.ts';

/** The Delaunay triangulation of flat coordinates `[x0, y0, x1, y1, ...]`. Repeated points are merged. */
export function triangulate(xy: ArrayLike<number>): Mesh {
  return triangulatePoints(copyPoints(xy));
}

/** @internal Triangulates the points that `used` marks with 1, or all. The mesh keeps `points` as its own. */
export function triangulatePoints(points: Float64Array, used?: Uint8Array): Mesh {
  const sites = findSites(points, used);
  const [triangles, twins] = delaunay(sites.xy);
  markHullSlivers(sites.xy, triangles, twins, toleranceOf(boundsOf(sites.xy)));
  const triangulation = assemble(sites.xy, ...compactTriangles(triangles, twins), true);
  return new Mesh({ points, sites, triangulation, keeping: (kept) => triangulatePoints(points, kept) });
}
