import { errorWithRemedy, TrisplineError } from '../core/errors.ts';
import { counted, type Notice } from '../core/notices.ts';
import { withRemedy } from '../core/remedy.ts';
import { createMesh, type Mesh, triangulate } from '../index.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { chooseUnits } from '../mesh/build/units.ts';
import { indexCorners, searchBoxes } from '../mesh/search/box-tree.ts';
import { PLAIN } from '../mesh/shape.ts';
import { creasedMesh } from './mesh-breaklines.ts';

/** The share of a surface that may lie over the rest. More than this is a solid, or a model whose up is not z. */
const MAX_OVERLAP = 0.1;

/** A sliver is this many times longer than it is wide. */
const SLIVER = 20;
/** Any mesh has some slivers along its rim. */
const USUAL_SLIVERS = 0.25;

/** Each front end has this option. A program passes the points without their triangles. */
const RETRIANGULATE = { when: 'To use its points alone', option: 'retriangulate', value: true };

const cornersOf = (triangles: Uint32Array, t: number) => triangles.subarray(3 * t, 3 * t + 3);

/** Twice the signed area of the points a and b with (x, y). */
function turn(xy: Float64Array, a: number, b: number, x: number, y: number): number {
  return (xy[2 * a] - x) * (xy[2 * b + 1] - y) - (xy[2 * a + 1] - y) * (xy[2 * b] - x);
}

function totalArea(xy: Float64Array, triangles: Uint32Array): number {
  let area = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    const [a, b, c] = cornersOf(triangles, t);
    area += Math.abs(turn(xy, a, b, xy[2 * c], xy[2 * c + 1])) / 2;
  }
  return area;
}

export function sliverNotices({ xy, triangles }: Mesh): Notice[] {
  const squared = (a: number, b: number) => (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
  let count = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = [triangles[k], triangles[k + 1], triangles[k + 2]];
    const longest = Math.max(squared(a, b), squared(b, c), squared(c, a));
    if (longest > SLIVER * turn(xy, a, b, xy[2 * c], xy[2 * c + 1])) count++;
  }
  const total = triangles.length / 3;
  const problem = `The mesh has ${counted(count, 'sliver')} in ${counted(total, 'triangle')}, which can streak a surface.`;
  return count > USUAL_SLIVERS * total ? [{ code: 'slivers', count, ...withRemedy(problem, RETRIANGULATE) }] : [];
}

/** Tells whether any of the triangles covers a point. */
function coverOf(xy: Float64Array, triangles: Uint32Array): (x: number, y: number) => boolean {
  const index = indexCorners(xy, triangles.length / 3, (t, k) => triangles[3 * t + k]);
  return (x, y) =>
    searchBoxes(index, x, y, x, y).some((t) => {
      const [a, b, c] = cornersOf(triangles, t);
      const turns = [turn(xy, a, b, x, y), turn(xy, b, c, x, y), turn(xy, c, a, x, y)];
      return Math.min(...turns) >= 0 || Math.max(...turns) <= 0;
    });
}

/** The Delaunay triangles of the points whose centres the old triangles cover, so that holes and bays stay empty. */
function retriangulated(xy: Float64Array, old: Uint32Array): Uint32Array {
  const covers = coverOf(xy, old);
  const { triangles } = triangulate(xy);
  const isKept = new Uint8Array(triangles.length / 3).map((_, t) => {
    const [x, y] = [0, 1].map((axis) => cornersOf(triangles, t).reduce((sum, p) => sum + xy[2 * p + axis], 0) / 3);
    return Number(covers(x, y));
  });
  return triangles.filter((_, corner) => isKept[Math.floor(corner / 3)]);
}

/** The mesh of a file's triangles. An error advises the other ways to read the file. */
export function meshOfFile(
  xy: Float64Array,
  triangles: Uint32Array,
  breaklines?: readonly Float64Array[],
  geographic = false,
): { mesh: Mesh; notices: Notice[] } {
  try {
    const made = withoutOverhangs(xy, triangles);
    const mesh = breaklines ? creasedMesh(made.mesh, breaklines) : made.mesh;
    if (!geographic || mesh.source.kind !== 'triangles') return { ...made, mesh };
    const { units, notices = [] } = chooseUnits(xy, { ...PLAIN, geographic });
    return { mesh: buildMesh({ ...mesh.source, units, geographic }), notices: [...made.notices, ...notices] };
  } catch (error) {
    if (!(error instanceof TrisplineError) || error.code !== 'invalid-mesh') throw error;
    const suggestion = { when: 'If its up is y', option: 'y', value: 'z', otherwise: RETRIANGULATE };
    throw errorWithRemedy(error.code, error.message, suggestion, error);
  }
}

/** A scanned surface overhangs in places, which `createMesh` refuses. It is triangulated afresh, with a notice. */
function withoutOverhangs(xy: Float64Array, triangles: Uint32Array): { mesh: Mesh; notices: Notice[] } {
  try {
    return { mesh: createMesh(xy, triangles), notices: [] };
  } catch (error) {
    const overlap: string | undefined = error instanceof TrisplineError ? Object(error.cause).overlap : undefined;
    if (!overlap) throw error;
    const fresh = retriangulated(xy, triangles);
    if (!(Math.abs(totalArea(xy, triangles) / totalArea(xy, fresh) - 1) <= MAX_OVERLAP)) throw error;
    const count = triangles.length / 3;
    const message = `${overlap} when seen from above. Replaced the file's ${counted(count, 'triangle')} with Delaunay triangles over the same area.`;
    return { mesh: createMesh(xy, fresh), notices: [{ code: 'retriangulated', count, message }] };
  }
}
