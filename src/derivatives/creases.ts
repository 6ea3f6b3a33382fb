// Gradients for a surface that creases along breaklines: estimated on each side, then made to agree along the line.
//
// Where a line bends, two smooth sides that meet along both its legs would have one gradient, and so no crease.
// So each triangle there gets a gradient of its own, and the edges that leave the bend share what is left over.
import { memo } from '../core/memo.ts';
import { cutAlong } from '../mesh/cut.ts';
import { gatherPoints } from '../mesh/sites.ts';
import { distanceBetween, nextEdge, previousEdge, type Triangulation } from '../mesh/triangulation.ts';

/** Two unit vectors whose sum is shorter than this are one straight line. */
const STRAIGHT = 1e-6;
/** Along a free edge, a change of slope may add up to this many times the greatest rise from its vertex. */
const REACH = 8;

const layoutOf = memo((whole: Triangulation) => {
  const creases = whole.creases as Uint8Array;
  const cut = cutAlong(whole, creases);
  const fans = cut.fans.filter((fan) => creases[fan[0]] || creases[previousEdge(fan[fan.length - 1])]);
  const triangles = cut.mesh.triangles.slice();
  const parents = Array.from(cut.origins.keys());
  for (const h of fans.flat()) triangles[h] = parents.push(triangles[h]) - 1;
  const sides = Int32Array.from(parents);
  // The twins stay joined, so that both sides split a crease at the same point.
  const corners: Triangulation = { ...whole, triangles, xy: gatherPoints(cut.mesh.xy, sides) };
  return { cut, fans, sides, corners };
});

/** Values and gradients on a mesh with the same triangles, in which each corner on a crease is a vertex of its own. */
export function creasedField(
  whole: Triangulation,
  wholeValues: Float64Array,
  estimate: (mesh: Triangulation, values: Float64Array) => Float64Array,
) {
  const { cut, fans, sides, corners } = layoutOf(whole);
  const sideValues = Float64Array.from(cut.origins, (v) => wholeValues[v]);
  const values = Float64Array.from(sides, (v) => sideValues[v]);
  const gradients = gatherPoints(estimate(cut.mesh, sideValues), sides);
  const slopes = commonSlopes(corners, fans, values, gradients);
  const rises = new Float64Array(wholeValues.length);
  for (const fan of fans) {
    const hub = whole.triangles[fan[0]];
    for (const h of farEnds(fan))
      rises[hub] = Math.max(rises[hub], Math.abs(values[corners.triangles[h]] - wholeValues[hub]));
  }
  for (const fan of fans) bendFan(corners, fan, slopes, rises[whole.triangles[fan[0]]], gradients);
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

/** The slope at the start of each half-edge of a crease: the median of the two sides' and of the chord's. */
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
    // Along a straight line the two legs share a chord, so that their slopes are one and each side stays smooth.
    const isStraight = creases[back] && Math.hypot(out[0] + last[0], out[1] + last[1]) < STRAIGHT;
    const chord = isStraight ? (chordTo(nextEdge(first)) - chordTo(back)) / 2 : chordTo(nextEdge(first));
    const [left, right] = [hub, triangles[nextEdge(twins[first])]].map((v) => slopeAlong(gradients, v, out));
    slopes.set(first, Math.max(Math.min(left, right), Math.min(Math.max(left, right), chord)));
  }
  return slopes;
}

/** Gives a fan's outer edges their common slopes, and each of its triangles the gradient that suits both its edges. */
function bendFan(mesh: Triangulation, fan: Fan, slopes: Map<number, number>, rise: number, gradients: Float64Array) {
  const { xy, triangles, twins } = mesh;
  const hub = triangles[fan[0]];
  const rays = raysOf(mesh, fan);
  const gaps = [fan[0], twins[previousEdge(fan[fan.length - 1])]].map(
    (h, k) => (slopes.get(h) ?? Number.NaN) - slopeAlong(gradients, hub, rays[k * fan.length]),
  );
  const ends = farEnds(fan);
  const changes = spreadGaps(rays, gaps[0], gaps[1]).map((change, i) => {
    if (i % fan.length === 0 && !Number.isNaN(gaps[i / fan.length])) return change;
    // A step between two close points of the line must not be carried along the long edges beside them.
    const most = (REACH * rise) / distanceBetween(xy, hub, triangles[ends[i]]);
    return Math.min(Math.max(change, -most), most);
  });
  fan.forEach((h, i) => {
    const sine = cross(rays[i], rays[i + 1]);
    gradients[2 * triangles[h]] += (changes[i] * rays[i + 1][1] - changes[i + 1] * rays[i][1]) / sine;
    gradients[2 * triangles[h] + 1] += (changes[i + 1] * rays[i][0] - changes[i] * rays[i + 1][0]) / sine;
  });
}

/**
 * The change of slope along each ray, given those along the first and last: a tilt of the whole fan, and what that
 * leaves shared out by angle. A ray on the outline has NaN, since it has no slope to meet.
 */
function spreadGaps(rays: Vector[], startGap: number, endGap: number): number[] {
  const [first, last] = [rays[0], rays[rays.length - 1]];
  if (Number.isNaN(startGap + endGap)) {
    return rays.map((ray) => (startGap || 0) * dot(ray, first) + (endGap || 0) * dot(ray, last));
  }
  const tilts = rays.map((ray) => ((startGap - endGap) * (dot(ray, first) - dot(ray, last))) / 4);
  let turn = 0;
  const angles = rays.map((ray, i) => {
    if (i > 0) turn += Math.atan2(Math.abs(cross(rays[i - 1], ray)), dot(rays[i - 1], ray));
    return turn;
  });
  const [startRest, endRest] = [startGap - tilts[0], endGap + tilts[0]];
  return tilts.map((tilt, i) => tilt + startRest + ((endRest - startRest) * angles[i]) / turn);
}
