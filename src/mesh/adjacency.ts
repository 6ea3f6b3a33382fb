import { newArray } from '../core/passes.ts';
import type { Groups } from './computed.ts';
import { computedPart, NONE, nextEdge, type Triangulation } from './triangulation.ts';

/** The half-edges that leave each vertex, in ascending order. */
export function edgesByVertex(triangles: Int32Array, vertexCount: number): Groups {
  const starts = new Int32Array(vertexCount + 1);
  for (let h = 0; h < triangles.length; h++) starts[triangles[h]]++;
  for (let v = 1; v <= vertexCount; v++) starts[v] += starts[v - 1];
  const members = new Int32Array(triangles.length);
  for (let h = triangles.length - 1; h >= 0; h--) members[--starts[triangles[h]]] = h;
  return { starts, members };
}

export const leavingEdges = computedPart('leavingEdges', ({ xy, triangles }) =>
  edgesByVertex(triangles, xy.length / 2),
);

/** The half-edges that have the domain on their left and nothing on their right. */
export const boundaryEdges = computedPart('boundaryEdges', ({ twins }: Triangulation): Int32Array => {
  const edges: number[] = [];
  for (let h = twins.indexOf(NONE); h !== -1; h = twins.indexOf(NONE, h + 1)) edges.push(h);
  return Int32Array.from(edges);
});

/** Those half-edges again, one closed walk after another. */
export function boundaryWalks(mesh: Triangulation): number[][] {
  const { twins } = mesh;
  const unvisited = new Set(boundaryEdges(mesh));
  const walks: number[][] = [];
  for (const first of unvisited) {
    const walk: number[] = [];
    for (let h = first; unvisited.delete(h); ) {
      walk.push(h);
      // Turning through the triangles at the edge's end keeps the walk on one component where two touch at a vertex.
      for (h = nextEdge(h); twins[h] !== NONE; ) h = nextEdge(twins[h]);
    }
    walks.push(walk);
  }
  return walks;
}

/** Every half-edge that lies along a breakline, inside or on the boundary. */
export function breaklineEdges({ creases, boundaryBreaklines = new Int32Array(0) }: Triangulation): number[] {
  const edges = [...boundaryBreaklines];
  for (let h = 0; creases && h < creases.length; h++) if (creases[h]) edges.push(h);
  return edges;
}

export function countEdges(twins: Int32Array): number {
  return twins.reduce((count, twin, h) => (twin < h ? count + 1 : count), 0);
}

/** The vertices that share an edge with each vertex. */
export const vertexNeighbours = computedPart('neighbours', (mesh: Triangulation): Groups => {
  const { triangles } = mesh;
  const boundary = boundaryEdges(mesh);
  const starts = newArray(Int32Array, mesh.xy.length / 2 + 1);
  for (let h = 0; h < triangles.length; h++) starts[triangles[h]]++;
  // A boundary edge has no twin, so its start must be added to its end's neighbours separately.
  for (const h of boundary) starts[triangles[nextEdge(h)]]++;
  for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];

  const members = newArray(Int32Array, triangles.length + boundary.length);
  for (const h of boundary) members[--starts[triangles[nextEdge(h)]]] = triangles[h];
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h];
    const b = triangles[h + 1];
    const c = triangles[h + 2];
    members[--starts[a]] = b;
    members[--starts[b]] = c;
    members[--starts[c]] = a;
  }
  return { starts, members };
});
