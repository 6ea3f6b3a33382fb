// A finished triangulation as a mesh, as if the user had given its triangles.

import { breaklineEdges } from '../adjacency.ts';
import { firstPoints, Mesh } from '../mesh.ts';
import { everyItem } from '../search/box-tree.ts';
import type { Sites } from '../sites.ts';
import type { TriangleSource } from '../source.ts';
import { nextEdge, type Triangulation } from '../triangulation.ts';
import { buildMesh } from './build-mesh.ts';

/** Its points are its vertices. */
export function standaloneMesh(triangulation: Triangulation, geographic: boolean): Mesh {
  const { xy } = triangulation;
  const sites = { xy, vertexOfPoint: everyItem(xy.length / 2), merged: 0 };
  return new Mesh(
    {
      points: xy,
      sites,
      triangulation,
      source: { ...triangleSource(xy, sites, triangulation), geographic },
    },
    buildMesh,
  );
}

export function triangleSource(points: Float64Array, sites: Sites, triangulation: Triangulation): TriangleSource {
  const pointOfVertex = firstPoints(sites);
  const corners = triangulation.triangles.map((vertex) => pointOfVertex[vertex]);
  const ends = breaklineEdges(triangulation).flatMap((h) => [corners[h], corners[nextEdge(h)]]);
  const breaklines = ends.length > 0 ? Int32Array.from(ends) : undefined;
  return { kind: 'triangles', points, corners, breaklines, units: triangulation.units };
}
