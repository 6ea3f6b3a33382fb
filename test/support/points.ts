// Point sets and functions that many tests share. Coordinates are flat.
import { seededRandom } from './random.ts';

export function franke(x, y) {
  return (
    0.75 * Math.exp(-((9 * x - 2) ** 2 + (9 * y - 2) ** 2) / 4) +
    0.75 * Math.exp(-((9 * x + 1) ** 2) / 49 - (9 * y + 1) / 10) +
    0.5 * Math.exp(-((9 * x - 7) ** 2 + (9 * y - 3) ** 2) / 4) -
    0.2 * Math.exp(-((9 * x - 4) ** 2) - (9 * y - 7) ** 2)
  );
}

export const pairs = (xy) => Array.from({ length: xy.length / 2 }, (_, p) => [xy[2 * p], xy[2 * p + 1]]);

/** f(x, y) at every point; `f` may return a list. */
export const valuesAt = (xy, f) => Float64Array.from(pairs(xy).flatMap(([x, y]) => f(x, y)));

export const randomPoints = (count, seed = 1) => Float64Array.from({ length: 2 * count }, seededRandom(seed));

export const randomValues = (count, seed = 2) => Float64Array.from({ length: count }, seededRandom(seed));

/** Halton points 1 to `count`, in bases 2 and 3. */
export function haltonPoints(count) {
  const radicalInverse = (n, base) => (n === 0 ? 0 : ((n % base) + radicalInverse(Math.floor(n / base), base)) / base);
  return Float64Array.from({ length: 2 * count }, (_, i) => radicalInverse((i >> 1) + 1, 2 + (i % 2)));
}

/** The nodes of a grid, row by row. */
export function gridPoints(width, height, [x0, y0, x1, y1] = [0, 0, 1, 1]) {
  const at = (index, count, min, max) => (count > 1 ? min + index * ((max - min) / (count - 1)) : min);
  return Float64Array.from({ length: 2 * width * height }, (_, n) =>
    n % 2 === 0 ? at((n >> 1) % width, width, x0, x1) : at(Math.floor((n >> 1) / width), height, y0, y1),
  );
}

/** Clusters from a tenth to a millionth of the unit square across. */
export function clusteredPoints(count, seed = 1) {
  const centres = randomPoints(6, seed + 1);
  return randomPoints(count, seed).map((r, i) => {
    const cluster = (i >> 1) % 6;
    return centres[2 * cluster + (i % 2)] + r * 10 ** -(cluster + 1);
  });
}

export const moved = (xy, dx, dy, scale = 1) => valuesAt(xy, (x, y) => [x * scale + dx, y * scale + dy]);

export function rotated(xy, degrees) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return valuesAt(xy, (x, y) => [x * cos - y * sin, x * sin + y * cos]);
}

export function shuffled(list, seed = 1) {
  const keys = randomValues(list.length, seed);
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]).map((index) => list[index]);
}

/** The largest absolute difference. It is NaN, and so fails any bound, if either list holds one. */
export function largestDifference(actual, expected) {
  let largest = actual.length === expected.length ? 0 : Number.NaN;
  for (let i = 0; i < actual.length; i++) largest = Math.max(largest, Math.abs(actual[i] - expected[i]));
  return largest;
}

/** The least and greatest of the values that are not NaN. */
export function rangeOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}
