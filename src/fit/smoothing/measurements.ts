// The user's points as weighted measurements of what is left when their least-squares plane is taken away.
import { TrisplineError } from '../../core/errors.ts';
import { counted } from '../../core/notices.ts';
import { edgesByVertex } from '../../mesh/adjacency.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { rescaled } from '../../mesh/rescale.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { gatherPoints } from '../../mesh/sites.ts';
import { NONE, type Triangulation } from '../../mesh/triangulation.ts';
import type { Noise } from '../description.ts';

/** The weight of an exact point among noisy ones, which no other weight exceeds. */
const EXACT_WEIGHT = 1e10;

/** In the order of the sites. Lengths are those of the rescaled mesh. */
export interface Measurements {
  /** The mesh of the user's points, which gives the domain. */
  readonly base: Triangulation;
  /** The vertex of `base` that each is at. */
  readonly sites: Int32Array;
  /** The first of the user's points that each stands for. */
  readonly points: Int32Array;
  readonly xy: Float64Array;
  /** Heights above the plane, in `unit`s. */
  readonly values: Float64Array;
  /** In proportion to 1 / noise², and 0 for a point that is set aside. */
  readonly weights: Float64Array;
  /** 1 for each that the surface must pass through. Absent if there is none. */
  readonly exact?: Uint8Array;
  /** The noise that goes with weight 1, in `unit`s, if it was given. It is 0 if all points are exact. */
  readonly noise?: number;
  readonly plane: Plane;
  /** The root-mean-square height above the plane; 0 if that is only rounding. */
  readonly unit: number;
}

export interface Plane {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly dx: number;
  readonly dy: number;
}

export const heightOn = ({ x, y, z, dx, dy }: Plane, xy: Float64Array, i: number) =>
  z + dx * (xy[2 * i] - x) + dy * (xy[2 * i + 1] - y);

export const medianOf = (numbers: Float64Array) => numbers.toSorted()[numbers.length >> 1];

export function measurementsOf(mesh: Mesh, given: Float64Array, noise: Noise): Measurements {
  const { vertexOfPoint } = mesh.sites;
  const used = everyItem(given.length).filter((p) => vertexOfPoint[p] !== NONE);
  const noiseAt = (p: number) => (noise === 'auto' ? 1 : typeof noise === 'number' ? noise : noise[p]);
  const typical =
    typeof noise === 'object' ? (medianOf(Float64Array.from(used, noiseAt).filter(Boolean)) ?? 0) : noiseAt(0);
  const weightOf = (p: number) => (typical === 0 ? 1 : Math.min((typical / noiseAt(p)) ** 2, EXACT_WEIGHT));
  const { xy: vertices } = rescaled(mesh.triangulation);
  const bySite = edgesByVertex(
    used.map((p) => vertexOfPoint[p]),
    vertices.length / 2,
  );
  const ordered = bySite.members.map((i) => used[i]);

  const [points, heights, shares] = [ordered.slice(), new Float64Array(used.length), new Float64Array(used.length)];
  let count = 0;
  const add = (p: number, height: number) => {
    points[count] = p;
    heights[count] = height;
    shares[count++] = weightOf(p);
  };
  for (let site = 0, { starts } = bySite; 2 * site < vertices.length; site++) {
    if (starts[site + 1] - starts[site] === 1) add(ordered[starts[site]], given[ordered[starts[site]]]);
    if (starts[site + 1] - starts[site] <= 1) continue;
    const repeats = ordered.subarray(starts[site], starts[site + 1]).sort((p, q) => given[p] - given[q] || p - q);
    const exact = repeats.filter((p) => noiseAt(p) === 0);
    if (exact.length > 0) {
      add(
        exact[0],
        exact.reduce((mean, p, i) => mean + (given[p] - mean) / (i + 1), 0),
      );
      continue;
    }
    // Equal values at one site are often copied rows, which must not be taken as proof that there is no noise.
    repeats.forEach((p, i) => {
      if (i > 0 && given[p] === given[repeats[i - 1]]) shares[count - 1] += weightOf(p);
      else add(p, given[p]);
    });
  }
  if (count < 3) {
    const message = `Smoothing needs at least three points inside the domain, which holds ${counted(count, 'point')}. Widen the boundary.`;
    throw new TrisplineError('too-few-points', message);
  }
  const kept = points.subarray(0, count);
  const sites = kept.map((p) => vertexOfPoint[p]);
  const xy = gatherPoints(vertices, sites);
  const exact = new Uint8Array(count).map((_, i) => +(noiseAt(kept[i]) === 0));
  const { plane, unit, values } = withoutPlane(xy, heights.subarray(0, count));
  return {
    base: mesh.triangulation,
    sites,
    points: kept,
    xy,
    values,
    weights: shares.subarray(0, count),
    exact: exact.includes(1) ? exact : undefined,
    noise: noise === 'auto' ? undefined : typical / (unit || 1),
    plane,
    unit,
  };
}

function withoutPlane(xy: Float64Array, heights: Float64Array) {
  const first = fitPlane(xy, heights);
  // A second fit takes out what rounding left of the plane.
  const rest = fitPlane(
    xy,
    heights.map((height, i) => height - heightOn(first, xy, i)),
  );
  const plane = { ...first, z: first.z + rest.z, dx: first.dx + rest.dx, dy: first.dy + rest.dy };
  const values = heights.map((height, i) => height - heightOn(plane, xy, i));
  let [largest, magnitude] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    largest = Math.max(largest, Math.abs(values[i]));
    magnitude = Math.max(
      magnitude,
      Math.abs(heights[i]) + Math.abs(plane.dx * xy[2 * i]) + Math.abs(plane.dy * xy[2 * i + 1]),
    );
  }
  if (!Number.isFinite(largest + magnitude)) {
    throw new TrisplineError('limit-exceeded', 'The values are too large to smooth. Scale them down.');
  }
  if (largest <= 8 * Number.EPSILON * magnitude) return { plane, unit: 0, values: values.fill(0) };
  const unit = largest * Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0) / values.length);
  return { plane, unit, values: values.map((value) => value / unit) };
}

/** It is level across points that lie on one line. */
function fitPlane(xy: Float64Array, heights: Float64Array): Plane {
  let [x, y, z, xx, xyProduct, yy] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < heights.length; i++) {
    const [p, q] = [xy[2 * i] - x, xy[2 * i + 1] - y];
    x += p / (i + 1);
    y += q / (i + 1);
    z += (heights[i] - z) / (i + 1);
    xx += p * (xy[2 * i] - x);
    xyProduct += p * (xy[2 * i + 1] - y);
    yy += q * (xy[2 * i + 1] - y);
  }
  // Along the principal axes the two slopes are independent.
  const angle = Math.atan2(2 * xyProduct, xx - yy) / 2;
  const [along, across] = [angle, angle + Math.PI / 2].map((direction) => {
    const [c, s] = [Math.cos(direction), Math.sin(direction)];
    let [squares, products] = [0, 0];
    for (let i = 0; i < heights.length; i++) {
      const offset = c * (xy[2 * i] - x) + s * (xy[2 * i + 1] - y);
      squares += offset * offset;
      products += offset * (heights[i] - z);
    }
    const slope = squares > 1e-20 * (xx + yy) ? products / squares : 0;
    return [c * slope, s * slope];
  });
  return { x, y, z, dx: along[0] + across[0], dy: along[1] + across[1] };
}
