// All that a triangulation has worked out from its own geometry. Each part is made when first needed, and is plain data,
// so it can be posted to a thread or uploaded as it is. docs/architecture.md gives their sizes.

/** `Mesh` stands for `Triangulation`, which holds one of these. */
export interface Computed<Mesh> {
  boundaryEdges?: Int32Array;
  /** The vertices that share an edge with each vertex. */
  neighbours?: Groups;
  /** The half-edges that leave each vertex. */
  leavingEdges?: Groups;
  startGrid?: StartGrid;
  /** How many long walks point location has made. Enough of them pay for `triangleIndex`. */
  longWalks?: number;
  triangleIndex?: TriangleIndex;
  boundaryTree?: BoundaryTree;
  /** Runs of triangles, by which the scan converter skips those that miss its window. */
  triangleRuns?: BoxTree;
  /** Runs of vertices, and shorter runs of triangles, by which the view's overlays skip those that are out of sight. */
  vertexRuns?: BoxTree;
  shortTriangleRuns?: BoxTree;
  gpuCells?: GpuCells;
  /** Fewer of them, for a surface whose mesh no view has drawn. */
  coarseGpuCells?: GpuCells;
  /** The boundary's box tree, as the GPU reads it. See src/gpu/search/index-data.ts. */
  gpuBoundary?: Int32Array;
  /** How many weights the default estimator met on its first use. Its second use keeps them. */
  gradientWeightCount?: number;
  gradientWeights?: GradientWeights;
  /** The same triangles in the unit box. */
  rescaled?: Mesh;
  creaseLayout?: CreaseLayout<Mesh>;
}

/** The members of group g are `members[starts[g]]` up to, and without, `members[starts[g + 1]]`. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** A triangle to start a walk from, for each cell of a grid. */
export interface StartGrid {
  /** A record for the grid over the whole mesh, and then one for each finer grid. */
  readonly grids: Float64Array;
  /** A triangle, or `~at` for the finer grid whose record starts at `grids[at]`. */
  readonly cells: Int32Array;
  /** Whether so many cells are crossed by so many triangles that walking does not pay. */
  readonly isSlivered: boolean;
}

/**
 * Boxes around runs of consecutive items. Nodes are in depth-first order, so a search needs no stack: it goes to the
 * next node to look inside one, and to `skips[node]` to pass it by. The children of n are n + 1 and `skips[n + 1]`.
 */
export interface BoxTree {
  /** Flat `[xmin, ymin, xmax, ymax]` for each node. */
  readonly boxes: Float64Array;
  readonly skips: Int32Array;
  /** Node n holds the items from `runs[2 * n]` up to, and without, `runs[2 * n + 1]`. */
  readonly runs: Int32Array;
}

/** A packed Hilbert R-tree: a tree for items that come in any order. Its runs index `items`. */
export interface BoxIndex extends BoxTree {
  readonly items: Int32Array;
  /** Indexed by item, and not by position in `items`. */
  readonly itemBoxes: Float64Array;
}

/**
 * Holds the half-edges that run to the right, and so have their triangles above them. Each spans left <= x < right.
 * A node has those that span its vertical cut. They cannot cross, so they are in order from bottom to top.
 */
export interface IntervalTree {
  readonly cuts: Float64Array;
  readonly nodes: Int32Array;
  readonly edges: Int32Array;
  /** Flat `[xleft, yleft, xright, yright]` for each edge. */
  readonly ends: Float64Array;
  /**
   * A binary search halves a node's run into parts. For the part whose middle is edge i, `farthest[2 * i]` is the edge
   * that reaches farthest to the left, and `farthest[2 * i + 1]` the one that reaches farthest to the right.
   */
  readonly farthest: Int32Array;
}

export interface TriangleIndex {
  /** Each triangle's box is widened by the tolerance. */
  readonly boxes: BoxIndex;
  readonly slivers?: IntervalTree;
}

export interface BoundaryTree extends BoxTree {
  /** The boundary's half-edges, loop after loop. The runs index these. */
  readonly edges: Int32Array;
  readonly shapes: Float64Array;
}

/** A sparse matrix from values to gradients: for each member, what its rise from the group's vertex adds to [dx, dy]. */
export interface GradientWeights extends Groups {
  readonly weights: Float64Array;
}

/** Two copies of a mesh that is cut open along its breaklines. Both have its triangles, in its order. */
export interface CreaseLayout<Mesh> {
  /** Has a vertex for each side of a line. */
  readonly sides: Mesh;
  readonly vertexOfSide: Int32Array;
  /** Has a vertex for each corner of a triangle on a line. */
  readonly corners: Mesh;
  readonly sideOfCorner: Int32Array;
  /** For each side of a vertex on a line, the half-edges that leave it, counter-clockwise. */
  readonly fans: Groups;
  /** 1 for each half-edge along a line. */
  readonly onLine: Uint8Array;
}

/** Where the GPU's point location starts: a grid whose crowded cells are cut 4 by 4. See src/gpu/search/cells.ts. */
export interface GpuCells {
  /** The top grid's cells are 2^shift lattice steps wide. */
  readonly shift: number;
  readonly columns: number;
  /**
   * For each cell, the top grid's first: the triangle at its centre; `NONE`; `IN_PARTITION`; or `-n`, if its 16 parts
   * start at entry n.
   */
  readonly entries: Int32Array;
  /** A binary space partition of the triangles in regions full of slivers, if there are any. */
  readonly partition?: Int32Array;
}
