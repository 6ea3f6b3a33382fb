import { expect } from 'vitest';

/** The shoelace formula; positive counter-clockwise. */
export function ringArea(ring) {
  let twice = 0;
  for (let k = 0; k < ring.length; k += 2) {
    const next = (k + 2) % ring.length;
    twice += (ring[k] - ring[0]) * (ring[next + 1] - ring[1]) - (ring[next] - ring[0]) * (ring[k + 1] - ring[1]);
  }
  return twice / 2;
}

/** The net whose control point (i, j) is `place` at its Greville parameters. It reproduces any affine `place`. */
export function netOf([n, m], degree, place) {
  const at = (i, count) => Math.min(Math.max((i - (degree - 1) / 2) / (count - degree), 0), 1);
  const control = Array.from({ length: n * m }, (_, k) => place(at(k % n, n), at(Math.floor(k / n), m))).flat();
  return { size: [n, m], degree, control: Float64Array.from(control) };
}

export const lowestSample = (map, side) =>
  map.grid({ width: side, height: side }).jacobians.reduce((least, value) => Math.min(least, value));

export function boundaryOf(map, perSide = 300) {
  const along = (at) => Array.from({ length: perSide }, (_, k) => map.point(...at(k / perSide))).flat();
  return [(t) => [t, 0], (t) => [1, t], (t) => [1 - t, 1], (t) => [0, 1 - t]].flatMap(along);
}

function crossesItself(ring) {
  const next = (k) => (k + 2) % ring.length;
  const side = (a, c) =>
    (ring[next(a)] - ring[a]) * (ring[c + 1] - ring[a + 1]) - (ring[next(a) + 1] - ring[a + 1]) * (ring[c] - ring[a]);
  const sharesRange = (a, b) =>
    Math.abs(ring[a] + ring[next(a)] - ring[b] - ring[next(b)]) <=
    Math.abs(ring[a] - ring[next(a)]) + Math.abs(ring[b] - ring[next(b)]);
  for (let a = 0; a < ring.length; a += 2) {
    for (let b = a + 4; b < ring.length; b += 2) {
      if (!sharesRange(a, b) || !sharesRange(a + 1, b + 1)) continue;
      if (side(a, b) * side(a, next(b)) < 0 && side(b, a) * side(b, next(a)) < 0) return true;
    }
  }
  return false;
}

/** Whether each corner of each cell turns left, worked out apart from the library's own check. */
export function hasConvexCells({ size: [n, m], control }) {
  const point = (k) => [control[2 * k], control[2 * k + 1]];
  return Array.from({ length: n * (m - 1) }, (_, k) => k)
    .filter((k) => k % n < n - 1)
    .map((k) => [k, k + 1, k + n + 1, k + n, k, k + 1].flatMap(point))
    .every((cell) => [0, 2, 4, 6].every((start) => ringArea(cell.slice(start, start + 6)) > 0));
}

/** Checks by sampling all that a certified map of an outline promises. */
export function expectSoundMap(map, ring) {
  expect(map).toMatchObject({ injective: true, folds: [] });
  expect(map.minJacobian).toBeGreaterThan(0);
  expect(lowestSample(map, 200)).toBeGreaterThanOrEqual(map.minJacobian);
  const boundary = boundaryOf(map);
  expect(crossesItself(boundary)).toBe(false);
  expect(Math.abs(ringArea(boundary) / Math.abs(ringArea(ring)) - 1)).toBeLessThan(0.03);
}
