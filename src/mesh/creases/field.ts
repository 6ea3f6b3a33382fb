// Gradients for a surface that creases along breaklines: estimated on each side, then made to agree along the line.
//
// At a bend, the slopes along the line's two segments fix the whole gradient, so two C1 sides could not crease there.
// Each triangle at the bend therefore gets its own gradient, and the mismatch is spread over the edges that leave it.

import { clamp } from '../../core/numbers.ts';
import { gatherPoints } from '../sites.ts';
import { distanceBetween, nextEdge, previousEdge, type Triangulation } from '../triangulation.ts';
import type { VertexSources } from '../vertex-sources.ts';
import { creaseLayoutOf } from './layout.ts';
import { type HeightSource, lineSlopes, STRAIGHT } from './line-slopes.ts';

/**
 * On an edge that is not on the line, |change of slope| × length is at most this many times the largest difference in
 * value between the vertex and a neighbour.
 */
const REACH = 8;

/** Bounds on the surface, and the degree of the polynomials along its edges. */
export interface Bounded {
  readonly range: readonly [min: number, max: number];
  readonly degree: number;
}

/**
 * Values and gradients on a mesh with the same triangles, in which each corner on a crease is a vertex of its own.
 * `sources` is 'fit' if no vertex has a height of its own.
 */
export function creasedField(
  whole: Triangulation,
  wholeValues: Float64Array,
  sources: VertexSources | 'fit' | undefined,
  estimate: (mesh: Triangulation, values: Float64Array) => Float64Array,
  bounded?: Bounded,
) {
  const sourceOf = sources === 'fit' ? () => sources : heightSources(sources);
  const { sides, vertexOfSide, corners, sideOfCorner, onLine, fans: grouped } = creaseLayoutOf(whole);
  const { starts, members } = grouped;
  const fans = Array.from(starts.subarray(1), (end, f) => [...members.subarray(starts[f], end)]);
  const sideValues = Float64Array.from(vertexOfSide, (v) => wholeValues[v]);
  const values = Float64Array.from(sideOfCorner, (v) => sideValues[v]);
  const gradients = gatherPoints(estimate(sides, sideValues), sideOfCorner);
  const slopes = commonSlopes(corners, fans, values, gradients);
  const rises = new Float64Array(wholeValues.length);
  for (const fan of fans) {
    const hub = whole.triangles[fan[0]];
    for (const h of farEnds(fan))
      rises[hub] = Math.max(rises[hub], Math.abs(values[corners.triangles[h]] - wholeValues[hub]));
  }
  const lineSlope = lineSlopes(whole, wholeValues, sourceOf);
  for (const fan of fans) {
    const [first, back] = [fan[0], previousEdge(fan[fan.length - 1])];
    const hub = whole.triangles[first];
    const own = [
      onLine[first] ? lineSlope(hub, whole.triangles[nextEdge(first)]) : undefined,
      onLine[back] ? lineSlope(hub, whole.triangles[back]) : undefined,
    ];
    const outer = [first, whole.twins[back]].map((h, k) => own[k] ?? slopes.get(h) ?? Number.NaN);
    const spokes = spokesOf(corners, fan, gradients);
    let changes = changesAlong(spokes, outer, rises[hub]);
    if (bounded && (own[0] ?? own[1]) !== undefined)
      changes = keptInRange(spokes, outer, changes, wholeValues[hub], bounded);
    bendFan(corners, fan, spokes.rays, changes, gradients);
  }
  return { mesh: corners, values, gradients };
}

type Vector = readonly [number, number];
type Fan = readonly number[];

const dot = (p: Vector, q: Vector) => p[0] * q[0] + p[1] * q[1];
const cross = (p: Vector, q: Vector) => p[0] * q[1] - p[1] * q[0];

/** The corners at the far ends of a fan's edges, one more than its triangles. */
const farEnds = (fan: Fan) => [nextEdge(fan[0]), ...fan.map(previousEdge)];

/** The unit vectors along those edges. */
function raysOf({ xy, triangles }: Triangulation, fan: Fan): Vector[] {
  const hub = triangles[fan[0]];
  return farEnds(fan).map((h) => {
    const [end, length] = [triangles[h], distanceBetween(xy, hub, triangles[h])];
    return [(xy[2 * end] - xy[2 * hub]) / length, (xy[2 * end + 1] - xy[2 * hub + 1]) / length];
  });
}

const slopeAlong = (gradients: Float64Array, v: number, [x, y]: Vector) =>
  gradients[2 * v] * x + gradients[2 * v + 1] * y;

