import { gatherPoints } from '../sites.ts';
import { alteredMesh, NONE, previousEdge, type Triangulation } from '../triangulation.ts';

/** A mesh with the same triangles as another, in which some vertices have several copies. */
export interface Cut {
  readonly mesh: Triangulation;
  /** The vertex that each one is a copy of. The other mesh's own come first. */
  readonly origins: Int32Array;
  /** The half-edges that leave a vertex, counter-clockwise from one cut or boundary edge to the next. */
  readonly fans: readonly (readonly number[])[];
}

/** Cuts a mesh open along the half-edges that are flagged, on both sides. Each fan gets a vertex of its own. */
export function cutAlong(whole: Triangulation, flags: Uint8Array): Cut {
  const twins = whole.twins.map((twin, h) => (flags[h] ? NONE : twin));
  const triangles = whole.triangles.slice();
  const origins = Array.from({ length: whole.xy.length / 2 }, (_, v) => v);
  const isTaken = new Uint8Array(origins.length);
  const fans: number[][] = [];
  for (let first = twins.indexOf(NONE); first !== -1; first = twins.indexOf(NONE, first + 1)) {
    const origin = triangles[first];
    const vertex = isTaken[origin] ? origins.push(origin) - 1 : origin;
    isTaken[origin] = 1;
    const fan: number[] = [];
    for (let h = first; h !== NONE; h = twins[previousEdge(h)]) {
      triangles[h] = vertex;
      fan.push(h);
    }
    fans.push(fan);
  }
  const order = Int32Array.from(origins);
  return {
    mesh: alteredMesh(whole, { xy: gatherPoints(whole.xy, order), triangles, twins, convex: false }),
    origins: order,
    fans,
  };
}
