// Adds vertices until the triangles are well shaped. After Ruppert, "A Delaunay refinement algorithm for quality
// 2-dimensional mesh generation", with the off-centres of Üngör, "Off-centers: a new type of Steiner points".
import { distanceBetween, doubleArea, NONE, nextEdge, previousEdge, triangleOf } from '../triangulation.ts';
import { type EditableMesh, FREE } from './editable-mesh.ts';

/** The largest circumradius, in shortest edges. It allows angles down to 23°; a lower bound adds many more vertices. */
const MAX_RATIO = 1.2837;
/** How far from a short edge, in its lengths, a new vertex makes a triangle that is just good enough. */
const OFF_CENTRE = 0.95 * (MAX_RATIO + Math.sqrt(MAX_RATIO ** 2 - 0.25));
/** A vertex encroaches on a line's edge if it sees that edge under an angle with a lower cosine. */
const ENCROACHING = -0.2713;

/** Bounds on circumradii. A triangle below `smallest` is left as it is, which ends the work in a sharp corner. */
export interface Sizes {
  readonly smallest: number;
  readonly largest: number;
}

/** Stops at `maxVertices`, with a valid mesh whose worst triangles are thinner. */
export function refineShapes(mesh: EditableMesh, sizes: Sizes, maxVertices: number): void {
  let queue: number[] = [];
  for (let t = 0; t < mesh.triangleCount; t++) if (mesh.inside[t]) queue.push(t);
  while (queue.length > 0) {
    const next: number[] = [];
    for (const t of queue) {
      if (mesh.vertexCount >= maxVertices) return;
      if (proposeFor(mesh, t, sizes) && place(mesh, t, sizes)) next.push(t, ...mesh.star);
    }
    queue = next;
  }
}

/** Proposes the vertex that would remove triangle t, if that is too thin or too large. */
function proposeFor(mesh: EditableMesh, t: number, { smallest, largest }: Sizes): boolean {
  const { xy, triangles } = mesh;
  let shortest = 3 * t;
  let length = Infinity;
  let product = 1;
  for (let h = 3 * t; h < 3 * t + 3; h++) {
    const edge = distanceBetween(xy, triangles[h], triangles[nextEdge(h)]);
    product *= edge;
    // Equal edges are common on a grid, and rounding must not choose between them.
    if (edge < length * (1 - 1e-6)) {
      shortest = h;
      length = edge;
    }
  }
  const a = triangles[shortest];
  const b = triangles[nextEdge(shortest)];
  const radius = product / Math.abs(2 * doubleArea(xy, a, b, triangles[previousEdge(shortest)]));
  if (radius <= smallest || (radius <= MAX_RATIO * length && radius <= largest)) return false;
  const toCentre = Math.sqrt(Math.max((radius / length) ** 2 - 0.25, 0));
  const height = Math.min(toCentre, Math.max(OFF_CENTRE, smallest / length));
  const dx = xy[2 * b] - xy[2 * a];
  const dy = xy[2 * b + 1] - xy[2 * a + 1];
  mesh.propose(xy[2 * a] + (dx / 2 - height * dy), xy[2 * a + 1] + (dy / 2 + height * dx));
  return true;
}

/** Adds the proposed vertex, or else halves the edge of a line that it lies beyond or too near. */
function place(mesh: EditableMesh, start: number, { smallest }: Sizes): boolean {
  const t = mesh.walk(start, false);
  const h = t < 0 ? ~t : encroachedEdge(mesh, t);
  const { xy, triangles } = mesh;
  if (h === NONE) {
    for (let k = 0; k < 3; k++) {
      if (distanceBetween(xy, triangles[3 * t + k], mesh.vertexCount) < smallest / 2) return false;
    }
    mesh.insert(t);
    return true;
  }
  const a = triangles[h];
  const b = triangles[nextEdge(h)];
  if (distanceBetween(xy, a, b) < 2 * smallest) return false;
  mesh.propose((xy[2 * a] + xy[2 * b]) / 2, (xy[2 * a + 1] + xy[2 * b + 1]) / 2);
  if (!mesh.canSplit(h)) return false;
  mesh.splitEdge(h);
  mesh.restoreDelaunay();
  return true;
}

/** Looks at the edges of triangle t and of its neighbours. */
function encroachedEdge(mesh: EditableMesh, t: number): number {
  const { twins, kinds } = mesh;
  for (let h = 3 * t; h < 3 * t + 3; h++) {
    if (encroaches(mesh, h)) return h;
    if (kinds[h] !== FREE) continue;
    const first = 3 * triangleOf(twins[h]);
    for (let beyond = first; beyond < first + 3; beyond++) if (encroaches(mesh, beyond)) return beyond;
  }
  return NONE;
}

function encroaches({ xy, triangles, kinds, vertexCount: v }: EditableMesh, h: number): boolean {
  if (kinds[h] === FREE) return false;
  const a = triangles[h];
  const b = triangles[nextEdge(h)];
  const dot =
    (xy[2 * a] - xy[2 * v]) * (xy[2 * b] - xy[2 * v]) +
    (xy[2 * a + 1] - xy[2 * v + 1]) * (xy[2 * b + 1] - xy[2 * v + 1]);
  return dot < ENCROACHING * distanceBetween(xy, a, v) * distanceBetween(xy, b, v);
}
