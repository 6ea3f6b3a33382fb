// The faces of a noded graph, as polygons that are valid by the OGC's rules: simple rings, round one connected inside.

import { edgesByVertex } from '../../mesh/adjacency.ts';
import { orientation } from '../../mesh/predicates.ts';
import { searchBoxes } from '../../mesh/search/box-tree.ts';
import { NONE } from '../../mesh/triangulation.ts';
import type { EdgeIndex } from './noding.ts';
import type { StepGraph } from './step-graph.ts';

export interface Face {
  /** The graph's function there. */
  readonly height: number;
  /** The outer ring, and then the holes. */
  readonly rings: Float64Array[];
}

/** A closed walk with one face on its left: round the face, or else round the outside of a component of the graph. */
interface Walk {
  readonly first: number;
  readonly rings: Float64Array[];
  isOutside: boolean;
  leftmost: number;
  height?: number;
  /** For a walk round the outside: the walk round the face that it lies in, if any. */
  parent?: Walk;
}

export function facesOf(graph: StepGraph, indexes: readonly EdgeIndex[]): Face[] {
  const { xy, steps } = graph;
  const next = linkHalfEdges(graph);
  const { walks, walkOf } = findWalks(graph, next);
  const outsides = walks.filter(({ isOutside }) => isOutside).sort((p, q) => xy[2 * p.leftmost] - xy[2 * q.leftmost]);
  for (const outside of outsides) {
    // Whatever lies to the left has been done already.
    const beside: Walk | undefined = walks[walkOf[edgeToLeft(graph, indexes, outside)]];
    outside.parent = beside?.isOutside ? beside.parent : beside;
    outside.height = outside.parent?.height ?? 0;
    for (const ring of outside.rings) outside.parent?.rings.push(ring);
    const reached = [outside];
    for (const { first, height = 0 } of reached) {
      let h = first;
      do {
        const beyond = walks[walkOf[h ^ 1]];
        if (beyond.height === undefined) {
          beyond.height = height + (h & 1 ? steps[h >> 1] : -steps[h >> 1]);
          reached.push(beyond);
        }
        h = next[h];
      } while (h !== first);
    }
  }
  return walks.filter(({ isOutside }) => !isOutside).map(({ height = 0, rings }) => ({ height, rings }));
}

/** The half-edge after each, round the face on its left. */
function linkHalfEdges({ xy, origins, steps, edgeCount, vertexCount }: StepGraph): Int32Array {
  const live = origins.slice(0, 2 * edgeCount);
  for (let e = 0; e < edgeCount; e++) if (steps[e] === 0) live[2 * e] = live[2 * e + 1] = vertexCount;
  const { starts, members } = edgesByVertex(live, vertexCount + 1);
  const next = new Int32Array(live.length).fill(NONE);
  const sortRound = (v: number) => {
    const half = (end: number) => +((xy[2 * end + 1] - xy[2 * v + 1] || xy[2 * end] - xy[2 * v]) < 0);
    members.subarray(starts[v], starts[v + 1]).sort((g, h) => {
      const [p, q] = [origins[g ^ 1], origins[h ^ 1]];
      return half(p) - half(q) || orientation(xy, v, q, p);
    });
  };
  for (let v = 0; v < vertexCount; v++) {
    const end = starts[v + 1];
    if (end - starts[v] > 2) sortRound(v);
    for (let i = starts[v], before = end - 1; i < end; before = i++) next[members[i] ^ 1] = members[before];
  }
  return next;
}

/** A walk that comes back to a vertex is cut there, into a ring and a hole that touches it. */
function findWalks({ xy, origins, vertexCount }: StepGraph, next: Int32Array) {
  const walks: Walk[] = [];
  const walkOf = new Int32Array(next.length).fill(NONE);
  const path = new Int32Array(vertexCount);
  const placeOf = new Int32Array(vertexCount).fill(NONE);
  const isBefore = (u: number, v: number) => (xy[2 * u] - xy[2 * v] || xy[2 * u + 1] - xy[2 * v + 1]) < 0;

  function addRing(walk: Walk, start: number, end: number): void {
    const ring = new Float64Array(2 * (end - start) + 2);
    let corner = start;
    for (let i = start, at = 0; i <= end; i++, at += 2) {
      const v = path[i < end ? i : start];
      ring[at] = xy[2 * v];
      ring[at + 1] = xy[2 * v + 1];
      placeOf[v] = NONE;
      if (isBefore(v, path[corner])) corner = i;
    }
    if (isBefore(path[corner], walk.leftmost)) walk.leftmost = path[corner];
    const before = path[corner > start ? corner - 1 : end - 1];
    if (orientation(xy, before, path[corner], path[corner + 1 < end ? corner + 1 : start]) > 0) {
      walk.isOutside = false;
      walk.rings.unshift(ring);
    } else walk.rings.push(ring);
  }

  for (let first = 0; first < next.length; first++) {
    if (next[first] === NONE || walkOf[first] !== NONE) continue;
    const walk: Walk = { first, rings: [], isOutside: true, leftmost: origins[first] };
    let length = 0;
    for (let h = first; walkOf[h] === NONE; h = next[h]) {
      walkOf[h] = walks.length;
      placeOf[origins[h]] = length;
      path[length++] = origins[h];
      const start = placeOf[origins[h ^ 1]];
      if (start === NONE) continue;
      addRing(walk, start, length);
      length = start;
    }
    walks.push(walk);
  }
  return { walks, walkOf };
}

/** The half-edge that faces a walk from the left of its leftmost vertex, on a ray that passes just above the vertex. */
function edgeToLeft({ xy, origins, steps }: StepGraph, indexes: readonly EdgeIndex[], walk: Walk): number {
  const v = walk.leftmost;
  const x = xy[2 * v];
  const y = xy[2 * v + 1];
  const yOf = (h: number) => xy[2 * origins[h] + 1];
  /** For half-edges that run down through the ray and do not cross: whether g is to the right of h. */
  const isNearer = (g: number, h: number): boolean => {
    if (yOf(g ^ 1) < yOf(h ^ 1)) return !isNearer(h, g);
    return orientation(xy, origins[h], origins[h ^ 1], origins[origins[g ^ 1] === origins[h ^ 1] ? g : g ^ 1]) > 0;
  };
  const { boxes } = indexes[0].index;
  const [ring] = walk.rings;
  let nearest = NONE;
  for (let reach = 4 * (Math.abs(ring[2] - ring[0]) + Math.abs(ring[3] - ring[1])); ; ) {
    for (const { first, index } of indexes) {
      for (const item of searchBoxes(index, x - reach, y, x, y)) {
        const e = first + item;
        const h = yOf(2 * e) > y ? 2 * e : 2 * e + 1;
        if (steps[e] === 0 || !(yOf(h) > y && yOf(h ^ 1) <= y)) continue;
        if (orientation(xy, origins[h], origins[h ^ 1], v) > 0 && (nearest === NONE || isNearer(h, nearest)))
          nearest = h;
      }
    }
    // An edge that was not searched lies wholly to the left of the reach.
    const edge = nearest === NONE ? boxes[0] : Math.min(xy[2 * origins[nearest]], xy[2 * origins[nearest ^ 1]]);
    if (x - reach <= edge) return nearest;
    reach *= 4;
  }
}
