import fc from 'fast-check';
import { expect, test } from 'vitest';
import { METHODS } from '../../src/elements/methods.ts';
import {
  contourBands,
  interpolate,
  interpolateFunction,
  rectangleMesh,
  triangulate,
  volumes,
} from '../../src/index.ts';
import { integral } from '../../src/spaces/index.ts';
import { expectValidMesh, signedArea } from '../support/meshes.ts';
import { moved, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { terraces } from '../support/terraces.ts';
import { thrownBy } from '../support/thrown-by.ts';

const { PI } = Math;
const box = (x0, y0, x1, y1) => [x0, y0, x1, y0, x1, y1, x0, y1];
const scattered = (count, seed) => [...box(-1, -1, 1, 1), ...moved(randomPoints(count, seed), -1, -1, 2)];
const exact = (formula, method, count = 12, seed = 1) =>
  interpolateFunction(scattered(count, seed), formula, { method });
const CURVED = METHODS.filter((method) => method !== 'linear');

/** Each figure to a share of itself; a figure of 0 to that share of 1. */
function expectNear(result, expected, share = 1e-8) {
  const wrong = Object.entries(expected).filter(
    ([name, value]) => !(Math.abs(result[name] - value) <= share * (Math.abs(value) || 1)),
  );
  expect(wrong.map(([name, value]) => `${name} is ${result[name]}, not ${value}`)).toEqual([]);
}

/** The paraboloid r² - x² - y² over the square from -1 to 1. */
function cap(r2) {
  const [above, net] = [(PI * r2 * r2) / 2, 4 * r2 - 8 / 3];
  return { above, below: above - net, net, areaAbove: PI * r2, areaBelow: 4 - PI * r2, area: 4 };
}

test.each(CURVED)('%s gives a paraboloid its closed forms, over a level and over another mesh', (method) => {
  expectNear(volumes(exact('1 - x^2 - y^2', method), 0.36), cap(0.64));
  expectNear(volumes(exact('1 - x^2 - y^2', method), 0.9999), cap(1 - 0.9999));
  const base = exact('x*y + y^2 + 3*x', CURVED.at(CURVED.indexOf(method) - 2), 16, 2);
  expectNear(volumes(exact('0.5 - x^2 + x*y + 3*x', method), base), cap(0.5));
});

test.each([
  ['x + y', { above: 4 / 3, below: 4 / 3, areaAbove: 2, areaBelow: 2 }],
  ['x*y', { above: 1 / 2, below: 1 / 2, areaAbove: 2, areaBelow: 2 }],
  ['x^2', { above: 4 / 3, below: 0, areaAbove: 4, areaBelow: 0 }],
  ['x^2 - 0.0001', { below: 8e-6 / 3, areaBelow: 0.04 }],
  ['y - x^3', { above: 8 / 7, areaAbove: 2 }],
  ['0', { above: 0, below: 0, areaAbove: 0, areaBelow: 0, area: 4 }],
])('%s against 0', (formula, expected) => expectNear(volumes(exact(formula, 'argyris'), 0), expected, 1e-7));

test('a circle may pass as close to a vertex as it likes', () => {
  const points = scattered(12, 1);
  const spline = exact('-x^2 - y^2', 'clough-tocher');
  for (let p = 0; p < points.length; p += 2) {
    const through = points[p] ** 2 + points[p + 1] ** 2;
    if (through > 0.99) continue;
    for (const gap of [1e-3, 1e-6, 1e-10, 0, -1e-10, -1e-6, -1e-3])
      expectNear(volumes(spline, -through - gap), cap(through + gap));
  }
});

test('two noisy surveys give the same totals whichever is the base, and the net of their integrals', () => {
  const [a, b] = [1, 2].map((seed) => interpolate(scattered(1000, seed), randomValues(1004, seed + 2)));
  const result = volumes(a, b);
  expectNear(result, { net: integral(a) - integral(b), area: 4 });
  const { above, below, areaAbove, areaBelow } = volumes(b, a);
  expectNear(result, { above: below, below: above, areaAbove: areaBelow, areaBelow: areaAbove }, 1e-7);
});

test('degree 10 keeps its accuracy', () => {
  const [top, bottom] = [2, 3].map((n, i) =>
    interpolateFunction(rectangleMesh(n, n, [-1, -1, 1, 1]), ['y', 'x^10'][i], { method: 'lagrange', degree: 10 }),
  );
  expectNear(volumes(top, bottom), { above: 1 - 2 / 11 + 1 / 21, areaAbove: 2 - 2 / 11 });
});

test('one plane on two meshes is level with itself', () => {
  const [a, b] = [1, 2]
    .map((seed) => scattered(60, seed))
    .map((xy) =>
      interpolate(
        xy,
        valuesAt(xy, (x, y) => 900 + x - 2 * y),
      ),
    );
  expectNear(volumes(a, b), { above: 0, below: 0, areaAbove: 0, areaBelow: 0, area: 4 }, 1e-12);
});

test('only the shared ground counts, far from the origin too', () => {
  const fitted = (xy, f, shape) =>
    interpolate(triangulate(moved(xy, 5e5, 4e6, 64), shape), valuesAt(xy, f), { method: 'linear' });
  const top = fitted(scattered(900, 1), (x) => 1000 + x);
  const base = fitted(moved(scattered(700, 2), 0.5, 1), () => 1000, {
    holes: moved(box(0.25, 0.25, 0.75, 0.75), 5e5, 4e6, 64),
  });
  const result = volumes(top, base);
  expectNear(result, { above: 4096 * 0.375, below: 4096 * 0.125, areaAbove: 4096 * 0.75, area: 4096 * 1.25 });
  expectNear(result.shares, { spline: 1.25 / 4, base: 1.25 / 3.75 });
  expect(
    volumes(
      top,
      fitted(moved(scattered(9, 2), 5, 0), () => 0),
    ),
  ).toMatchObject({ net: 0, area: 0, shares: { spline: 0 } });
});

test.each([
  ['a ring', box(0, 0, 3, 3), 1 / 4, 1 / 9],
  [
    'clockwise pairs',
    [
      [0, 3],
      [3, 3],
      [3, 0],
      [0, 0],
    ],
    1 / 4,
    1 / 9,
  ],
  ['a ring with a hole', [box(-2, -2, 2, 2), box(0, 0, 1.5, 1.5)], 3 / 4, 3 / 13.75],
  ['two polygons that overlap', [[box(0, 0, 1, 1)], [box(0, -1, 1, 0.5)]], 1 / 2, 1],
])('within %s', (_, within, part, share) => {
  const expected = Object.fromEntries(Object.entries(cap(0.25)).map(([name, value]) => [name, value * part]));
  for (const base of [0.75, exact('0.75', 'powell-sabin', 200, 3)]) {
    const result = volumes(exact('1 - x^2 - y^2', 'clough-tocher', 300), base, { within });
    expectNear(result, expected);
    expectNear(result.shares, { spline: part, within: share });
  }
});

test('degrees give the area of the ellipsoid', () => {
  const e = Math.sqrt(0.00669437999014);
  const fromEquator = (degrees) => {
    const sin = Math.sin((degrees * PI) / 180);
    return ((6378137 ** 2 * (1 - e * e)) / 2) * (sin / (1 - (e * sin) ** 2) + Math.atanh(e * sin) / e) * (PI / 180);
  };
  const slope = interpolateFunction(rectangleMesh(2, 3, [10, 50, 11, 52]), 'y');
  const expected = { areaAbove: fromEquator(52) - fromEquator(50.5), areaBelow: fromEquator(50.5) - fromEquator(50) };
  expectNear(volumes(slope, 50.5, { geographic: true }), expected, 1e-6);
  const onGlobe = interpolateFunction(triangulate(box(190, 50, 191, 52), { geographic: true }), 'y');
  expectNear(volumes(onGlobe, 50.5, { within: box(-171, 40, -160, 60) }), expected, 1e-6);
  const lower = interpolateFunction(rectangleMesh(3, 2, [9, 50.5, 12, 53]), 'y - 2');
  expectNear(volumes(slope, lower, { geographic: true }), { above: 2 * expected.areaAbove }, 1e-6);
  // These triangles are summed whole, and the slope within each is far more than the gap.
  const [over, under] = [0, 1].map((n) =>
    interpolateFunction(rectangleMesh(8 + n, 140 + 30 * n, [10, 50, 11, 52]), `1000 * y - ${n}`),
  );
  expectNear(volumes(over, under, { geographic: true }), { above: fromEquator(52) - fromEquator(50) }, 1e-6);
});

test('on any terraces, volumes agree with the integral, the bands, and a level given as a surface', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(1, 1.3), (seed, level) => {
    const spline = terraces(seed);
    const area = expectValidMesh(spline.mesh);
    const perArea = (result) =>
      Object.fromEntries(Object.entries(result).map(([name, value]) => [name, 1 + value / area]));
    const { shares, ...result } = volumes(spline, level);
    expectNear(perArea(result), perArea({ area, net: integral(spline) - level * area }), 1e-7);
    const [x0, y0, x1, y1] = spline.mesh.bounds;
    const flat = interpolateFunction(rectangleMesh(3, 2, [x0 - 1, y0, x1, y1 + 1]), `${level}`, { method: 'linear' });
    const { above, below, areaAbove, areaBelow } = volumes(flat, spline);
    expectNear(perArea({ above: below, below: above }), perArea({ above: result.above, below: result.below }), 1e-7);
    if (level === 1) return;
    expectNear(
      perArea({ areaAbove: areaBelow, areaBelow: areaAbove }),
      perArea({ areaAbove: result.areaAbove, areaBelow: result.areaBelow }),
      1e-6,
    );
    const rings = contourBands(spline, { levels: [level], tolerance: 1e-4 }).bands[1].polygons.flat();
    expectNear(perArea(result), perArea({ areaAbove: rings.reduce((sum, ring) => sum + signedArea(ring), 0) }), 1e-3);
  });
  fc.assert(property, { seed: 16, numRuns: 16 });
});

test.each([
  [[], /base must be a finite level or a spline/],
  [[NaN], /base must be/],
  [['3'], /base must be/],
  [[0, { inside: [] }], /within, geographic/],
  [[0, { within: [] }], /within must be one ring or more/],
  [[0, { within: [0, 0, 1, 1] }], /within needs at least 3 points/],
  [[0, { within: [0, 0, 1, 1, 1, 0, 0, 1] }], /of within crosses segment/],
  [[0, { geographic: true }], /cannot be a latitude/],
])('refuses %j', (args, message) => {
  const spline = interpolateFunction(rectangleMesh(1, 1, [0, 0, 500, 500]), 'x');
  expect(thrownBy(() => volumes(spline, ...args)).message).toMatch(message);
});
