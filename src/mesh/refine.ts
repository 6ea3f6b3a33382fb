import { checkLimit, MAX_TRIANGLES } from '../core/limits.ts';
import { boundaryEdges, breaklineEdges } from './adjacency.ts';
import { createMesh } from './create-mesh.ts';
import { checkMesh, Mesh } from './mesh.ts';
import { type Pattern, sidesOf, subdivideTriangles } from './subdivision.ts';
import { NONE, nextEdge, triangleOf, type Units } from './triangulation.ts';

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
  const { creases, boundaryBreaklines, units } = mesh.triangulation;
  const fine = createMesh(xy, triangles);
  return creases || boundaryBreaklines || units
    ? inheriting(fine, creasedEdges(mesh, pattern, triangles), units)
    : fine;
}

const edgeName = (a: number, b: number) => `${a} ${b}`;

/** The new half-edges that lie along a breakline, by their points. */
function creasedEdges({ triangulation }: Mesh, pattern: Pattern, triangles: Int32Array): Set<string> {
  const { outer } = sidesOf(pattern);
  const names = new Set<string>();
  for (const h of breaklineEdges(triangulation)) {
    const first = 3 * pattern.pieces.length * triangleOf(h);
    for (const side of outer[h % 3]) names.add(edgeName(triangles[first + side], triangles[first + nextEdge(side)]));
  }
  return names;
}

/** The same mesh with a coarser one's breaklines and rescaling. */
function inheriting(mesh: Mesh, creased: Set<string>, units?: Units): Mesh {
  const { xy: points, sites, triangles, triangulation } = mesh;
  const { twins } = triangulation;
  const isOnLine = (h: number) => creased.has(edgeName(triangles[h], triangles[nextEdge(h)]));
  const flags = Uint8Array.from(twins, (twin, h) => Number(twin !== NONE && isOnLine(h)));
  const outer = boundaryEdges(triangulation).filter(isOnLine);
  return new Mesh({
    points,
    sites,
    triangulation: {
      ...triangulation,
      units,
      creases: flags.includes(1) ? flags : undefined,
      boundaryBreaklines: outer.length > 0 ? outer : undefined,
    },
    notices: mesh.notices.filter(({ code }) => code !== 'merged-points'),
    keeping: (kept, masks) => inheriting(mesh.keeping(kept, masks), creased, units),
  });
}
