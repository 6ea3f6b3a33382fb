import { writeFrame } from '../mesh/triangulation.ts';
import { Evaluator } from '../spline/evaluator.ts';
import type { Spline } from '../spline/spline.ts';

/** At most this many triangles are sampled. More would cost time, and the estimate needs only an order of magnitude. */
const MAX_PROBED = 500;
/** Barycentric (v, w): near each corner, and near the middle. */
const PROBES = [
  [0.1, 0.1],
  [0.8, 0.1],
  [0.1, 0.8],
  [0.3, 0.35],
];

/**
 * An estimate of the noise in a spline's values (order 0) or gradients in f64. It comes from the rounding of
 * coordinates, and from that of coefficients, which grows with the degree. A gradient divides it by the height of a
 * triangle.
 */
export function roundingFloor({ mesh: { triangulation }, patches }: Spline, order: 0 | 1): number {
  const evaluator = new Evaluator(triangulation, patches);
  const count = triangulation.triangles.length / 3;
  const reach = Math.max(...triangulation.bounds.map(Math.abs));
  const growth = 2 ** Math.max(3, patches.degree);
  const frame = new Float64Array(4);
  const noises: number[] = [];
  for (let probed = 0; probed < Math.min(count, MAX_PROBED); probed++) {
    const t = Math.floor(probed * Math.max(1, count / MAX_PROBED));
    evaluator.load(t);
    writeFrame(triangulation, t, frame);
    for (const [v, w] of PROBES) {
      const [value, dx, dy, dxx, dxy, dyy] = evaluator.differentiate(v, w);
      const noise = growth * Math.abs(value) + 2 * reach * Math.hypot(dx, dy);
      noises.push(
        order === 0 ? noise : patches.degree * Math.hypot(...frame) * noise + reach * Math.hypot(dxx, dxy, dyy),
      );
    }
  }
  // The few largest may come from slivers, which own next to no nodes.
  return Number.EPSILON * Float64Array.from(noises).sort()[Math.floor(0.98 * noises.length)];
}
