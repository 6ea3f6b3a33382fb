import { checkLimit, MAX_POINTS, MAX_TRIANGLES } from '../../core/limits.ts';
import { breaklineEdges } from '../adjacency.ts';
import { checkMesh, type Mesh } from '../mesh.ts';
import { nextEdge, triangleOf } from '../triangulation.ts';
import { buildMesh } from './build-mesh.ts';
import { type Pattern, sidesOf, subdivideTriangles } from './subdivision.ts';

const QUARTERS: Pattern = {
  points: Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5),
  pieces: [
    [0, 3, 5],
    [3, 1, 4],
    [5, 4, 2],
    [4, 5, 3],
  ],
};

/**
 * Cuts each triangle into four at the midpoints of its edges. The points keep their numbers and the midpoints follow
 * them. Triangle t becomes triangles 4 t to 4 t + 3: one at each corner, then the middle one.
 */
export function refine(mesh: Mesh): Mesh {
  return subdivideMesh(checkMesh(mesh), QUARTERS);
}

/** Cuts each triangle by a pattern. `place` overwrites a copy of the pattern's points with triangle t's. */
export function subdivideMesh(mesh: Mesh, pattern: Pattern, place?: (t: number, points: Float64Array) => void): Mesh {
  const count = (mesh.triangles.length / 3) * pattern.pieces.length;
  checkLimit(count, MAX_TRIANGLES, 'triangle', 'Start from a coarser mesh.');
  const { xy, triangles } = subdivideTriangles(mesh.xy, mesh.triangles, mesh.triangulation.twins, pattern, place);
  checkLimit(xy.length / 2, MAX_POINTS, 'point', 'Start from a coarser mesh.');
  const breaklines = dividedBreaklines(mesh, pattern, triangles);
  return buildMesh({ kind: 'triangles', points: xy, corners: triangles, breaklines, units: mesh.triangulation.units });
}

/** The two points of each new half-edge that lies along a breakline. */
function dividedBreaklines({ triangulation }: Mesh, pattern: Pattern, triangles: Int32Array): Int32Array | undefined {
  const { outer } = sidesOf(pattern);
  const ends = breaklineEdges(triangulation).flatMap((h) => {
    const first = 3 * pattern.pieces.length * triangleOf(h);
    return outer[h % 3].flatMap((side) => [triangles[first + side], triangles[first + nextEdge(side)]]);
  });
  return ends.length > 0 ? Int32Array.from(ends) : undefined;
}
