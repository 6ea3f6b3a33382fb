import { clamp } from '../core/numbers.ts';
import { SidePlanner } from './arc-length.ts';
import { type Crossing, findCrossings, pointsOfCrossings } from './crossings.ts';
import { Basis, type Degree, greville, type NetSize, type RegionNet, sidesOf } from './net.ts';
import type { Outline } from './outline.ts';

const MAX_PLANS = 60;
/** A region is a band when two opposite sides take up this share of its perimeter. */
const BAND_SHARE = 0.8;
const BALANCING_STEPS = 5;
const SAMPLES_PER_LEG = 12;

/** Four rising arc-length parameters of the outline, within one lap: those of (0, 0), (1, 0), (1, 1) and (0, 1). */
export type Corners = readonly number[];

/** A net whose outer control points follow the outline. Its boundary is simple, unless the net is too coarse. */
export function fitBoundary(outline: Outline, corners: Corners, size: NetSize, degree: Degree, maxPlans = MAX_PLANS) {
  const net: RegionNet = { size, degree, control: new Float64Array(2 * size[0] * size[1]) };
  const sides = sidesOf(size);
  const ends = [...corners, corners[0] + outline.perimeter];
  const planners = sides.map(
    ({ length }, side) => new SidePlanner(outline, ends[side], ends[side + 1], length, degree),
  );
  // In a winding band, equal arc lengths on the two long sides drift apart, and the cells between them would shear
  // until they fold. So the second side is aligned with the first.
  const lengths = corners.map((_, side) => ends[side + 1] - ends[side]);
  for (const side of [0, 1]) {
    if (lengths[side] + lengths[side + 2] < BAND_SHARE * outline.perimeter) continue;
    planners[side + 2].face(outline.pointsAt(planners[side].plan().reverse()));
  }
  for (let attempt = 1; ; attempt++) {
    const plans = planners.map((planner) => planner.plan());
    plans.forEach((plan, side) => {
      outline.pointsAt(plan).forEach((value, k) => {
        net.control[2 * sides[side][k >> 1] + (k & 1)] = value;
      });
    });
    const tangles = findTangles(net);
    if (tangles.length === 0) balanceAreas(net, outline, plans);
    if (tangles.length === 0 || attempt === maxPlans) return { net, isSimple: tangles.length === 0 };
    const legs = sides.map(() => new Set<number>());
    for (const { side, first } of tangles.flatMap(({ spans }) => spans)) {
      for (let leg = first; leg < Math.min(first + degree, sides[side].length - 1); leg++) legs[side].add(leg);
    }
    for (const [side, planner] of planners.entries())
      planner.avoid(legs[side], 0.3 * 1.15 ** ((attempt * MAX_PLANS) / maxPlans));
  }
}

/** Crossings of the boundary, and of its control polygon too, since a convex net needs that to be simple. */
export function findTangles(net: RegionNet): Crossing[] {
  const ofPolygon = findCrossings({ ...net, degree: 1 });
  return net.degree === 1 ? ofPolygon : [...ofPolygon, ...findCrossings(net)];
}

/** Moves each control point along its normal until the curve near it cuts off as much area as it adds. */
function balanceAreas(net: RegionNet, outline: Outline, plans: Float64Array[]): void {
  const { control } = net;
  const sides = sidesOf(net.size);
  for (let step = 0; step < BALANCING_STEPS; step++) {
    const before = control.slice();
    sides.forEach((points, side) => {
      const missed = missedAreas({ ...net, control: before }, points, outline, plans[side]);
      for (let k = 1; k < points.length - 1; k++) {
        const [a, b, c] = [2 * points[k - 1], 2 * points[k], 2 * points[k + 1]];
        const [dx, dy] = [before[c] - before[a], before[c + 1] - before[a + 1]];
        const legs = [a, c].map((end) => Math.hypot(before[end] - before[b], before[end + 1] - before[b + 1]));
        const limit = 0.15 * Math.min(...legs);
        const shift = clamp((2 * missed[k]) / (legs[0] + legs[1]), -limit, limit) / (legs[0] + legs[1]);
        control[b] += shift * dy;
        control[b + 1] -= shift * dx;
      }
    });
    for (let tangles = findTangles(net); tangles.length > 0; tangles = findTangles(net)) {
      for (const point of pointsOfCrossings(net, tangles))
        control.set(before.subarray(2 * point, 2 * point + 2), 2 * point);
    }
  }
}

/** The signed area between one side and its stretch of outline, shared among the side's control points. */
function missedAreas({ degree, control }: RegionNet, points: Int32Array, outline: Outline, plan: Float64Array) {
  const count = points.length;
  const basis = new Basis(count, degree);
  const missed = new Float64Array(count);
  for (let leg = 0; leg < count - 1; leg++) {
    const [from, to] = [plan[leg], plan[leg + 1]];
    const even = Array.from({ length: SAMPLES_PER_LEG + 1 }, (_, k) => from + ((to - from) * k) / SAMPLES_PER_LEG);
    const positions = Float64Array.from([...even, ...outline.verticesBetween(from, to)]).sort();
    const outlinePoints = outline.pointsAt(positions);
    const [start, end] = [greville(leg, count, degree), greville(leg + 1, count, degree)];
    let [lastX, lastY] = [0, 0];
    positions.forEach((position, k) => {
      const { first, values } = basis.at(start + ((end - start) * (position - from)) / (to - from || 1));
      let [x, y] = [0, 0];
      for (let i = 0; i <= degree; i++) {
        x += values[i] * control[2 * points[first + i]];
        y += values[i] * control[2 * points[first + i] + 1];
      }
      if (k > 0) {
        const twice =
          (outlinePoints[2 * k] - lastX) * (y - outlinePoints[2 * k - 1]) -
          (outlinePoints[2 * k + 1] - lastY) * (x - outlinePoints[2 * k - 2]);
        for (let i = 0; i <= degree; i++) missed[first + i] += (values[i] * twice) / 2;
      }
      [lastX, lastY] = [x, y];
    });
  }
  return missed;
}
