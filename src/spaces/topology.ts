// Stars and boundary loops, in the numbers of the user's points.

import { checkWhole, isArrayLike } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { MAX_POINTS } from '../core/limits.ts';
import { boundaryWalks, leavingEdges } from '../mesh/adjacency.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import { NONE, nextEdge, triangleOf } from '../mesh/triangulation.ts';

/** The half-edges that leave a point. Of repeated points, the first has them all. */
export function edgesFrom(mesh: Mesh, point: number): Int32Array {
  const { starts, members } = leavingEdges(mesh.triangulation);
  const vertex = mesh.sites.vertexOfPoint[point];
  const edges = vertex >= 0 ? members.subarray(starts[vertex], starts[vertex + 1]) : new Int32Array(0);
  return mesh.triangles[edges[0]] === point ? edges : new Int32Array(0);
}

/** Checks a point's number, and returns the one that `mesh.triangles` has for its site. */
export function cornerAt(mesh: Mesh, name: string, point: unknown): number {
  const { vertexOfPoint } = mesh.sites;
  const vertex = vertexOfPoint[checkWhole(name, point, 0, vertexOfPoint.length - 1)];
  const first = vertex === NONE || edgesFrom(mesh, point as number).length ? point : vertexOfPoint.indexOf(vertex);
  if (edgesFrom(mesh, first as number).length > 0) return first as number;
  throw new TrisplineError('invalid-argument', `Point ${point} is in no triangle of the mesh. Choose another.`);
}

/**
 * The triangles that meet at a point, in ascending order.
 * Each higher `order` adds all triangles that touch those so far.
 * A list of points gives the union of their stars, so a triangle's corners give the star of that triangle.
 */
export function star(mesh: Mesh, points: number | ArrayLike<number>, order = 1): Uint32Array {
  const { triangles } = checkMesh(mesh);
  checkWhole('order', order, 1, MAX_POINTS);
  const centres = isArrayLike(points) ? Array.from(points) : [points];
  const reached = new Set(centres.map((point) => cornerAt(mesh, 'point', point)));
  const found = new Set<number>();
  for (let ring = 0, done = 0; ring < order && done < reached.size; ring++) {
    const front = [...reached].slice(done);
    done = reached.size;
    for (const h of front.flatMap((point) => [...edgesFrom(mesh, point)])) {
      found.add(triangleOf(h));
      reached.add(triangles[nextEdge(h)]).add(triangles[nextEdge(nextEdge(h))]);
    }
  }
  return Uint32Array.from(found).sort();
}

/**
 * The boundary as loops of point numbers, with the mesh on their left: counter-clockwise round each piece, and
 * clockwise round each hole. No loop has a point twice; where the boundary touches itself, two loops share a point.
 * Each starts at its lowest number, and they are in the order of those.
 */
export function boundaryLoops(mesh: Mesh): Uint32Array[] {
  const { triangles, triangulation } = checkMesh(mesh);
  const walks = boundaryWalks(triangulation).map((walk) => walk.map((h) => triangles[h]));
  const loops = walks.flatMap((walk) => [...simpleLoops(walk)].map(fromLowest));
  return loops.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** Cuts a closed walk wherever it returns to a point, as it does where a hole touches the outline or another hole. */
function* simpleLoops(walk: readonly number[]): Generator<number[]> {
  const path: number[] = [];
  const positions = new Map<number, number>();
  for (const point of [...walk, walk[0]]) {
    const loop = path.splice(positions.get(point) ?? path.length);
    for (const left of loop) positions.delete(left);
    if (loop.length > 0) yield loop;
    positions.set(point, path.push(point) - 1);
  }
}

function fromLowest(loop: readonly number[]): Uint32Array {
  const start = loop.indexOf(loop.reduce((a, b) => Math.min(a, b)));
  return Uint32Array.from(loop, (_, i) => loop[(start + i) % loop.length]);
}