/** For a crease without heights, the slope at the start of each half-edge: the median of the two sides' and of the chord's. */
function commonSlopes(
  mesh: Triangulation,
  fans: readonly Fan[],
  values: Float64Array,
  gradients: Float64Array,
): Map<number, number> {
  const { xy, triangles, twins, creases } = mesh;
  const slopes = new Map<number, number>();
  for (const fan of fans) {
    const [first, back] = [fan[0], previousEdge(fan[fan.length - 1])];
    if (!creases?.[first]) continue;
    const hub = triangles[first];
    const chordTo = (h: number) => (values[triangles[h]] - values[hub]) / distanceBetween(xy, hub, triangles[h]);
    const rays = raysOf(mesh, fan);
    const [out, last] = [rays[0], rays[fan.length]];
    // On a straight line both segments use one chord, so that their slopes agree and each side stays C1.
    const isStraight = creases[back] && Math.hypot(out[0] + last[0], out[1] + last[1]) < STRAIGHT;
    const chord = isStraight ? (chordTo(nextEdge(first)) - chordTo(back)) / 2 : chordTo(nextEdge(first));
    const [left, right] = [hub, triangles[nextEdge(twins[first])]].map((v) => slopeAlong(gradients, v, out));
    slopes.set(first, Math.max(Math.min(left, right), Math.min(Math.max(left, right), chord)));
  }
  return slopes;
}

/** A fan's edges: their directions, their lengths, and the slopes along them that were estimated for its side. */
function spokesOf(mesh: Triangulation, fan: Fan, gradients: Float64Array) {
  const hub = mesh.triangles[fan[0]];
  const rays = raysOf(mesh, fan);
  const lengths = farEnds(fan).map((h) => distanceBetween(mesh.xy, hub, mesh.triangles[h]));
  return { rays, lengths, slopes: rays.map((ray) => slopeAlong(gradients, hub, ray)) };
}
type Spokes = ReturnType<typeof spokesOf>;

/** The change of slope along each edge of a fan that gives its first and last edges their `outer` slopes. */
function changesAlong({ rays, lengths, slopes }: Spokes, outer: number[], rise: number): number[] {
  const last = rays.length - 1;
  return spreadGaps(rays, outer[0] - slopes[0], outer[1] - slopes[last]).map((change, i) => {
    if (i % last === 0 && !Number.isNaN(outer[i / last])) return change;
    // A step between two close points of the line must not be carried along the long edges beside them.
    const most = (REACH * rise) / lengths[i];
    return clamp(change, -most, most);
  });
}

/**
 * Keeps to a range by reducing only the slope across the line. Scaling the whole gradient would change the line's
 * heights.
 */
function keptInRange(
  { rays, lengths, slopes }: Spokes,
  outer: number[],
  changes: number[],
  value: number,
  { range, degree }: Bounded,
): number[] {
  const allowed = (slope: number, i: number) =>
    clamp(slope, (degree * (range[0] - value)) / lengths[i], (degree * (range[1] - value)) / lengths[i]);
  const alongLine = spreadGaps(rays, outer[0], outer[1]);
  const across = slopes.map((slope, i) => slope + changes[i] - alongLine[i]);
  const share = across.reduce((least, step, i) => {
    const reached = alongLine[i] + step;
    return allowed(reached, i) === reached ? least : clamp((allowed(reached, i) - alongLine[i]) / step, 0, least);
  }, 1);
  return slopes.map((slope, i) => allowed(alongLine[i] + share * across[i], i) - slope);
}

/** Gives each triangle of a fan the gradient that suits the changes along both its edges. */
function bendFan({ triangles }: Triangulation, fan: Fan, rays: Vector[], changes: number[], gradients: Float64Array) {
  fan.forEach((h, i) => {
    const sine = cross(rays[i], rays[i + 1]);
    gradients[2 * triangles[h]] += (changes[i] * rays[i + 1][1] - changes[i + 1] * rays[i][1]) / sine;
    gradients[2 * triangles[h] + 1] += (changes[i + 1] * rays[i][0] - changes[i] * rays[i + 1][0]) / sine;
  });
}

/**
 * The change of slope along each ray, given the changes along the first and last. One change of gradient is applied to
 * the whole fan, and the remainder is interpolated by angle. A ray on the mesh's boundary is given as NaN, since it has
 * no slope to match.
 */
function spreadGaps(rays: Vector[], startGap: number, endGap: number): number[] {
  const [first, last] = [rays[0], rays[rays.length - 1]];
  if (Number.isNaN(startGap + endGap)) {
    return rays.map((ray) => (startGap || 0) * dot(ray, first) + (endGap || 0) * dot(ray, last));
  }
  // At the end of a line the first and last rays coincide, and one change of gradient serves both sides.
  if (first[0] === last[0] && first[1] === last[1]) return rays.map((ray) => startGap * dot(ray, first));
  const tilts = rays.map((ray) => ((startGap - endGap) * (dot(ray, first) - dot(ray, last))) / 4);
  let turn = 0;
  const angles = rays.map((ray, i) => {
    if (i > 0) turn += Math.atan2(Math.abs(cross(rays[i - 1], ray)), dot(rays[i - 1], ray));
    return turn;
  });
  const [startRest, endRest] = [startGap - tilts[0], endGap + tilts[0]];
  return tilts.map((tilt, i) => tilt + startRest + ((endRest - startRest) * angles[i]) / turn);
}

function heightSources(vertexSources?: VertexSources): (vertex: number) => HeightSource {
  return (v) => {
    const stencil = vertexSources?.stencils[v - vertexSources.origins.length + vertexSources.stencils.length];
    return !stencil ? 'data' : stencil.lines ? 'line' : 'fit';
  };
}
