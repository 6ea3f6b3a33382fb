// A mesh's index as plain data. It needs no GPU, so a worker can make it.
import { memo } from '../core/memo.ts';
import { boundaryEdges } from '../mesh/adjacency.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../mesh/triangulation.ts';
import { buildCells, type Cells } from './cells.ts';
import { Lattice, packTriangles } from './lattice.ts';
import { RunTree } from './run-tree.ts';

export interface IndexData {
  readonly triangles: Int32Array;
  readonly shore: Int32Array;
  readonly cells: Cells;
}

/** Those that were made elsewhere. */
export const receivedIndexes = new WeakMap<Triangulation, IndexData>();

export function indexDataOf(mesh: Triangulation): IndexData {
  const received = receivedIndexes.get(mesh);
  if (received) return received;
  const points = new Lattice(mesh).round(mesh.xy);
  return { triangles: packTriangles(mesh, points), shore: packShore(mesh, points), cells: cellsOf(mesh) };
}

/** The slow part, kept for as long as the mesh is, for other views and other devices. */
const cellsOf = memo((mesh: Triangulation) => {
  const lattice = new Lattice(mesh);
  return buildCells(mesh, lattice, lattice.round(mesh.xy));
});

/** The boundary's half-edges, loop after loop, so that a run of them has a small box. */
function boundaryInOrder(mesh: Triangulation): Int32Array {
  const waiting = new Set(boundaryEdges(mesh));
  const ordered: number[] = [];
  for (let h of waiting) {
    while (waiting.delete(h)) {
      ordered.push(h);
      for (h = nextEdge(h); mesh.twins[h] !== NONE; ) h = nextEdge(mesh.twins[h]);
    }
  }
  return Int32Array.from(ordered);
}

/** Eight words for each node of a tree of the boundary: a box or an edge's ends, the skip, the triangle and its corner. */
function packShore(mesh: Triangulation, points: Int32Array): Int32Array {
  const edges = boundaryInOrder(mesh);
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
