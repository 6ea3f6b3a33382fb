// Twelve quadratics, C1 throughout. The split joins the edges' midpoints to each other, and the centre to the corners
// and midpoints. See Enrique García, "Interpolación bidimensional sobre triangulaciones", section 4.6.
//
// Point 4 + k is edge k's midpoint. Point 7 + k is the knot where the line from corner k to the centre crosses the line
// between two midpoints.

import { defineSplit } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { centreFor, splitsAround } from './shared/centres.ts';
import { CROSS_TERM, CUBIC_STRIDE, NEAR_END, NEAR_START, writeCubicEdgeData } from './shared/cubic-edge-data.ts';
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
const edgeData = new Float64Array(3 * CUBIC_STRIDE);

/**
 * Converts each edge's data to quadratic B-coefficients: at its corner, next to its two ends, and inward of its
 * midpoint.
 */
function makeEdgesQuadratic(): void {
  for (let at = 0, before = 2 * CUBIC_STRIDE; at < edgeData.length; before = at, at += CUBIC_STRIDE) {
    edgeData[at + NEAR_START] += 0.25 * (edgeData[at] - edgeData[at + NEAR_START]);
    edgeData[before + NEAR_END] += 0.25 * (edgeData[at] - edgeData[before + NEAR_END]);
  }
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const at = CUBIC_STRIDE * k;
    const to = CUBIC_STRIDE * next;
    const fromStart =
      weights[next] * (edgeData[at + NEAR_START] - edgeData[at]) +
      weights[last] * (edgeData[CUBIC_STRIDE * last + NEAR_END] - edgeData[at]);
    const fromEnd =
      weights[k] * (edgeData[at + NEAR_END] - edgeData[to]) +
      weights[last] * (edgeData[to + NEAR_START] - edgeData[to]);
    edgeData[at + CROSS_TERM] = 0.5 * (edgeData[at] + edgeData[to] + edgeData[at + CROSS_TERM]) + fromStart + fromEnd;
  }
}

/** C1 across a line makes each coefficient on it the mean of its two neighbours, weighted by where it lies. */
function fillFromEdgeData(c: Float64Array): void {
  let middle = 0;
  for (let k = 0, last = 2; k < 3; last = k++)
    middle += (1 - 2 * weights[last]) * edgeData[CUBIC_STRIDE * k + CROSS_TERM];
  for (let k = 0, next = 1, last = 2, at = 0; k < 3; next = last, last = k++, at += CORNER) {
    const after = CUBIC_STRIDE * k;
    const before = CUBIC_STRIDE * last;
    const inward = 0.5 / (weights[next] + weights[last]);
    const backward = 2 * inward * weights[last];
    const knotAfter =
      edgeData[after + NEAR_START] + inward * (edgeData[after + CROSS_TERM] - edgeData[after + NEAR_START]);
    const knotBefore =
      edgeData[before + NEAR_END] + inward * (edgeData[before + CROSS_TERM] - edgeData[before + NEAR_END]);
    const knot = knotAfter + backward * (knotBefore - knotAfter);
    c[at + OUTER_AFTER + C200] = c[at + OUTER_BEFORE + C200] = edgeData[after];
    c[at + OUTER_AFTER + C110] = edgeData[after + NEAR_START];
    c[at + OUTER_BEFORE + C101] = edgeData[before + NEAR_END];
    c[at + OUTER_AFTER + C101] = c[at + OUTER_BEFORE + C110] =
      edgeData[after + NEAR_START] + backward * (edgeData[before + NEAR_END] - edgeData[after + NEAR_START]);
    c[at + OUTER_AFTER + C020] = c[at + INNER_AFTER + C020] =
      0.5 * (edgeData[after + NEAR_START] + edgeData[after + NEAR_END]);
    c[at + OUTER_BEFORE + C002] = c[at + INNER_BEFORE + C002] =
      0.5 * (edgeData[before + NEAR_START] + edgeData[before + NEAR_END]);
    c[at + OUTER_AFTER + C011] = c[at + INNER_AFTER + C110] = knotAfter;
    c[at + OUTER_BEFORE + C011] = c[at + INNER_BEFORE + C101] = knotBefore;
    c[at + OUTER_AFTER + C002] =
      c[at + OUTER_BEFORE + C020] =
      c[at + INNER_AFTER + C200] =
      c[at + INNER_BEFORE + C200] =
        knot;
    c[at + INNER_AFTER + C011] = edgeData[after + CROSS_TERM];
    c[at + INNER_BEFORE + C011] = edgeData[before + CROSS_TERM];
    c[at + INNER_AFTER + C101] = c[at + INNER_BEFORE + C110] =
      edgeData[after + CROSS_TERM] + backward * (edgeData[before + CROSS_TERM] - edgeData[after + CROSS_TERM]);
    c[at + INNER_AFTER + C002] = c[at + INNER_BEFORE + C020] = middle;
  }
}

/** The knots' coordinates in `Split.points` that move with the centre. */
const KNOT0_V = 14;
const KNOT0_W = 15;
const KNOT1_W = 17;
const KNOT2_V = 18;

const placeAt = splitsAround((weights, points) => {
  points[KNOT0_V] = (0.5 * weights[1]) / (weights[1] + weights[2]);
  points[KNOT0_W] = (0.5 * weights[2]) / (weights[1] + weights[2]);
  points[KNOT1_W] = (0.5 * weights[2]) / (weights[2] + weights[0]);
  points[KNOT2_V] = (0.5 * weights[1]) / (weights[0] + weights[1]);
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
        writeCubicEdgeData(field, t, centre, weights, edgeData, 2);
        makeEdgesQuadratic();
        fillFromEdgeData(out);
      },
      placeSplit: placeAt(centre),
    };
  },
};
