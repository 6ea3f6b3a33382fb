// The points of a surface, with their data and their mesh.
import { counted } from '../../core/notices.ts';
import { type Mesh, type TriangulateOptions, TrisplineError, triangulate } from '../../index.ts';
import { meshOfFile } from '../../internal.ts';
import { lastResult } from './cache.ts';
import { scatter, terrain, volcano } from './gallery.ts';
import type { Report } from './progress.ts';
import type { Origin, Points, SurfaceSpec } from './surface-spec.ts';

export interface MeshedDataset extends Points {
  readonly mesh: Mesh;
  /** The lines that the mesh follows. Absent if the triangles are a file's own. */
  readonly shape?: TriangulateOptions;
  /** How many points the origin has. Those of breaklines come after them. */
  readonly count: number;
  /** The time taken to build the mesh. */
  readonly milliseconds: number;
}

const origins = lastResult<Points>();
const meshedDatasets = lastResult<MeshedDataset>();

async function pointsOf(origin: Origin, report: Report): Promise<Points> {
  if (origin.data === 'volcano') return volcano(origin.points);
  if (origin.data === 'terrain') return terrain(report);
  if (origin.data === 'formula') return { xy: scatter(origin.points) };
  if (!origin.file) throw new TrisplineError('invalid-argument', 'Open a file first.');
  return (await import('./read.ts')).pointsOfFile(origin.file, origin.reading, report);
}

function withOwnMesh(points: Points, triangles: Uint32Array) {
  const { mesh, notices } = meshOfFile(points.xy, triangles, points.breaklines);
  return { ...points, mesh, notices: [...(points.notices ?? []), ...notices] };
}

async function withMesh(given: Points, { lines, maxEdge, rescale, geographic, retriangulate }: SurfaceSpec) {
  if (given.spline) return { ...given, mesh: given.spline.mesh };
  const hasLines = Object.keys(lines).length > 0;
  if (given.triangles && !retriangulate) {
    if (!hasLines) return withOwnMesh(given, given.triangles);
    throw new TrisplineError(
      'unsupported',
      'The file has its own triangles. To shape new ones, tick “Triangulate afresh”.',
    );
  }
  const { points, shape } =
    hasLines || given.breaklines
      ? await (await import('./lines.ts')).applyLines(given, lines)
      : { points: given, shape: {} };
  return {
    ...points,
    shape,
    mesh: triangulate(points.xy, { ...shape, maxEdge: maxEdge ?? undefined, rescale, geographic }),
  };
}

export function meshedDatasetOf(spec: SurfaceSpec, report: Report): Promise<MeshedDataset> {
  const { origin, lines, maxEdge, rescale, geographic, retriangulate } = spec;
  const moves = spec.edits.flatMap(({ point, position }) => (position ? { point, position } : []));
  return meshedDatasets([origin, lines, maxEdge, rescale, geographic, retriangulate, moves], async () => {
    const points = await origins(origin, () => pointsOf(origin, report));
    const xy = moves.length > 0 ? points.xy.slice() : points.xy;
    for (const { point, position } of moves) xy.set(position, 2 * point);
    const count = xy.length / 2;
    report({ label: `Triangulating ${counted(count, 'point')}` });
    const start = performance.now();
    const meshed = await withMesh({ ...points, xy }, spec);
    return { ...meshed, count, milliseconds: performance.now() - start };
  });
}
