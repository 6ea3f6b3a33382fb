// Twelve quadratics, cut by the lines between the midpoints and from the centre to the corners and midpoints,
// C1 throughout.
// See Enrique García's thesis on interpolation on triangulations.

import { defineSplit } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { centreFor, splitsAround } from './shared/centres.ts';
import { RIM_STRIDE, writeCubicRim } from './shared/cubic-rim.ts';
import { C002, C011, C020, C101, C110, C200 } from './shared/quadratic-indices.ts';

// Point 4 + k is edge k's midpoint.
// Point 7 + k is the knot where corner k's spoke meets the line between two midpoints.
const SPLIT = defineSplit(
  [
    [1, 1, 1],
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
    [2, 1, 1],
    [1, 2, 1],
    [1, 1, 2],
  ],
  [0, 1, 2].flatMap((k) => {
    const [after, before, knot] = [4 + k, 4 + ((k + 2) % 3), 7 + k];
    return [
      [k, after, knot],
      [k, knot, before],
      [knot, after, 3],
      [knot, 3, before],
    ] as const;
  }),
);

// Where each of a corner's four pieces starts.
const OUTER_AFTER = 0;
const OUTER_BEFORE = 6;
const INNER_AFTER = 12;
const INNER_BEFORE = 18;
const CORNER = 24;

const weights = new Float64Array(3);
const rim = new Float64Array(3 * RIM_STRIDE);

/** Turns each edge of the rim into its corner, the coefficients next to its ends, and that inward of its midpoint. */
function makeRimQuadratic(): void {
  for (let at = 0, before = 2 * RIM_STRIDE; at < rim.length; before = at, at += RIM_STRIDE) {
    rim[at + 1] += 0.25 * (rim[at] - rim[at + 1]);
    rim[before + 2] += 0.25 * (rim[at] - rim[before + 2]);
  }
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const at = RIM_STRIDE * k;
    const to = RIM_STRIDE * next;
    const fromStart = weights[next] * (rim[at + 1] - rim[at]) + weights[last] * (rim[RIM_STRIDE * last + 2] - rim[at]);
    const fromEnd = weights[k] * (rim[at + 2] - rim[to]) + weights[last] * (rim[to + 1] - rim[to]);
    rim[at + 3] = 0.5 * (rim[at] + rim[to] + rim[at + 3]) + fromStart + fromEnd;
  }
}

/** C1 across a line makes each coefficient on it the mean of its two neighbours, weighted by where it lies. */
function fillFromRim(c: Float64Array): void {
  let middle = 0;
  for (let k = 0, last = 2; k < 3; last = k++) middle += (1 - 2 * weights[last]) * rim[RIM_STRIDE * k + 3];
  for (let k = 0, next = 1, last = 2, at = 0; k < 3; next = last, last = k++, at += CORNER) {
    const after = RIM_STRIDE * k;
    const before = RIM_STRIDE * last;
    const inward = 0.5 / (weights[next] + weights[last]);
    const backward = 2 * inward * weights[last];
    const knotAfter = rim[after + 1] + inward * (rim[after + 3] - rim[after + 1]);
    const knotBefore = rim[before + 2] + inward * (rim[before + 3] - rim[before + 2]);
    const knot = knotAfter + backward * (knotBefore - knotAfter);
    c[at + OUTER_AFTER + C200] = c[at + OUTER_BEFORE + C200] = rim[after];
    c[at + OUTER_AFTER + C110] = rim[after + 1];
    c[at + OUTER_BEFORE + C101] = rim[before + 2];
    c[at + OUTER_AFTER + C101] = c[at + OUTER_BEFORE + C110] =
      rim[after + 1] + backward * (rim[before + 2] - rim[after + 1]);
    c[at + OUTER_AFTER + C020] = c[at + INNER_AFTER + C020] = 0.5 * (rim[after + 1] + rim[after + 2]);
    c[at + OUTER_BEFORE + C002] = c[at + INNER_BEFORE + C002] = 0.5 * (rim[before + 1] + rim[before + 2]);
    c[at + OUTER_AFTER + C011] = c[at + INNER_AFTER + C110] = knotAfter;
    c[at + OUTER_BEFORE + C011] = c[at + INNER_BEFORE + C101] = knotBefore;
    c[at + OUTER_AFTER + C002] =
      c[at + OUTER_BEFORE + C020] =
      c[at + INNER_AFTER + C200] =
      c[at + INNER_BEFORE + C200] =
        knot;
    c[at + INNER_AFTER + C011] = rim[after + 3];
    c[at + INNER_BEFORE + C011] = rim[before + 3];
    c[at + INNER_AFTER + C101] = c[at + INNER_BEFORE + C110] =
      rim[after + 3] + backward * (rim[before + 3] - rim[after + 3]);
    c[at + INNER_AFTER + C002] = c[at + INNER_BEFORE + C020] = middle;
  }
}

const placeAt = splitsAround((weights, points) => {
  points[14] = (0.5 * weights[1]) / (weights[1] + weights[2]);
  points[15] = (0.5 * weights[2]) / (weights[1] + weights[2]);
  points[17] = (0.5 * weights[2]) / (weights[2] + weights[0]);
  points[18] = (0.5 * weights[1]) / (weights[0] + weights[1]);
});

export const powellSabin12: Element = {
  order: 1,
  edgeSamples: MIDPOINT_SLOPE,
  patches(field) {
    const centre = centreFor(field.edgeRule);
    return {
      degree: 2,
      split: SPLIT,
      write(t, out) {
        writeCubicRim(field, t, centre, weights, rim, 2);
        makeRimQuadratic();
        fillFromRim(out);
      },
      placeSplit: placeAt(centre),
    };
  },
};
