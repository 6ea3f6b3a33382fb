import { checkLimit, MAX_TRIANGLES } from '../core/limits.ts';
import { createMesh } from './create-mesh.ts';
import { checkMesh, type Mesh } from './mesh.ts';
import { type Pattern, subdivideTriangles } from './subdivision.ts';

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

/** @internal Cuts each triangle by a pattern. `place` overwrites a copy of the pattern's points with triangle t's. */
export function subdivideMesh(mesh: Mesh, pattern: Pattern, place?: (t: number, points: Float64Array) => void): Mesh {
  const count = (mesh.triangles.length / 3) * pattern.pieces.length;
  checkLimit(count, MAX_TRIANGLES, 'triangle', 'Start from a coarser mesh.');
  const { xy, triangles } = subdivideTriangles(mesh.xy, mesh.triangles, mesh.triangulation.twins, pattern, place);
  return createMesh(xy, triangles);
}
