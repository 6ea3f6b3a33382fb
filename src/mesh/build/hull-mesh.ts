import { boundsOf } from '../../core/grid.ts';
import { assemble, compactTriangles, type Triangulation, toleranceOf } from '../triangulation.ts';
import { delaunay } from './delaunay.ts';
import { markHullSlivers } from './slivers.ts';

/** The Delaunay triangles of distinct sites, which fill their convex hull. */
export function hullMesh(xy: Float64Array, skew?: number): Triangulation {
  const [triangles, twins] = delaunay(xy, skew);
  markHullSlivers(xy, triangles, twins, toleranceOf(boundsOf(xy)));
  return assemble(xy, ...compactTriangles(triangles, twins), true);
}
