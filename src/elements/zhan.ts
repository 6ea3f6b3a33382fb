// Six quartics between the lines from the corners through the centre, C1 throughout.
// See Zhan, "On triangular C1 schemes: a novel construction", where those lines are the medians.

import { SIX_SPLIT } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { centreFor, splitsAround } from './shared/centres.ts';
import { CUBIC_STRIDE } from './shared/cubic-edge-data.ts';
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
  const centre = net[ab + 3];
  quartic[C400] = net[ab];
  quartic[C040] = net[bc];
  quartic[C004] = net[ca];
  quartic[C310] = 0.25 * net[ab] + 0.75 * net[ab + 1];
  quartic[C130] = 0.25 * net[bc] + 0.75 * net[ab + 2];
  quartic[C031] = 0.25 * net[bc] + 0.75 * net[bc + 1];
  quartic[C013] = 0.25 * net[ca] + 0.75 * net[bc + 2];
  quartic[C103] = 0.25 * net[ca] + 0.75 * net[ca + 1];
  quartic[C301] = 0.25 * net[ab] + 0.75 * net[ca + 2];
  quartic[C211] = 0.25 * (net[ab + 1] + net[ca + 2]) + 0.5 * centre;
  quartic[C121] = 0.25 * (net[ab + 2] + net[bc + 1]) + 0.5 * centre;
  quartic[C112] = 0.25 * (net[ca + 1] + net[bc + 2]) + 0.5 * net[ca + 3];
  quartic[C220] = 0.5 * (net[ab + 1] + net[ab + 2]);
  quartic[C202] = 0.5 * (net[ca + 1] + net[ca + 2] + ((net[ca + 3] - centre) * weights[next]) / weights[last]);
  const added = (net[bc + 3] - centre) / weights[last] + (net[bc + 3] - net[ca + 3]) / weights[next];
  quartic[C022] = 0.5 * (net[bc + 1] + net[bc + 2] + added * weights[k]);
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
  // Past that line the opposite corner's partial interpolant changes by a square, which is one B-polynomial here.
  const change = net[CUBIC_STRIDE * next + 3] - net[CUBIC_STRIDE * last + 3];
  c[at + PIECE + C022] -= (0.5 * change * weights[last] * weights[last] * weights[k]) / weights[next];
}

const placeAt = splitsAround((weights, points) => {
  points[8] = weights[1] / (weights[0] + weights[1]);
  points[10] = weights[1] / (weights[1] + weights[2]);
  points[11] = weights[2] / (weights[1] + weights[2]);
  points[13] = weights[2] / (weights[2] + weights[0]);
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
