// Some of a plate's triangles, with their unknowns numbered. Each vertex is a node, and each connected piece has one
// more node, whose last two unknowns are the piece's mean gradient.
import { memo } from '../../core/memo.ts';
import { edgesByVertex } from '../../mesh/adjacency.ts';
import type { Groups } from '../../mesh/computed.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { NONE, nextEdge, previousEdge, triangleOf } from '../../mesh/triangulation.ts';
import type { Plate } from './plate.ts';
import { type Pattern, patternOf } from './sparse/pattern.ts';

export interface Part {
  readonly plate: Plate;
  readonly triangles: Int32Array;
  /** Three nodes for each of those. */
  readonly corners: Int32Array;
  /** The vertex of `plate.sides` at each node, bar the pieces' own nodes, which come last. */
  readonly vertices: Int32Array;
  /** For each half-edge, its twin among these triangles, also across a breakline; or `NONE`. */
  readonly twins: Int32Array;
  /** The piece's own node, for each node. */
  readonly hubs: Int32Array;
  readonly pieces: Groups;
}

/** Left as `NONE` between uses, so that a small part of a large plate costs little. */
const numbering = memo(({ sides }: Plate) => ({
  nodes: new Int32Array(sides.xy.length / 2).fill(NONE),
  places: new Int32Array(sides.triangles.length / 3).fill(NONE),
}));

export function partOf(plate: Plate, triangles = everyItem(plate.sides.triangles.length / 3)): Part {
  const { nodes, places } = numbering(plate);
  const found: number[] = [];
  const edgeOf = (h: number) => 3 * triangles[triangleOf(h)] + (h % 3);
  const corners = new Int32Array(3 * triangles.length).map((_, h) => {
    const v = plate.sides.triangles[edgeOf(h)];
    if (nodes[v] === NONE) nodes[v] = found.push(v) - 1;
    return nodes[v];
  });
  for (let t = 0; t < triangles.length; t++) places[triangles[t]] = t;
  const twins = corners.map((_, h) => {
    const twin = plate.mesh.twins[edgeOf(h)];
    return twin === NONE || places[triangleOf(twin)] === NONE ? NONE : 3 * places[triangleOf(twin)] + (twin % 3);
  });
  for (const v of found) nodes[v] = NONE;
  for (const t of triangles) places[t] = NONE;
  const vertices = Int32Array.from(found);
  return { plate, triangles, corners, vertices, twins, ...findPieces(corners, twins, vertices.length) };
}

function findPieces(corners: Int32Array, twins: Int32Array, count: number) {
  const roots = everyItem(count);
  const rootOf = (start: number) => {
    let node = start;
    for (; roots[node] !== node; node = roots[node]) roots[node] = roots[roots[node]];
    return node;
  };
  const join = (a: number, b: number) => {
    const root = rootOf(b);
    roots[root] = rootOf(a);
  };
  for (let h = 0; h < corners.length; h++) {
    join(corners[h], corners[nextEdge(h)]);
    if (twins[h] !== NONE) join(corners[h], corners[nextEdge(twins[h])]);
  }
  const numbers = new Map<number, number>();
  for (let node = 0; node < count; node++) if (roots[node] === node) numbers.set(node, numbers.size);
  const pieceOf = new Int32Array(count + numbers.size).map((_, node) =>
    node < count ? (numbers.get(rootOf(node)) as number) : node - count,
  );
  return { hubs: pieceOf.map((piece) => count + piece), pieces: edgesByVertex(pieceOf, numbers.size) };
}

export function isCrease({ plate, triangles }: Part, h: number): boolean {
  return plate.mesh.creases?.[3 * triangles[triangleOf(h)] + (h % 3)] === 1;
}

/** A penalty on the variation of curvature also couples the two vertices that face each other across an edge. */
export function couplingsOf(part: Part, hasVariation: boolean): Pattern {
  const { corners, twins, vertices, hubs } = part;
  return patternOf(hubs.length, (couple) => {
    for (let node = 0; node < vertices.length; node++) couple(node, hubs[node]);
    for (let h = 0; h < corners.length; h++) {
      const isCut = twins[h] !== NONE && isCrease(part, h);
      if (twins[h] < h || isCut) couple(corners[h], corners[nextEdge(h)]);
      if (isCut) couple(corners[h], corners[nextEdge(twins[h])]);
      else if (hasVariation && twins[h] > h) couple(corners[previousEdge(h)], corners[previousEdge(twins[h])]);
    }
  });
}
