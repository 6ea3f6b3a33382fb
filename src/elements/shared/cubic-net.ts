// Three cubics on the whole triangle that differ only in c111. Each has the c111 that gives one edge its cross-boundary
// derivative.

import type { Field } from '../element.ts';
import type { Centre } from './centres.ts';
import { CROSS_TERM, CUBIC_STRIDE, NEAR_END, NEAR_START, writeCubicEdgeData } from './cubic-edge-data.ts';

/** As `writeCubicEdgeData`, with each edge's centre coefficient in place of its bulge. */
export function writeCubicNet(field: Field, t: number, centre: Centre, weights: Float64Array, net: Float64Array): void {
  writeCubicEdgeData(field, t, centre, weights, net);
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const at = CUBIC_STRIDE * k;
    const to = CUBIC_STRIDE * next;
    const unbulged =
      (net[CUBIC_STRIDE * last + NEAR_END] + net[to + NEAR_START]) / 2 +
      (net[at + NEAR_START] + net[at + NEAR_END] - net[at] - net[to]) / 4;
    // If the centre is off the median, the inward vector has a component along the edge. That part of the bulge comes
    // from the edge's own cubic, and is taken out.
    const along =
      0.25 * (weights[next] - weights[k]) * (net[at] - net[to] + 3 * (net[at + NEAR_END] - net[at + NEAR_START]));
    net[at + CROSS_TERM] = unbulged + ((2 / 3) * net[at + CROSS_TERM] - along) / weights[last];
  }
}
