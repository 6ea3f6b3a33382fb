// Finds the triangles that need no clipping: wholly on the shared ground, and wholly on one side of the other surface.

import { boundaryEdges } from '../../mesh/adjacency.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { joinBoxes } from '../../mesh/search/box-join.ts';
import { everyItem, isLeaf, meets } from '../../mesh/search/box-tree.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { boundNodes, CEILING, type Envelope, FLOOR, SLAB_LENGTH, SLOPE_X } from './envelope.ts';
import type { Ground } from './ground.ts';

/** A triangle's state. ABOVE and BELOW say where the first surface is, in the triangles of either. */
export const [ABOVE, BELOW, OUTSIDE, UNSURE] = [1, 2, 4, 8];
/** With UNSURE: the outline of `within` may pass through the triangle. */
export const CUT = 16;

export function screen(
  top: Envelope,
  bottom: Envelope | undefined,
  within: Mesh | undefined,
  noise: number,
  ground: Ground,
): void {
  for (const [own, other] of [
    [top, bottom],
    [bottom, top],
  ]) {
    if (own && within) {
      markBoundary(own, within, UNSURE | CUT);
      markComponents(own, (x, y) => (holds(within, x, y) ? 0 : OUTSIDE));
    }
    if (own && other) markBoundary(own, other.spline.mesh, UNSURE);
    for (let t = 0; own && ground.span < Infinity && t < own.states.length; t++) {
      if (heightOf(own.mesh, t) > ground.span) own.states[t] ||= UNSURE;
    }
  }
  const { lows, highs, states } = top;
  if (!bottom) {
    for (let t = 0; t < states.length; t++) {
      states[t] ||= lows[t] > noise ? ABOVE : highs[t] < -noise ? BELOW : UNSURE;
    }
    return;
  }
  markCrossings(top, bottom, noise);
  // The surfaces are continuous, so they cannot change sides within a component.
  const sideAt = (x: number, y: number) => {
    if (!holds(top.spline.mesh, x, y) || !holds(bottom.spline.mesh, x, y)) return OUTSIDE;
    return top.spline.value(x, y) > bottom.spline.value(x, y) ? ABOVE : BELOW;
  };
  for (const each of [top, bottom]) markComponents(each, sideAt);
}

/** The bounds are checked first, or a geographic mesh would take a longitude by its other name. */
function holds(mesh: Mesh, x: number, y: number): boolean {
  return x >= mesh.bounds[0] && x <= mesh.bounds[2] && mesh.locate(x, y).kind !== 'outside';
}

function heightOf({ xy, triangles }: Triangulation, t: number): number {
  const a = xy[2 * triangles[3 * t] + 1];
  const b = xy[2 * triangles[3 * t + 1] + 1];
  const c = xy[2 * triangles[3 * t + 2] + 1];
  return Math.max(a, b, c) - Math.min(a, b, c);
}

/** Gives `flags` to the triangles that another mesh's boundary may touch. */
function markBoundary(envelope: Envelope, other: Mesh, flags: number): void {
  const { index, states } = envelope;
  const { xy, triangles, tolerance } = other.triangulation;
  for (const h of boundaryEdges(other.triangulation)) {
    const [a, b] = [2 * triangles[h], 2 * triangles[nextEdge(h)]];
    const [x, y, dx, dy] = [xy[a], xy[a + 1], xy[b] - xy[a], xy[b + 1] - xy[a + 1]];
    const [x0, x1] = [Math.min(x, xy[b]) - tolerance, Math.max(x, xy[b]) + tolerance];
    const [y0, y1] = [Math.min(y, xy[b + 1]) - tolerance, Math.max(y, xy[b + 1]) + tolerance];
    const touches = (boxes: Float64Array, at: number) => {
      if (!meets(boxes, at, x0, y0, x1, y1)) return false;
      const halfX = (boxes[at + 2] - boxes[at]) / 2;
      const halfY = (boxes[at + 3] - boxes[at + 1]) / 2;
      const across = (boxes[at] - x + halfX) * dy - (boxes[at + 1] - y + halfY) * dx;
      return Math.abs(across) <= Math.abs(dy) * (halfX + tolerance) + Math.abs(dx) * (halfY + tolerance);
    };
    for (let node = 0; node < index.skips.length; ) {
      const isMet = touches(index.boxes, 4 * node);
      for (let i = index.runs[2 * node]; isMet && isLeaf(index, node) && i < index.runs[2 * node + 1]; i++) {
        const t = index.items[i];
        if (states[t] !== OUTSIDE && touches(index.itemBoxes, 4 * t)) states[t] |= flags;
      }
      node = isMet ? node + 1 : index.skips[node];
    }
  }
}

