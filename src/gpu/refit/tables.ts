// All of a refit that depends on geometry alone, worked out in f64. Lengths are in extents of the field's mesh.
import { CubicFit } from '../../derivatives/cubic-fit.ts';
import { ENOUGH_SPARE, verticesWithFewSpare } from '../../derivatives/roughness.ts';
import type { Field } from '../../elements/element.ts';
import { centreFor } from '../../elements/shared/centres.ts';
import { ALONG_X, ALONG_Y, EDGE_STRIDE, SLANT, writeEdges } from '../../elements/shared/edges.ts';
import { leverOf, withFeetOnEdges } from '../../elements/shared/range.ts';
import type { Fit } from '../../fit/fit.ts';
import { edgesByVertex, vertexNeighbours } from '../../mesh/adjacency.ts';
import { extentOf, NONE, type Triangulation } from '../../mesh/triangulation.ts';
import type { RowTable } from './row-table.ts';

/** For gather.wgsl. `onRead` is told of each point that a vertex takes its value from. */
export function sourceTable({ mesh, description: { duplicates } }: Fit, onRead: (point: number) => void): RowTable {
  const { dataSites, vertexSources, triangulation } = mesh;
  const rows = triangulation.xy.length / 2;
  const stencils = vertexSources?.stencils ?? [];
  // The points that have no site go into a group of their own.
  const siteCount = dataSites.xy.length / 2;
  const siteOfPoint = dataSites.vertexOfPoint.map((site) => (site === NONE ? siteCount : site));
  const { starts, members } = edgesByVertex(siteOfPoint, siteCount + 1);
  const from = (site: number) => (duplicates === 'last' ? starts[site + 1] - 1 : starts[site]);
  const countAt = (site: number) => (duplicates === 'mean' ? starts[site + 1] - starts[site] : 1);
  return {
    rows,
    write(v, out) {
      const added = v - (rows - stencils.length);
      const { sites, weights } =
        added < 0 ? { sites: [vertexSources?.origins[v] ?? v], weights: [1] } : stencils[added];
      const first = members[from(sites[0])];
      out.word(first);
      onRead(first);
      for (let s = 0; s < sites.length; s++) {
        for (let count = countAt(sites[s]), at = from(sites[s]), end = at + count; at < end; at++) {
          if (members[at] === first) continue;
          out.word(members[at]);
          out.float(weights[s] / count);
          onRead(members[at]);
        }
      }
    },
  };
}

/** For fit.wgsl. */
export function weightTable(mesh: Triangulation): RowTable {
  const fit = new CubicFit(mesh);
  const extent = extentOf(mesh.bounds);
  return {
    rows: mesh.xy.length / 2,
    write(v, out) {
      fit.centreOn(v);
      const { around, weights } = fit;
      for (let i = 0; i < around.count; i++) {
        out.entry(around.vertices[i], weights[2 * i] * extent, weights[2 * i + 1] * extent);
      }
    },
  };
}

/** Each vertex's neighbours, with the edges to them. */
export function starTable(mesh: Triangulation): RowTable {
  const { xy } = mesh;
  const { starts, members } = vertexNeighbours(mesh);
  const scale = 1 / extentOf(mesh.bounds);
  return {
    rows: xy.length / 2,
    write(v, out) {
      for (let i = starts[v]; i < starts[v + 1]; i++) {
        const n = members[i];
        out.entry(n, (xy[2 * n] - xy[2 * v]) * scale, (xy[2 * n + 1] - xy[2 * v + 1]) * scale);
      }
    },
  };
}

/** For roughness.wgsl. */
export function sparePoints(mesh: Triangulation): Float32Array<ArrayBuffer> {
  const spare = new Float32Array(mesh.xy.length / 2).fill(ENOUGH_SPARE);
  for (const [v, count] of verticesWithFewSpare(mesh)) spare[v] = count;
  return spare;
}

/** For linear.wgsl. */
export function cornerTable({ triangles }: Triangulation): RowTable {
  return {
    rows: triangles.length / 3,
    write(t, out) {
      for (let k = 0; k < 3; k++) out.word(triangles[3 * t + k]);
    },
  };
}

/** For clough-tocher.wgsl. */
export function cubicTable({ mesh, edgeRule, range }: Field): RowTable {
  const centre = range ? withFeetOnEdges(centreFor(edgeRule)) : centreFor(edgeRule);
  const weights = new Float64Array(3);
  const edges = new Float64Array(3 * EDGE_STRIDE);
  const scale = 1 / extentOf(mesh.bounds);
  return {
    rows: mesh.triangles.length / 3,
    write(t, out) {
      writeEdges(mesh, t, centre, true, weights, edges);
      for (let k = 0, at = 0; k < 3; k++, at += EDGE_STRIDE) {
        out.entry(mesh.triangles[3 * t + k], edges[at + ALONG_X] * scale, edges[at + ALONG_Y] * scale);
      }
      for (let k = 0; k < 3; k++) out.float(weights[k]);
      for (let k = 0; k < 3; k++) out.float(edges[EDGE_STRIDE * k + SLANT]);
      if (!range) return;
      for (let h = 3 * t; h < 3 * t + 3; h++) out.float(mesh.twins[h] === NONE ? 0 : leverOf(mesh, centre, weights, h));
      for (let k = 0; k < 3; k++) out.float(0.5 - edges[EDGE_STRIDE * k + SLANT]);
      for (let k = 0; k < 3; k++) out.float(0.5 + edges[EDGE_STRIDE * k + SLANT]);
    },
  };
}
