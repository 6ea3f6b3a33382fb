import { expect, test } from 'vitest';
import { interpolate, packSpline, triangulate, unpackSpline } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';

/** Metres in a degree at latitude 60 on WGS 84. */
const [EAST, NORTH] = [55_800, 111_412];
const inner = Array.from({ length: 40 }, (_, i) => [
  178 + 4 * (((i + 1) * 0.7549) % 1),
  59 + 2 * (((i + 1) * 0.5698) % 1),
]);
const POINTS = [[178, 59], [182, 59], [182, 61], [178, 61], ...inner];
const wrapped = ([x, y]) => [x > 180 ? x - 360 : x, y];
const inMetres = ([x, y]) => [x * EAST, y * NORTH];
const VALUES = POINTS.map(([x, y]) => Math.sin(x) * Math.cos(2 * y));
const QUERIES = inner.map(([x, y]) => [(x + 180) / 2, (y + 60.1) / 2]);
const splineOf = (options = {}) =>
  interpolate(triangulate(POINTS.flatMap(wrapped), { geographic: true, ...options }), VALUES);

test('the surface is that of the points in metres, for queries in either convention', () => {
  const [spline, flat] = [splineOf(), interpolate(POINTS.flatMap(inMetres), VALUES)];
  const expected = QUERIES.map((query) => expect.closeTo(flat.value(...inMetres(query)), 5));
  expect([...spline.sample(QUERIES.flat())]).toEqual(expected);
  expect([...spline.sample(QUERIES.flatMap(wrapped))]).toEqual(expected);
  expect(QUERIES.map((query) => spline.value(...wrapped(query)))).toEqual(expected);
  expect(spline.gradient(-179.5, 60)[0]).toBeCloseTo(EAST * flat.gradient(...inMetres([180.5, 60]))[0], 4);
});

test('maxEdge is in metres, and a boundary may use either convention', () => {
  const square = [0, 59.5, 2, 59.5, 2, 60.5, 0, 60.5];
  const diagonal = Math.hypot(2 * EAST, NORTH);
  expect(triangulate(square, { geographic: true, maxEdge: diagonal + 10 }).triangles).toHaveLength(6);
  expect(() => triangulate(square, { geographic: true, maxEdge: diagonal - 10 })).toThrow(/too long/);
  expect(splineOf({ boundary: [179, 59.5, -179, 59.5, -179, 60.5, 179, 60.5] }).mesh.bounds).toEqual([
    179, 59.5, 181, 60.5,
  ]);
});

test('a file and a packed spline keep the units, also for new values with a gap', async () => {
  const mesh = triangulate(POINTS.flatMap(wrapped), { geographic: true });
  const spline = interpolate(mesh, VALUES, { missing: 'drop' });
  const values = VALUES.map((value, p) => (p === 9 ? NaN : value ** 2));
  const flat = interpolate(POINTS.flatMap(inMetres), values, { missing: 'drop' });
  for (const copy of [spline, await readSpline(writeSpline(spline)), unpackSpline(packSpline(spline))]) {
    const found = copy.withValues(values).sample(QUERIES.flatMap(wrapped));
    expect([...found]).toEqual(QUERIES.map((query) => expect.closeTo(flat.value(...inMetres(query)), 5)));
  }
});

test('metres, rescale and half a globe are pointed out', () => {
  expect(() => triangulate(POINTS.flatMap(inMetres), { geographic: true })).toThrow(/in degrees/);
  expect(() => splineOf({ rescale: true })).toThrow(/Choose one/);
  expect(triangulate([0, 0, 10, 0, 0, 80], { geographic: true }).notices).toMatchObject([{ code: 'wide-latitudes' }]);
});
