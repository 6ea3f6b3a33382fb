// Filled contours. The lines and the boundary cut the plane into faces, each of which lies in one band.

import { clamp, toDigits } from '../../core/numbers.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import { NONE, nextEdge, roundingOf, type Triangulation } from '../../mesh/triangulation.ts';
import { traceContours } from '../contours/contours.ts';
import type { ContourOptions } from '../contours/levels.ts';
import { firstLevelFrom } from '../contours/piece-walker.ts';
import type { Spline } from '../spline.ts';
import { facesOf } from './faces.ts';
import { nodeEdges } from './noding.ts';
import { StepGraph } from './step-graph.ts';

/** Where the spline is above `low`, and no higher than `high`. */
export interface ContourBand {
  readonly low: number;
  readonly high: number;
  /** Each is a counter-clockwise ring and then its clockwise holes. A ring is flat, and repeats its first point. */
  readonly polygons: readonly (readonly Float64Array[])[];
}

export interface ContourBands {
  /** Lowest first. Listed levels give one band more than there are of them, from -Infinity to Infinity. */
  readonly bands: readonly ContourBand[];
  /** As for `contours`. */
  readonly interval?: number;
  readonly tolerance: number;
}

/** The lines within one cell are compared in pairs, so the work grows as the square of the levels. */
const MAX_BAND_LEVELS = 5000;

/** Polygons that tile a spline's domain, parted by the lines that `contours` gives for the same options. */
export function contourBands(spline: Spline, options: ContourOptions = {}): ContourBands {
  const traced = traceContours(spline, options, MAX_BAND_LEVELS);
  const { levels, interval, tolerance } = traced;
  const mesh = spline.mesh.triangulation;
  const graph = graphOf(mesh, traced);
  // Wider than both rounding and the distance at which a line's points were merged.
  const reach = Math.max(mesh.tolerance / 16, 2 * roundingOf(mesh.bounds));
  const beyond = (level: number | undefined, sign: number) =>
    interval && level !== undefined ? toDigits(level + sign * interval, 15) : sign * Infinity;
  const limits = levels.map(({ value }) => value);
  const bands = [beyond(limits[0], -1), ...limits].map((low, i) => ({
    low,
    high: limits[i] ?? beyond(low, 1),
    polygons: [] as Float64Array[][],
  }));
  for (const { height, rings } of facesOf(graph, nodeEdges(graph, reach))) {
    if (height > 0) bands[clamp(height - 1, 0, limits.length)].polygons.push(rings);
  }
  // The multiples of an interval reach past the surface at both ends.
  const isFilled = bands.map(({ polygons }) => !interval || polygons.length > 0);
  return { bands: bands.slice(isFilled.indexOf(true), isFilled.lastIndexOf(true) + 1), interval, tolerance };
}

/** The steps of a function that is 0 outside the domain, 1 in the lowest band, and one more past each level. */
function graphOf(mesh: Triangulation, { lines, levels, atVertices }: ReturnType<typeof traceContours>): StepGraph {
  const { xy, triangles } = mesh;
  const boundary = boundaryEdges(mesh);
  const graph = new StepGraph(lines.reduce((count, line) => count + line.xy.length / 2 + 2, boundary.length));
  const corners = new Int32Array(xy.length / 2).fill(NONE);
  for (const h of boundary) {
    const v = triangles[h];
    if (corners[v] === NONE) corners[v] = graph.addVertex(xy[2 * v], xy[2 * v + 1]);
  }

  const stops = new Map<number, { vertex: number; change: number }[]>();
  const addStop = (h: number, vertex: number, change: number) => {
    if (!stops.get(h)?.push({ vertex, change })) stops.set(h, [{ vertex, change }]);
  };
  for (const { xy: points, closed, startEdge, endEdge } of lines) {
    const first = graph.addVertex(points[0], points[1]);
    let last = first;
    for (let i = 2; i < points.length; i += 2) {
      const next = closed && i === points.length - 2 ? first : graph.addVertex(points[i], points[i + 1]);
      graph.addEdge(last, next, 1);
      last = next;
    }
    if (closed) continue;
    // Higher ground is on a line's left, so the boundary falls through a level where a line starts.
    addStop(startEdge, first, -1);
    addStop(endEdge, last, 1);
  }

  for (const h of boundary) {
    const [start, end] = [corners[triangles[h]], corners[triangles[nextEdge(h)]]];
    const onEdge = stops.get(h) ?? [];
    onEdge.sort((p, q) => graph.along(start, end, p.vertex) - graph.along(start, end, q.vertex));
    let step = 1 + firstLevelFrom(levels, atVertices[triangles[h]]);
    let last = start;
    for (const { vertex, change } of onEdge) {
      graph.addEdge(last, vertex, step);
      step += change;
      last = vertex;
    }
    graph.addEdge(last, end, step);
  }
  return graph;
}