/** Gives each connected set of triangles with no state the state found at the centre of its largest. */
function markComponents({ mesh, states, areas }: Envelope, stateAt: (x: number, y: number) => number): void {
  const { xy, triangles, twins } = mesh;
  // Union-find, with the largest triangle as each set's root. Unlike a flood, it reads the mesh in order.
  const parents = everyItem(states.length);
  const rootOf = (triangle: number) => {
    let t = triangle;
    for (; parents[t] !== t; t = parents[t]) parents[t] = parents[parents[t]];
    return t;
  };
  for (let t = 0; t < states.length; t++) {
    for (let h = 3 * t; !states[t] && h < 3 * t + 3; h++) {
      if (twins[h] === NONE || twins[h] > h || states[triangleOf(twins[h])]) continue;
      const own = rootOf(t);
      const other = rootOf(triangleOf(twins[h]));
      if (areas[own] > areas[other]) parents[other] = own;
      else parents[own] = other;
    }
  }
  const centre = (t: number, k: number) => [0, 1, 2].reduce((sum, c) => sum + xy[2 * triangles[3 * t + c] + k], 0) / 3;
  for (let t = 0; t < states.length; t++)
    if (!states[t] && parents[t] === t) states[t] = stateAt(centre(t, 0), centre(t, 1));
  for (let t = 0; t < states.length; t++) states[t] ||= states[rootOf(t)];
}

/** Marks both triangles of each pair whose boxes meet, unless their ranges or their slabs are apart there. */
function markCrossings(top: Envelope, bottom: Envelope, noise: number): void {
  const [[topLows, topHighs], [bottomLows, bottomHighs]] = [top, bottom].map(({ index, lows, highs }) => [
    boundNodes(index, lows, -1),
    boundNodes(index, highs, 1),
  ]);
  const [topBoxes, bottomBoxes] = [top.index.itemBoxes, bottom.index.itemBoxes];
  const compare = (s: number, t: number) => {
    if ((top.states[s] | bottom.states[t]) & OUTSIDE || top.states[s] & bottom.states[t] & UNSURE) return;
    if (top.lows[s] - bottom.highs[t] > noise || bottom.lows[t] - top.highs[s] > noise) return;
    let least = top.slabs[SLAB_LENGTH * s + FLOOR] - bottom.slabs[SLAB_LENGTH * t + CEILING];
    let most = top.slabs[SLAB_LENGTH * s + CEILING] - bottom.slabs[SLAB_LENGTH * t + FLOOR];
    for (let k = 0; k < 2; k++) {
      const start = Math.max(topBoxes[4 * s + k], bottomBoxes[4 * t + k]);
      const length = Math.min(topBoxes[4 * s + k + 2], bottomBoxes[4 * t + k + 2]) - start;
      const topSlope = top.slabs[SLAB_LENGTH * s + SLOPE_X + k];
      const bottomSlope = bottom.slabs[SLAB_LENGTH * t + SLOPE_X + k];
      const atStart =
        topSlope * (start - top.mesh.xy[2 * top.mesh.triangles[3 * s] + k]) -
        bottomSlope * (start - bottom.mesh.xy[2 * bottom.mesh.triangles[3 * t] + k]);
      least += atStart + Math.min((topSlope - bottomSlope) * length, 0);
      most += atStart + Math.max((topSlope - bottomSlope) * length, 0);
    }
    if (least > noise || most < -noise) return;
    top.states[s] |= UNSURE;
    bottom.states[t] |= UNSURE;
  };
  const mayCross = (a: number, b: number) =>
    topLows[a] - bottomHighs[b] <= noise && bottomLows[b] - topHighs[a] <= noise;
  joinBoxes(top.index, bottom.index, compare, mayCross);
}
