// A cubic whose centre coefficient is a rational blend of three, one for each edge: C1 without a split.
// See Goodman and Said, "A C1 triangular interpolant suitable for scattered data interpolation".
import { BLEND_OFFSETS, BLEND_WEIGHTS } from '../patches/blend.ts';
import { UNSPLIT } from '../patches/split.ts';
import { type Element, MIDPOINT_SLOPE } from './element.ts';
import { centreFor } from './shared/centres.ts';
import { CROSS_TERM, CUBIC_STRIDE } from './shared/cubic-edge-data.ts';
import { writeCubicNet } from './shared/cubic-net.ts';

/** Where the first three numbers of each edge stand among a cubic's B-coefficients. */
const INDICES = [0, 1, 3, 6, 7, 8, 9, 5, 2];
const C111 = 4;

const weights = new Float64Array(3);
const net = new Float64Array(3 * CUBIC_STRIDE);

/**
 * The blend weighs each edge by the square of the centre's coordinate opposite it. With the centroid as centre the
 * three weights are equal, as in the paper.
 */
function fillFromNet(c: Float64Array): void {
  const scale = 1 / (weights[0] * weights[0] + weights[1] * weights[1] + weights[2] * weights[2]);
  let mean = 0;
  for (let k = 0, last = 2; k < 3; last = k++) {
    for (let j = 0; j < 3; j++) c[INDICES[3 * k + j]] = net[CUBIC_STRIDE * k + j];
    c[BLEND_WEIGHTS + k] = weights[last] * weights[last] * scale;
    mean += c[BLEND_WEIGHTS + k] * net[CUBIC_STRIDE * k + CROSS_TERM];
  }
  c[C111] = mean;
  for (let k = 0; k < 3; k++) c[BLEND_OFFSETS + k] = c[BLEND_WEIGHTS + k] * (net[CUBIC_STRIDE * k + CROSS_TERM] - mean);
}

export const goodmanSaid: Element = {
  order: 1,
  edgeSamples: MIDPOINT_SLOPE,
  patches(field) {
    const centre = centreFor(field.edgeRule);
    return {
      degree: 3,
      split: UNSPLIT,
      blended: true,
      write(t, out) {
        writeCubicNet(field, t, centre, weights, net);
        fillFromNet(out);
      },
    };
  },
};
