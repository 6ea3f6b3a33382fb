// Meshes and values on which the GPU's refit is held to the CPU's.
import { interpolate, triangulate } from '../../src/index.ts';
import { disagreement } from './agreement.ts';
import { clusteredPoints, franke, gridPoints, moved, pairs, randomPoints, randomValues, rangeOf } from './points.ts';

const ring = (count, x, y, radius) =>
  Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count).flatMap((angle) => [
    x + radius * Math.cos(angle),
    y + radius * Math.sin(angle),
  ]);
const lines = (count, each, jitter) =>
  randomPoints(count * each).map((r, i) => (i % 2 ? Math.floor(i / 2 / each) + jitter * r : r * count));
const repeated = [...randomPoints(150), ...randomPoints(60), ...randomPoints(20)];

/** Name: [points, options of triangulate, options of interpolate]. */
export const REFIT_CASES = {
  'random points': [randomPoints(1500)],
  'survey offsets': [moved(randomPoints(400), 500_000, 6_500_000, 10)],
  'a grid': [gridPoints(17, 13)],
  clusters: [clusteredPoints(600)],
  'two survey lines': [lines(2, 80, 0.002)],
  'five survey lines': [lines(5, 150, 0.0005)],
  'a small mesh': [randomPoints(40)],
  'three points': [randomPoints(3)],
  'six points': [randomPoints(6)],
  'nine points': [randomPoints(9)],
  'a boundary and a hole': [
    randomPoints(400),
    { boundary: ring(300, 0.5, 0.5, 0.55), holes: [ring(30, 0.4, 0.5, 0.1)] },
  ],
  rescale: [randomPoints(300).map((r, i) => (i % 2 ? 1e4 * r : r)), { rescale: true }],
  'a longest edge': [randomPoints(300), { maxEdge: 0.07 }],
  'the mean of repeats': [repeated],
  'the first of repeats': [repeated, undefined, { duplicates: 'first' }],
  'the last of repeats': [repeated, { boundary: ring(20, 0.5, 0.5, 0.45) }, { duplicates: 'last' }],
  linear: [repeated, { boundary: ring(20, 0.5, 0.5, 0.55) }, { method: 'linear' }],
};

/** Functions of a point in the unit square, and of noise between 0 and 1. */
export const REFIT_FIELDS = {
  smooth: franke,
  noise: (_x, _y, noise) => noise,
  'a little noise': (x, y, noise) => franke(x, y) + 0.01 * noise,
  step: (x, y) => Number(x + 0.3 * y > 0.6),
  spikes: (_x, _y, noise) => (noise > 0.9 ? 1000 : noise),
  plane: (x, y) => 0.3 + 2 * x - 3 * y,
  quadratic: (x, y) => x * x - 2 * x * y + 0.5 * y,
  constant: () => 0.1,
  'a large offset': (x, y, noise) => 1e6 + franke(x, y) + 0.05 * noise,
  tiny: (x, y, noise) => 1e-20 * (x * y + noise),
  huge: (x, y, noise) => 1e30 * (x * y + noise),
};

export function fieldAt(xy, f) {
  const [xs, ys] = [0, 1].map((axis) => rangeOf(pairs(xy).map((point) => point[axis])));
  const noise = randomValues(xy.length / 2, 7);
  const share = (at, [low, high]) => (at - low) / (high - low);
  return Float64Array.from(pairs(xy), ([x, y], p) => f(share(x, xs), share(y, ys), noise[p]));
}

export function splineOfCase([xy, shape, options], values, more) {
  return interpolate(shape ? triangulate(xy, shape) : xy, values, { ...options, ...more });
}

/** Points in each piece of every triangle, so that the thinnest count as much as the rest. */
export function probesOf({ xy, triangles }) {
  const probes = [];
  for (let h = 0; h < triangles.length; h++) {
    const [a, b, c] = [0, 1, 2].map((k) => triangles[h - (h % 3) + ((h + k) % 3)]);
    for (const k of [0, 1])
      probes.push(xy[2 * a + k] + 0.3 * (xy[2 * b + k] - xy[2 * a + k]) + 0.15 * (xy[2 * c + k] - xy[2 * a + k]));
  }
  return Float64Array.from(probes);
}

/** How far a surface is from the CPU's fit of some values, as a share of their range. */
export async function refitError(surface, spline, values, probes = probesOf(spline.mesh)) {
  const [low, high] = rangeOf(values);
  const expected = spline.withValues(values).sample(probes);
  return disagreement(await surface.sample(probes), expected, [low, high > low ? high : low + 1e-9]);
}

export function bufferOf(device, values, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC) {
  const buffer = device.createBuffer({ size: 4 * values.length, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, Float32Array.from(values));
  return buffer;
}
