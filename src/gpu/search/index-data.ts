// A mesh's index as plain data. It needs no GPU, so a worker can make it.

import { memo } from '../../core/memo.ts';
import { boundaryWalks } from '../../mesh/adjacency.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { buildCells, type Cells } from './cells.ts';
import { Lattice } from './lattice.ts';
import { RunTree } from './run-tree.ts';

/** Where a neighbour's number, counted from 1, runs out of bits. */
export const MAX_PACKED_TRIANGLES = 2 ** 25 - 1;

export interface IndexData {
  readonly triangles: Int32Array;
  readonly boundary: Int32Array;
  readonly cells: Cells;
}

/** Those that were made elsewhere. */
export const receivedIndexes = new WeakMap<Triangulation, IndexData>();

export function indexDataOf(mesh: Triangulation): IndexData {
  const received = receivedIndexes.get(mesh);
  if (received) return received;
  const points = new Lattice(mesh).round(mesh.xy);
  return { triangles: packTriangles(mesh, points), boundary: packBoundary(mesh, points), cells: cellsOf(mesh) };
}

/** The slow part, kept for as long as the mesh is, for other views and other devices. */
const cellsOf = memo((mesh: Triangulation) => {
  const lattice = new Lattice(mesh);
  return buildCells(mesh, lattice, lattice.round(mesh.xy));
});

/** Eight words for each node of the boundary's tree: a box or an edge's ends, the skip, the triangle and its corner. */
function packBoundary(mesh: Triangulation, points: Int32Array): Int32Array {
  // Loop after loop, so that a run of edges has a small box.
  const edges = boundaryWalks(mesh).flat();
  const ends = new Int32Array(2 * edges.length).map(
    (_, n) => mesh.triangles[n % 2 ? nextEdge(edges[n >> 1]) : edges[n >> 1]],
  );
  const tree = new RunTree(points, ends, 2, 1);
  const pointOf = (end: number) => points.subarray(2 * ends[end], 2 * ends[end] + 2);
  const words = new Int32Array(8 * tree.length);
  for (let node = 0; node < tree.length; node++) {
    const edge = tree.runs[2 * node];
    const h = edges[edge];
    const record = tree.isLeaf(node)
      ? [...pointOf(2 * edge), ...pointOf(2 * edge + 1), tree.skips[node], triangleOf(h), h % 3]
      : [...tree.box(node), tree.skips[node], NONE];
    words.set(record, 8 * node);
  }
  return words;
}

/**
 * Eight words for each triangle, so that a step of a walk is two loads: six coordinates of 30 bits, each above two bits
 * of the third neighbour; then the first two neighbours, of 25 bits, each below seven more.
 */
function packTriangles({ triangles, twins }: Triangulation, points: Int32Array): Int32Array {
  const words = new Int32Array((8 * triangles.length) / 3);
  const across = (h: number) => ((twins[h] + 3) / 3) | 0;
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += 8) {
    const third = across(h + 2);
    for (let n = 0; n < 6; n++) {
      words[at + n] = (points[2 * triangles[h + (n >> 1)] + (n & 1)] << 2) | ((third >> (2 * n)) & 3);
    }
    words[at + 6] = across(h) | ((third >> 12) << 25);
    words[at + 7] = across(h + 1) | ((third >> 19) << 25);
  }
  return words;
}
