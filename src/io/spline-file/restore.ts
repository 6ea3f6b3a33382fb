// From a file's checked parts to a spline. No triangulator, estimator or element takes part, so none can change it.
import { type Patches, patchLength } from '../../elements/patches.ts';
import { createMesh, pairEdges } from '../../mesh/create-mesh.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { isPlain, LINE_KINDS, type Shape } from '../../mesh/shape.ts';
import { shapeBuilder, triangulate } from '../../mesh/triangulate.ts';
import { assemble, NONE } from '../../mesh/triangulation.ts';
import type { PointData } from '../../spline/data.ts';
import { type InterpolateOptions, interpolate } from '../../spline/interpolate.ts';
import { Spline } from '../../spline/spline.ts';
import { damaged } from './checks.ts';
import { BLOCK_TRIANGLES, CORNER_NUMBERS, type Header, recordLength, type Sections } from './format.ts';

export function restoreSpline(header: Header, sections: Sections, blocks: readonly Float64Array[]): Spline {
  const { method, notices, rules, outside } = header;
  const mesh = restoreMesh(header, sections);
  const patches = restorePatches(header, blocks);
  const refit = refitter(mesh, { ...rules, method, range: patches.range, outside });
  return new Spline({ mesh, method, patches, notices, rules, refit });
}

function restoreMesh(header: Header, sections: Sections): Mesh {
  const { points, vertices: xy, triangles, vertexOfPoint } = sections;
  const { convex, tolerance, units } = header;
  const twins = pairEdges(triangles, header.vertices, (s, t) => damaged(`triangles ${s} and ${t} overlap`));
  const creases = header.creased ? sections.creases : undefined;
  const shape = restoreShape(header, sections.lines);
  const mesh: Mesh = new Mesh({
    points,
    sites: { xy, vertexOfPoint, merged: vertexOfPoint.reduce((n, v) => (v === NONE ? n : n + 1), -header.vertices) },
    triangulation: { ...assemble(xy, triangles, twins, convex), tolerance, units, creases },
    shape,
    keeping: (kept, masks) =>
      shape
        ? shapeBuilder(points.subarray(0, 2 * shape.pointCount), shape)(kept.subarray(0, shape.pointCount), masks)
        : createMesh(points, mesh.triangles).keeping(kept, masks),
  });
  return mesh;
}

function restoreShape({ shape }: Header, xy: Float64Array): Shape | undefined {
  if (!shape) return undefined;
  let end = 0;
  const lines = shape.lines.map(({ kind, points }) => {
    end += 2 * points;
    return { kind, name: kind, xy: xy.subarray(end - 2 * points, end) };
  });
  return { lines, maxEdge: shape.maxEdge ?? Infinity, rescale: shape.rescale, pointCount: shape.points };
}

function restorePatches(header: Header, blocks: readonly Float64Array[]): Patches {
  const { degree, blended, pieces, range } = header;
  const split = { points: Float64Array.from(header.splitPoints), pieces };
  const columns = Int32Array.from(header.columns);
  const length = recordLength(header);
  const coefficientCount = patchLength({ degree, split, blended });
  /** Copies triangle t's numbers from `first` up to, and without, `end`, to `out` from `at` on. */
  const copy = (t: number, first: number, end: number, out: Float64Array, at: number) => {
    const block = blocks[Math.floor(t / BLOCK_TRIANGLES)];
    const record = length * (t % BLOCK_TRIANGLES);
    for (let n = first; n < end; n++) out[at + n - first] = block[record + columns[n]];
  };
  const placeSplit: Patches['placeSplit'] = (_mesh, t, points) =>
    copy(t, coefficientCount, columns.length, points, CORNER_NUMBERS);
  return {
    degree,
    split,
    blended: blended || undefined,
    write: (t, out) => copy(t, 0, coefficientCount, out, 0),
    placeSplit: header.placed ? placeSplit : undefined,
    range: range && [range[0] ?? -Infinity, range[1] ?? Infinity],
    isExtended: header.outside === 'nearest' || undefined,
  };
}

/** Points that were triangulated are triangulated again, once, which also brings back those that lacked data before. */
function refitter(mesh: Mesh, options: InterpolateOptions): (data: PointData) => Spline {
  const { shape } = mesh;
  if (!shape) return (data) => interpolate(mesh, data, options);
  const { lines, maxEdge, rescale, pointCount } = shape;
  const paths = LINE_KINDS.map((kind) => [kind, lines.filter((line) => line.kind === kind).map(({ xy }) => xy)]);
  const xy = mesh.xy.subarray(0, 2 * pointCount);
  const ground = () => (isPlain(shape) ? xy : triangulate(xy, { ...Object.fromEntries(paths), maxEdge, rescale }));
  let latest: Spline | undefined;
  return (data) => {
    latest = latest?.withValues(data) ?? interpolate(ground(), data, options);
    return latest;
  };
}
