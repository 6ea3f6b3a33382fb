// From a file's checked parts to a spline. No triangulator, estimator or element takes part, so none can change it.

import { describeFit } from '../../fit/description.ts';
import { domainOf, domainOfSource } from '../../fit/domain.ts';
import { fitSurface } from '../../fit/fit.ts';
import { smooth } from '../../fit/smoothing/smooth.ts';
import { buildMesh } from '../../mesh/build/build-mesh.ts';
import { pairEdges } from '../../mesh/build/given-mesh.ts';
import { standaloneMesh, triangleSource } from '../../mesh/build/standalone.ts';
import { Mesh } from '../../mesh/mesh.ts';
import type { MeshSource } from '../../mesh/source.ts';
import { assemble, NONE } from '../../mesh/triangulation.ts';
import { type Patches, patchLength } from '../../patches/patches.ts';
import { Spline } from '../../spline/spline.ts';
import { damaged } from './checks.ts';
import { BLOCK_TRIANGLES, CORNER_NUMBERS, type Header, recordLength, type Sections } from './format.ts';
import { restoreSmoothing } from './smoothed.ts';

export function restoreSpline(header: Header, sections: Sections, blocks: readonly Float64Array[]): Spline {
  const { method, notices, rules, outside } = header;
  const mesh = restoreMesh(header, sections);
  const patches = restorePatches(header, blocks);
  const description = { ...describeFit({ method, outside }), ...rules, range: patches.range, isFromFunction: !rules };
  if (header.smoothing) {
    const shaped = header.shape && pointSource(header.shape, sections);
    const { domain, smoothing } = restoreSmoothing(header.smoothing, header, sections.points, shaped);
    const fitted = { mesh, patches, notices, smoothing: header.smoothing.chosen };
    return new Spline(fitSurface(domain, { ...description, smoothing }, fitted, smooth));
  }
  // For new values, points are triangulated again, which also brings back those that lacked data before.
  const domain = header.shape ? domainOfSource({ ...mesh.source }, buildMesh) : domainOf(mesh);
  return new Spline(fitSurface(domain, description, { mesh, patches, notices }));
}

function restoreMesh(header: Header, sections: Sections): Mesh {
  const { points, vertices: xy, triangles, vertexOfPoint } = sections;
  const { convex, tolerance, units } = header;
  const twins = pairEdges(triangles, header.vertices, (s, t) => damaged(`triangles ${s} and ${t} overlap`));
  const creases = header.creased ? sections.creases : undefined;
  const sites = {
    xy,
    vertexOfPoint,
    merged: vertexOfPoint.reduce((n, v) => (v === NONE ? n : n + 1), -header.vertices),
  };
  const chosenMaxEdge = (header.shape?.autoEdge && header.shape.maxEdge) || undefined;
  const triangulation = { ...assemble(xy, triangles, twins, convex), tolerance, units, creases, chosenMaxEdge };
  if (header.smoothing) return standaloneMesh(triangulation, header.shape?.geographic === true);
  const source = header.shape ? pointSource(header.shape, sections) : triangleSource(points, sites, triangulation);
  return new Mesh({ points, sites, triangulation, source }, buildMesh);
}

function pointSource(shape: NonNullable<Header['shape']>, sections: Sections): MeshSource {
  let end = 0;
  const lines = shape.lines.map(({ kind, points }) => {
    end += 2 * points;
    return { kind, name: kind, xy: sections.lines.subarray(end - 2 * points, end) };
  });
  const points = sections.points.subarray(0, 2 * shape.points);
  const maxEdge = shape.autoEdge ? 'auto' : (shape.maxEdge ?? Infinity);
  return { kind: 'points', points, shape: { lines, maxEdge, rescale: shape.rescale, geographic: shape.geographic } };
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
