// Three cubics that share a triangle's rim. Each has the centre coefficient that gives one edge its cross derivative.

import type { Field } from '../element.ts';
import type { Centre } from './centres.ts';
import { RIM_STRIDE, writeCubicRim } from './cubic-rim.ts';

/** As `writeCubicRim`, with each edge's centre coefficient in place of its bulge. */
export function writeCubicNet(field: Field, t: number, centre: Centre, weights: Float64Array, net: Float64Array): void {
  writeCubicRim(field, t, centre, weights, net);
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const at = RIM_STRIDE * k;
    const to = RIM_STRIDE * next;
    const unbulged =
      (net[RIM_STRIDE * last + 2] + net[to + 1]) / 2 + (net[at + 1] + net[at + 2] - net[at] - net[to]) / 4;
    // A centre off the median lies partly along the edge, and that part of the bulge is the edge's own.
    const along = 0.25 * (weights[next] - weights[k]) * (net[at] - net[to] + 3 * (net[at + 2] - net[at + 1]));
    net[at + 3] = unbulged + ((2 / 3) * net[at + 3] - along) / weights[last];
  }
}
