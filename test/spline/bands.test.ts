import fc from 'fast-check';
import { orient2d } from 'robust-predicates';
import { expect, test } from 'vitest';
import { contourBands, contours, interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { expectValidMesh, signedArea } from '../support/meshes.ts';
import { gridPoints, haltonPoints, pairs, valuesAt } from '../support/points.ts';
import { terraces } from '../support/terraces.ts';
import { thrownBy } from '../support/thrown-by.ts';

const centred = (cells) => rectangleMesh(cells, cells, [-1, -1, 1, 1]);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const areaOf = ({ polygons }) => sum(polygons.flat().map(signedArea));
const ringCounts = ({ bands }) => bands.map(({ polygons }) => polygons.map((rings) => rings.length));
const sidesOf = (ring) => pairs(ring.subarray(2)).map((end, i) => [[ring[2 * i], ring[2 * i + 1]], end]);

function holds(rings, [x, y]) {
  const crosses = ([a, b]) => a[1] > y !== b[1] > y && orient2d(...a, ...b, x, y) < 0 === b[1] > y;
  return rings.flatMap(sidesOf).filter(crosses).length % 2 === 1;
}

function hasCrossing(rings) {
  const sides = rings.flatMap(sidesOf).sort((p, q) => Math.min(p[0][0], p[1][0]) - Math.min(q[0][0], q[1][0]));
  const parts = ([a, b], [c, d]) => orient2d(...a, ...b, ...c) * orient2d(...a, ...b, ...d) < 0;
  return sides.some((side, i) => {
    const right = Math.max(side[0][0], side[1][0]);
    for (let j = i + 1; j < sides.length && Math.min(sides[j][0][0], sides[j][1][0]) <= right; j++) {
      if (parts(side, sides[j]) && parts(sides[j], side)) return true;
    }
    return false;
  });
}

test('a round hill gives a disc, an annulus and the rest of the square', () => {
  const result = contourBands(interpolateFunction(centred(3), '1 - x^2 - y^2'), {
    levels: [0.75, 0.36, 5],
    tolerance: 1e-6,
  });
  expect(result.bands.flatMap(({ low, high }) => [low, high])).toEqual([
    -Infinity,
    0.36,
    0.36,
    0.75,
    0.75,
    5,
    5,
    Infinity,
  ]);
  expect(ringCounts(result)).toEqual([[2], [2], [1], []]);
  const areas = [4 - 0.64 * Math.PI, 0.39 * Math.PI, 0.25 * Math.PI, 0];
  expect(result.bands.map(areaOf)).toEqual(areas.map((area) => expect.closeTo(area, 5)));
});

test('the sides within the domain are the contour lines, to the last bit', () => {
  const spline = interpolateFunction(rectangleMesh(7, 7), 'franke');
  const { bands, interval } = contourBands(spline);
  const { lines } = contours(spline);
  const isInner = ([a, b]) => [0, 1].every((k) => Math.abs(a[k] - b[k]) > 1e-12 || Math.abs(a[k] - 0.5) < 0.5 - 1e-12);
  bands.forEach(({ low, high, polygons }) => {
    const at = (level) => lines.filter((line) => line.level === level).flatMap(({ xy }) => sidesOf(xy));
    const expected = [...at(low), ...at(high).map((side) => side.toReversed())];
    expect(polygons.flat().flatMap(sidesOf).filter(isInner).map(String).sort()).toEqual(expected.map(String).sort());
    expect(high - low).toBeCloseTo(interval, 12);
  });
  expect(bands).toHaveLength(new Set(lines.map(({ level }) => level)).size + 1);
});

test.each([
  [
    'a saddle',
    'x*y',
    [
      [1, 1],
      [1, 1],
    ],
    [2, 2],
  ],
  ['a valley floor', 'x^2', [[], [1]], [0, 4]],
  ['a ridge', '-x^2', [[1], []], [4, 0]],
  ['a level along the boundary', 'x + 1', [[], [1]], [0, 4]],
  ['a level through corners', 'x + y', [[1], [1]], [2, 2]],
  ['a constant', '0', [[1], []], [4, 0]],
])('%s exactly on the level', (_, formula, counts, areas) => {
  const result = contourBands(interpolateFunction(centred(4), formula), { levels: [0] });
  expect(ringCounts(result)).toEqual(counts);
  expect(result.bands.map(areaOf)).toEqual(areas.map((area) => expect.closeTo(area, 9)));
});

test('a flat lake on a level belongs to the band below', () => {
  const xy = gridPoints(5, 5, [-2, -2, 2, 2]);
  const basin = valuesAt(xy, (x, y) => Math.max(Math.abs(x) - 1, 0) + Math.max(Math.abs(y) - 1, 0));
  const result = contourBands(interpolate(xy, basin, { method: 'linear' }), { levels: [0] });
  expect([ringCounts(result), result.bands.map(areaOf)]).toEqual([
    [[1], [2]],
    [4, 12],
  ]);
});

test('on any terraces, the polygons are simple, tile the domain, and hold the right heights', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const spline = terraces(seed);
    const { bands, tolerance } = contourBands(spline, { levels: [0, 1, 1.5, 2], tolerance: 0.02 });
    expect(sum(bands.map(areaOf)) / expectValidMesh(spline.mesh)).toBeCloseTo(1, 8);
    const polygons = bands.flatMap(({ low, high, polygons }) => polygons.map((rings) => ({ low, high, rings })));
    const isSound = (ring, i) =>
      signedArea(ring) > 0 === (i === 0) && new Set(pairs(ring).map(String)).size === ring.length / 2 - 1;
    expect(polygons.every(({ rings }) => rings.every(isSound) && !hasCrossing(rings))).toBe(true);
    const [x0, y0, x1, y1] = spline.mesh.bounds;
    for (const point of pairs(haltonPoints(6)).map(([s, t]) => [
      x0 + 0.987 * s * (x1 - x0),
      y0 + 0.976 * t * (y1 - y0),
    ])) {
      const value = spline.value(...point);
      const found = polygons.filter(({ rings }) => holds(rings, point));
      expect(found.map(({ low, high }) => value > low - tolerance && value < high + tolerance)).toEqual(
        Number.isNaN(value) ? [] : [true],
      );
    }
  });
  fc.assert(property, { seed: 16, numRuns: 20 });
});

test('bad arguments, and too many levels, are refused', () => {
  const spline = interpolateFunction(centred(1), 'x');
  expect(thrownBy(() => contourBands({})).code).toBe('invalid-argument');
  expect(thrownBy(() => contourBands(spline, { filled: true })).code).toBe('invalid-argument');
  expect(thrownBy(() => contourBands(spline, { interval: 1e-4 })).message).toMatch(/limit of 5,000/);
});
