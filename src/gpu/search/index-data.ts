// The tables that the GPU's point location reads, as plain data. Making them needs no GPU, so a worker can do it.

import { boundaryWalks } from '../../mesh/adjacency.ts';
import type { GpuCells } from '../../mesh/computed.ts';
import { isLeaf, treeOfRuns } from '../../mesh/search/box-tree.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../../mesh/triangulation.ts';
import { finish, type Steps } from '../device/steps.ts';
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

/** The words of a texture. Those that are quick to make are made as they are uploaded, and never held whole. */
export interface Table {
  readonly length: number;
  /** The next call may overwrite the result. */
  subarray(first: number, end: number): Int32Array;
}

export interface IndexData {
  readonly triangles: Table;
  readonly boundary: Int32Array;
  readonly cells: GpuCells;
  /** The bits of f32s: what rounding to the lattice took from each corner, laid out as the triangles are. */
  readonly remainders?: Table;
}

/** More cells make walks shorter, and take longer to build. A view walks for every pixel of every frame. */
const CELLS_PER_TRIANGLE = { gpuCells: 32, coarseGpuCells: 4 };

/**
 * The mesh keeps the slow parts, for other views and other devices. A surface needs values and not pixels: it takes
 * a view's cells if there are any, and also the remainders.
 */
export function* indexDataOf(mesh: Triangulation, isForSurface = false): Steps<IndexData> {
  const { computed } = mesh;
  const lattice = new Lattice(mesh);
  const points = yield* lattice.round(mesh.xy);
  const part = isForSurface && !computed.gpuCells ? 'coarseGpuCells' : 'gpuCells';
  computed[part] ??= yield* buildCells(mesh, lattice, points, CELLS_PER_TRIANGLE[part]);
  computed.gpuBoundary ??= packBoundary(mesh, points);
  return {
    triangles: triangleTable(mesh, (first, end, words) => packTriangles(mesh, points, first, end, words)),
    boundary: computed.gpuBoundary,
    cells: computed[part],
    remainders: isForSurface ? remainderTable(mesh, lattice, points) : undefined,
  };
}

/** Makes the slow parts now, so that a thread which is sent the mesh has little more to do than upload them. */
export function keepIndexData(mesh: Triangulation): void {
  if (!mesh.computed.gpuCells) finish(indexDataOf(mesh));
}

/** `pack` writes the triangles that have the half-edges from `first` up to, and without, `end`. */
function triangleTable(mesh: Triangulation, pack: (first: number, end: number, words: Int32Array) => void): Table {
  let words = new Int32Array(0);
  return {
    length: (TRIANGLE_WORDS * mesh.triangles.length) / 3,
    subarray(first, end) {
      if (words.length !== end - first) words = new Int32Array(end - first);
      pack((3 * first) / TRIANGLE_WORDS, (3 * end) / TRIANGLE_WORDS, words);
      return words;
    },
  };
}

function remainderTable(mesh: Triangulation, lattice: Lattice, points: Int32Array): Table {
  const { xy, triangles } = mesh;
  return triangleTable(mesh, (first, end, words) => {
    const floats = new Float32Array(words.buffer);
    for (let h = first, at = TRIANGLE.corners; h < end; h += 3, at += TRIANGLE_WORDS) {
      for (let n = 0; n < 6; n++) {
        const from = 2 * triangles[h + (n >> 1)] + (n & 1);
        floats[at + n] = lattice.steps(xy[from], n & 1) - points[from];
      }
    }
  });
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
function packTriangles(
  { triangles, twins }: Triangulation,
  points: Int32Array,
  first: number,
  end: number,
  words: Int32Array,
): void {
  const across = (h: number) => ((twins[h] + 3) / 3) | 0;
  for (let h = first, at = 0; h < end; h += 3, at += TRIANGLE_WORDS) {
    const third = across(h + 2);
    for (let n = 0; n < 6; n++) {
      words[at + TRIANGLE.corners + n] =
        (points[2 * triangles[h + (n >> 1)] + (n & 1)] << 2) | ((third >> (2 * n)) & 3);
    }
    words[at + TRIANGLE.firstNeighbour] = across(h) | ((third >> 12) << 25);
    words[at + TRIANGLE.secondNeighbour] = across(h + 1) | ((third >> 19) << 25);
  }
}
