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
  for (const fan of fans) bendFan(corners, fan, slopes, gradients);
  return { mesh: corners, values, gradients };
}

type Vector = readonly [number, number];

/** The unit vectors along the edges of a fan, one more than its triangles. */
function raysOf({ xy, triangles }: Triangulation, fan: readonly number[]): Vector[] {
  const hub = triangles[fan[0]];
  return [nextEdge(fan[0]), ...fan.map(previousEdge)].map((h) => {
    const [end, length] = [triangles[h], distanceBetween(xy, hub, triangles[h])];
    return [(xy[2 * end] - xy[2 * hub]) / length, (xy[2 * end + 1] - xy[2 * hub + 1]) / length];
  });
}

const slopeAlong = (gradients: Float64Array, v: number, [x, y]: Vector) =>
  gradients[2 * v] * x + gradients[2 * v + 1] * y;

/** The slope at the start of each half-edge of a crease: the median of the two sides' and of the chord's. */
function commonSlopes(
  mesh: Triangulation,
  fans: readonly (readonly number[])[],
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

/** Gives a fan's outer edges their common slopes: by tilting the whole fan as far as is safe, then edge by edge. */
function bendFan(mesh: Triangulation, fan: readonly number[], slopes: Map<number, number>, gradients: Float64Array) {
  const { triangles, twins } = mesh;
  const rays = raysOf(mesh, fan);
  const outer = [rays[0], rays[fan.length]];
  const [startGap, endGap] = [fan[0], twins[previousEdge(fan[fan.length - 1])]].map(
    (h, k) => (slopes.get(h) ?? Number.NaN) - slopeAlong(gradients, triangles[fan[0]], outer[k]),
  );
  // An edge of the outline has no slope to meet, so a tilt along the other edge is enough.
  const tilt = Float64Array.of(0, 1).map((axis) =>
    Number.isNaN(startGap + endGap)
      ? (startGap || 0) * outer[0][axis] + (endGap || 0) * outer[1][axis]
      : ((startGap - endGap) * (outer[0][axis] - outer[1][axis])) / 4,
  );
  const [startRest, endRest] = [startGap, endGap].map((gap, k) => gap - slopeAlong(tilt, 0, outer[k]) || 0);

  const sines = fan.map((_, i) => rays[i][0] * rays[i + 1][1] - rays[i][1] * rays[i + 1][0]);
  const angles = [0];
  sines.forEach((sine, i) => {
    angles.push(angles[i] + Math.atan2(Math.abs(sine), rays[i][0] * rays[i + 1][0] + rays[i][1] * rays[i + 1][1]));
  });
  const rests = angles.map((angle) => startRest + ((endRest - startRest) * angle) / angles[fan.length]);
  fan.forEach((h, i) => {
    gradients[2 * triangles[h]] += tilt[0] + (rests[i] * rays[i + 1][1] - rests[i + 1] * rays[i][1]) / sines[i];
    gradients[2 * triangles[h] + 1] += tilt[1] + (rests[i + 1] * rays[i][0] - rests[i] * rays[i + 1][0]) / sines[i];
  });
}
