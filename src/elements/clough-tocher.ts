// Three cubics that meet at the triangle's centre, C1 throughout.
// See Enrique García, "Interpolación bidimensional sobre triangulaciones", section 4.4.
import type { Triangulation } from '../mesh/triangulation.ts';
import { defineSplit } from '../patches/split.ts';
import { writeAroundCentroid } from './clough-tocher-centroid.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { type Centre, centreFor, splitsAround } from './shared/centres.ts';
import { CROSS_TERM, CUBIC_STRIDE, NEAR_END, NEAR_START, writeCubicEdgeData } from './shared/cubic-edge-data.ts';
import { limitMiddle, type Range, withFeetOnEdges } from './shared/range.ts';

const SPLIT = defineSplit(
  [[1, 1, 1]],
  [
    [0, 1, 3],
    [1, 2, 3],
    [2, 0, 3],
  ],
);

// Piece k is (corner k, the next corner, the centre).
const PIECE = 10;
const C300 = 0;
const C210 = 1;
const C201 = 2;
const C120 = 3;
const C111 = 4;
const C102 = 5;
const C030 = 6;
const C021 = 7;
const C012 = 8;
const C003 = 9;

const edgeData = new Float64Array(3 * CUBIC_STRIDE);
const weights = new Float64Array(3);

/**
 * C1 across an inner edge makes each coefficient on it the weighted mean of the three around it. They are filled from
 * the corners inward.
 */
function fillFromEdgeData(c: Float64Array): void {
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const corner = edgeData[CUBIC_STRIDE * k];
    c[PIECE * k + C300] = c[PIECE * last + C030] = corner;
    c[PIECE * k + C210] = edgeData[CUBIC_STRIDE * k + NEAR_START];
    c[PIECE * k + C120] = edgeData[CUBIC_STRIDE * k + NEAR_END];
    c[PIECE * k + C201] = c[PIECE * last + C021] =
      weights[k] * corner +
      weights[next] * edgeData[CUBIC_STRIDE * k + NEAR_START] +
      weights[last] * edgeData[CUBIC_STRIDE * last + NEAR_END];
  }
  for (let k = 0, at = 0; k < 3; k++, at += PIECE) {
    const unbulged =
      (c[at + C201] + c[at + C021]) / 2 + (c[at + C210] + c[at + C120] - c[at + C300] - c[at + C030]) / 4;
    c[at + C111] = unbulged + (2 / 3) * edgeData[CUBIC_STRIDE * k + CROSS_TERM];
  }
  fillFromMiddles(c);
}

function fillFromMiddles(c: Float64Array): void {
  let middle = 0;
  for (let k = 0, next = 1, last = 2; k < 3; next = last, last = k++) {
    const inner =
      weights[k] * c[PIECE * k + C201] + weights[next] * c[PIECE * k + C111] + weights[last] * c[PIECE * last + C111];
    c[PIECE * k + C102] = c[PIECE * last + C012] = inner;
    middle += weights[k] * inner;
  }
  c[C003] = c[PIECE + C003] = c[2 * PIECE + C003] = middle;
}

/**
 * With the gradients limited, only each piece's c111 can be out of range: the coefficients further in are weighted
 * means.
 */
function keepInRange(mesh: Triangulation, range: Range, centre: Centre, t: number, c: Float64Array): void {
  for (let k = 0, at = 0; k < 3; k++, at += PIECE) {
    c[at + C111] = limitMiddle(mesh, range, centre, weights, 3 * t + k, c[at + C210], c[at + C120], c[at + C111]);
  }
  fillFromMiddles(c);
}

const placeAt = splitsAround();

export const cloughTocher: Element = {
  order: 1,
  edgeSamples: MIDPOINT_SLOPE,
  patches(field) {
    const { mesh, range } = field;
    const usual = centreFor(field.edgeRule);
    const centre = range ? withFeetOnEdges(usual) : usual;
    const isPlain = field.edgeRule === 'neighbour' && !range;
    return {
      degree: 3,
      split: SPLIT,
      write(t, out) {
        if (isPlain && writeAroundCentroid(field, t, out)) return;
        writeCubicEdgeData(field, t, centre, weights, edgeData);
        fillFromEdgeData(out);
        if (range) keepInRange(mesh, range, centre, t, out);
      },
      placeSplit: placeAt(centre),
    };
  },
};
