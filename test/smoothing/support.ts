import { gridPoints, pairs, valuesAt } from '../support/points.ts';
import { seededRandom } from '../support/random.ts';

export const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];

/** f at each point, plus normal noise. `noise` is a standard deviation, or one for each point. */
export function noisyValues(xy, f, noise, seed = 7) {
  const random = seededRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return valuesAt(xy, f).map((value, p) => value + (noise[p] ?? noise) * normal());
}

/** The root-mean-square and the largest error, at the nodes of a grid that lie in the domain. */
export function errorsOf(spline, f) {
  const errors = pairs(gridPoints(41, 41, spline.mesh.bounds))
    .filter(([x, y]) => spline.mesh.locate(x, y).kind !== 'outside')
    .map(([x, y]) => Math.abs(spline.value(x, y) - f(x, y)));
  return { rms: Math.hypot(...errors) / Math.sqrt(errors.length), max: Math.max(...errors) };
}

/** Each triangle's area, and its smallest angle in degrees. */
export function shapesOf({ xy, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const [a, b, c] = [0, 1, 2].map((k) => [xy[2 * triangles[3 * t + k]], xy[2 * triangles[3 * t + k] + 1]]);
    const area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    const [, middle, long] = [
      [a, b],
      [b, c],
      [c, a],
    ]
      .map(([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1]))
      .sort((p, q) => p - q);
    return { area, angle: (Math.asin((2 * area) / (middle * long)) * 180) / Math.PI };
  });
}

export const areaOf = (mesh) => shapesOf(mesh).reduce((sum, { area }) => sum + area, 0);
