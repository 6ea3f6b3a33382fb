// The tables that the GPU's point location reads, as plain data. Making them needs no GPU, so a worker can do it.

import { boundaryWalks } from '../../mesh/adjacency.ts';
import type { GpuCells, GpuTables } from '../../mesh/computed.ts';
import { isLeaf, treeOfRuns } from '../../mesh/search/box-tree.ts';
import { computedPart, NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { buildCells } from './cells.ts';
import { Lattice } from './lattice.ts';

/** A neighbour is stored as its triangle's number plus 1, in 25 bits. */
export const MAX_PACKED_TRIANGLES = 2 ** 25 - 1;

/** Where each field of a node of the boundary's tree starts, in words. It is `BoundaryNode` in locate.wgsl. */
const BOUNDARY_NODE = { ends: 0, skip: 4, triangle: 5, corner: 6 } as const;
export const BOUNDARY_NODE_WORDS = 8;

/** The same for a triangle: three corners, then the triangles across its first two edges. */
const TRIANGLE = { corners: 0, firstNeighbour: 6, secondNeighbour: 7 } as const;
const TRIANGLE_WORDS = 8;

export interface IndexData extends GpuTables {
  readonly cells: GpuCells;
  /** The bits of f32s: what rounding to the lattice took from each corner, laid out as the triangles are. */
  readonly remainders?: Int32Array;
}

/** More cells make walks shorter, and take longer to build. A view walks for every pixel of every frame. */
const CELLS_PER_TRIANGLE = { view: 32, surface: 4 };

const cellsWith = (perTriangle: number) => (mesh: Triangulation) => {
  const lattice = new Lattice(mesh);
  return buildCells(mesh, lattice, lattice.round(mesh.xy), perTriangle);
};
const cellsOf = computedPart('gpuCells', cellsWith(CELLS_PER_TRIANGLE.view));
const coarseCellsOf = computedPart('coarseGpuCells', cellsWith(CELLS_PER_TRIANGLE.surface));

/** The mesh keeps the cells, which are the slow part, for other views and other devices. */
export function indexDataOf(mesh: Triangulation): IndexData {
  return { ...(mesh.computed.gpuTables ?? packTables(mesh)), cells: cellsOf(mesh) };
}

/** For a surface, which needs values and not pixels. It takes a view's cells if there are any. */
export function fineIndexDataOf(mesh: Triangulation): IndexData {
  const cells = mesh.computed.gpuCells ?? coarseCellsOf(mesh);
  return { ...(mesh.computed.gpuTables ?? packTables(mesh)), cells, remainders: packRemainders(mesh) };
}

/** Keeps every table on the mesh, so that a thread which is sent the mesh has only to upload them. */
export function keepIndexData(mesh: Triangulation): void {
  mesh.computed.gpuTables ??= packTables(mesh);
  cellsOf(mesh);
}

function packTables(mesh: Triangulation): GpuTables {
  const points = new Lattice(mesh).round(mesh.xy);
  return { triangles: packTriangles(mesh, points), boundary: packBoundary(mesh, points) };
}

function packRemainders(mesh: Triangulation): Int32Array {
  const { xy, triangles } = mesh;
  const lattice = new Lattice(mesh);
  const rests = new Float32Array(xy.length);
  for (let n = 0; n < xy.length; n++) rests[n] = lattice.steps(xy[n], n & 1) - lattice.nearest(xy[n], n & 1);
  const floats = new Float32Array((TRIANGLE_WORDS * triangles.length) / 3);
  for (let h = 0, at = TRIANGLE.corners; h < triangles.length; h += 3, at += TRIANGLE_WORDS) {
    for (let n = 0; n < 6; n++) floats[at + n] = rests[2 * triangles[h + (n >> 1)] + (n & 1)];
  }
  return new Int32Array(floats.buffer);
}

/** A box tree with one edge in each leaf. A leaf holds the edge's ends and triangle; any other node, a box and `NONE`. */
function packBoundary(mesh: Triangulation, points: Int32Array): Int32Array {
  // The edges go in order round each loop, so that a run of them has a small box.
  const edges = boundaryWalks(mesh).flat();
  const ends = new Int32Array(2 * edges.length).map(
    (_, n) => mesh.triangles[n % 2 ? nextEdge(edges[n >> 1]) : edges[n >> 1]],
  );
  const tree = treeOfRuns(points, ends, 2, 1);
  const pointOf = (end: number) => points.subarray(2 * ends[end], 2 * ends[end] + 2);
  const words = new Int32Array(BOUNDARY_NODE_WORDS * tree.skips.length);
  for (let node = 0, at = 0; node < tree.skips.length; node++, at += BOUNDARY_NODE_WORDS) {
    words[at + BOUNDARY_NODE.skip] = tree.skips[node];
    if (isLeaf(tree, node)) {
      const edge = tree.runs[2 * node];
      words.set([...pointOf(2 * edge), ...pointOf(2 * edge + 1)], at + BOUNDARY_NODE.ends);
      words[at + BOUNDARY_NODE.triangle] = triangleOf(edges[edge]);
      words[at + BOUNDARY_NODE.corner] = edges[edge] % 3;
    } else {
      words.set(tree.boxes.subarray(4 * node, 4 * node + 4), at + BOUNDARY_NODE.ends);
      words[at + BOUNDARY_NODE.triangle] = NONE;
    }
  }
  return words;
}

/**
 * A triangle takes eight words, so that a step of a walk loads two texels. Its six coordinates take the high 30 bits of
 * their words, and two neighbours the low 25 bits of theirs. The third neighbour fills the bits that are left: its bits
 * 0 to 11 go in pairs below the coordinates, 12 to 18 above the first neighbour, and the rest above the second.
 */
function packTriangles({ triangles, twins }: Triangulation, points: Int32Array): Int32Array {
  const words = new Int32Array((TRIANGLE_WORDS * triangles.length) / 3);
  const across = (h: number) => ((twins[h] + 3) / 3) | 0;
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += TRIANGLE_WORDS) {
    const third = across(h + 2);
    for (let n = 0; n < 6; n++) {
      words[at + TRIANGLE.corners + n] =
        (points[2 * triangles[h + (n >> 1)] + (n & 1)] << 2) | ((third >> (2 * n)) & 3);
    }
    words[at + TRIANGLE.firstNeighbour] = across(h) | ((third >> 12) << 25);
    words[at + TRIANGLE.secondNeighbour] = across(h + 1) | ((third >> 19) << 25);
  }
  return words;
}
