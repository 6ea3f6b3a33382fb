// Six quartics between the lines from the corners through the centre, C1 throughout.
// See Zhan, "On triangular C1 schemes: a novel construction", where those lines are the medians.

import { EDGE0_V, EDGE1_V, EDGE1_W, EDGE2_W, SIX_SPLIT } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { centreFor, splitsAround } from './shared/centres.ts';
import { CROSS_TERM, CUBIC_STRIDE, NEAR_END, NEAR_START } from './shared/cubic-edge-data.ts';
import { writeCubicNet } from './shared/cubic-net.ts';

const PIECE = 15;
const C400 = 0;
const C310 = 1;
const C301 = 2;
const C220 = 3;
const C211 = 4;
const C202 = 5;
const C130 = 6;
const C121 = 7;
const C112 = 8;
const C103 = 9;
const C040 = 10;
const C031 = 11;
const C022 = 12;
const C013 = 13;
const C004 = 14;

const weights = new Float64Array(3);
const net = new Float64Array(3 * CUBIC_STRIDE);
const quartic = new Float64Array(PIECE);

/**
 * Writes the polynomial of the piece that starts edge k, as a quartic on the whole triangle with corner k first.
 * It is the cubic of that edge, plus what the three partial interpolants add for the other edges.
 */
function blendPartials(k: number, next: number, last: number): void {
  const ab = CUBIC_STRIDE * k;
  const bc = CUBIC_STRIDE * next;
  const ca = CUBIC_STRIDE * last;
  const centre = net[ab + CROSS_TERM];
  quartic[C400] = net[ab];
  quartic[C040] = net[bc];
  quartic[C004] = net[ca];
  quartic[C310] = 0.25 * net[ab] + 0.75 * net[ab + NEAR_START];
  quartic[C130] = 0.25 * net[bc] + 0.75 * net[ab + NEAR_END];
  quartic[C031] = 0.25 * net[bc] + 0.75 * net[bc + NEAR_START];
  quartic[C013] = 0.25 * net[ca] + 0.75 * net[bc + NEAR_END];
  quartic[C103] = 0.25 * net[ca] + 0.75 * net[ca + NEAR_START];
  quartic[C301] = 0.25 * net[ab] + 0.75 * net[ca + NEAR_END];
  quartic[C211] = 0.25 * (net[ab + NEAR_START] + net[ca + NEAR_END]) + 0.5 * centre;
  quartic[C121] = 0.25 * (net[ab + NEAR_END] + net[bc + NEAR_START]) + 0.5 * centre;
  quartic[C112] = 0.25 * (net[ca + NEAR_START] + net[bc + NEAR_END]) + 0.5 * net[ca + CROSS_TERM];
  quartic[C220] = 0.5 * (net[ab + NEAR_START] + net[ab + NEAR_END]);
  quartic[C202] =
    0.5 *
    (net[ca + NEAR_START] + net[ca + NEAR_END] + ((net[ca + CROSS_TERM] - centre) * weights[next]) / weights[last]);
  const added =
    (net[bc + CROSS_TERM] - centre) / weights[last] + (net[bc + CROSS_TERM] - net[ca + CROSS_TERM]) / weights[next];
  quartic[C022] = 0.5 * (net[bc + NEAR_START] + net[bc + NEAR_END] + added * weights[k]);
}

/** De Casteljau's algorithm in place. It leaves the quartic on the triangle of its first two corners and the centre. */
function moveApexToCentre(k: number, next: number, last: number): void {
  const u = weights[k];
  const v = weights[next];
  const w = weights[last];
  for (let step = 1; step <= 4; step++) {
    for (let row = 4, start = C040; row >= step; start -= row--) {
      for (let n = start + row; n >= start + step; n--)
        quartic[n] = u * quartic[n - row - 1] + v * quartic[n - 1] + w * quartic[n];
    }
  }
}

/** Splits each row of the quartic where the opposite corner's line meets the edge, into two pieces from `at` on. */
function splitRows(k: number, next: number, last: number, c: Float64Array, at: number): void {
  const share = weights[next] / (weights[k] + weights[next]);
  for (let depth = 0, top = 0; depth <= 4; top += ++depth + 1) {
    for (let done = 0, first = top, end = C040 + depth; done <= 4 - depth; first += depth + ++done, end -= 5 - done) {
      c[at + first] = quartic[top];
      c[at + PIECE + end] = quartic[end];
      for (let n = top, gap = depth + 1; n < end; n += gap++) quartic[n] += share * (quartic[n + gap] - quartic[n]);
    }
  }
  // Across that line, the opposite corner's partial interpolant changes by a multiple of the squared distance from it.
  // On the second piece that alters only c022.
  const change = net[CUBIC_STRIDE * next + CROSS_TERM] - net[CUBIC_STRIDE * last + CROSS_TERM];
  c[at + PIECE + C022] -= (0.5 * change * weights[last] * weights[last] * weights[k]) / weights[next];
}

const placeAt = splitsAround((weights, points) => {
  points[EDGE0_V] = weights[1] / (weights[0] + weights[1]);
  points[EDGE1_V] = weights[1] / (weights[1] + weights[2]);
  points[EDGE1_W] = weights[2] / (weights[1] + weights[2]);
  points[EDGE2_W] = weights[2] / (weights[2] + weights[0]);
});

export const zhan: Element = {
  order: 1,
  edgeSamples: MIDPOINT_SLOPE,
  patches(field) {
    const centre = centreFor(field.edgeRule);
    return {
      degree: 4,
      split: SIX_SPLIT,
      write(t, out) {
        writeCubicNet(field, t, centre, weights, net);
        for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
          blendPartials(k, next, last);
          moveApexToCentre(k, next, last);
          splitRows(k, next, last, out, 2 * PIECE * k);
        }
      },
      placeSplit: placeAt(centre),
    };
  },
};
