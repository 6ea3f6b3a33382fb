// Three cubics that share a triangle's rim. Each has the centre coefficient that gives one edge its cross derivative.

import type { Field } from '../element.ts';
import type { Centre } from './centres.ts';
import { CUBIC_STRIDE, writeCubicEdgeData } from './cubic-edge-data.ts';

/** As `writeCubicEdgeData`, with each edge's centre coefficient in place of its bulge. */
export function writeCubicNet(field: Field, t: number, centre: Centre, weights: Float64Array, net: Float64Array): void {
  writeCubicEdgeData(field, t, centre, weights, net);
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const at = CUBIC_STRIDE * k;
    const to = CUBIC_STRIDE * next;
    const unbulged =
      (net[CUBIC_STRIDE * last + 2] + net[to + 1]) / 2 + (net[at + 1] + net[at + 2] - net[at] - net[to]) / 4;
    // A centre off the median lies partly along the edge, and that part of the bulge is the edge's own.
    const along = 0.25 * (weights[next] - weights[k]) * (net[at] - net[to] + 3 * (net[at + 2] - net[at + 1]));
    net[at + 3] = unbulged + ((2 / 3) * net[at + 3] - along) / weights[last];
  }
}
