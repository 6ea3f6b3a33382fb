import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRegionMap, parametrize } from '../../src/region/index.ts';
import { circle, comb, jigsaw, pairsOf, spiral, star } from '../support/outlines.ts';
import { boundaryOf, expectSoundMap, hasConvexCells, netOf } from '../support/region.ts';
import { thrownBy } from '../support/thrown-by.ts';

const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];
const ELL = [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2];
const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));

describe.each([1, 2])('degree %i', (degree) => {
  test.each([
    ['a jigsaw piece', jigsaw(), [18, 18]],
    ['a triangle', [0, 0, 1, 0, 0.3, 0.9], [9, 9]],
    ['a circle', circle(), [12, 12]],
    ['a star', star(7, 0.35), [24, 24]],
    ['a comb', comb(4, 4), [24, 24]],
    ['a spiral of five turns', spiral(5), [60, 4]],
    ['a very thin rectangle', [0, 0, 1e5, 0, 1e5, 1, 0, 1], [6, 6]],
    ['a sliver', [0, 0, 1000, 0, 1000, 1, 1, 2], [8, 8]],
  ])('%s gets a proof and a convex net at the size asked for', (_, ring, size) => {
    const map = parametrize(ring, { size, degree });
    expect(map).toMatchObject({ size, degree, convex: true, notices: [] });
    expect(hasConvexCells(map)).toBe(true);
    expectSoundMap(map, ring);
  });

  test.each([[[degree + 1, degree + 1]], [[7, 5]]])('a rectangle at %j gets the affine map', (size) => {
    const map = parametrize([0, 0, 3, 0, 3, 1, 0, 1], { size, degree });
    expect([...map.control]).toEqual(near(netOf(size, degree, (u, v) => [3 * u, v]).control, 9));
    expect(map.deviation).toBeLessThan(1e-12);
  });
});

test.each(['length', 'area', 'orthogonality', 'area-length', 'area-orthogonality'])(
  'the %s functional of the paper makes the jigsaw net convex',
  (functional) => {
    const map = parametrize(jigsaw(), { size: [18, 18], degree: 1, functional });
    expect(map.size).toEqual([18, 18]);
    expect(hasConvexCells(map)).toBe(true);
    expect(map.control).not.toEqual(parametrize(jigsaw(), { size: [18, 18], degree: 1 }).control);
  },
);

test('any star-shaped polygon gets a proof', () => {
  const radii = fc.array(fc.integer({ min: 10, max: 100 }), { minLength: 3, maxLength: 16 });
  fc.assert(
    fc.property(radii, fc.constantFrom(1, 2), (lengths, degree) => {
      const ring = circle(lengths.length).map((value, k) => value * lengths[k >> 1]);
      expectSoundMap(parametrize(ring, { size: [12, 12], degree }), ring);
    }),
    { numRuns: 15 },
  );
});

describe('the same outline, written another way', () => {
  const ring = Object.freeze([0, 0, 5, -1, 4, 2, 6, 5, 3, 3.5, 1, 6, 1.5, 2.5]);
  const options = { size: [10, 10] };
  const expected = parametrize(ring, options);

  test.each([
    ['again', ring],
    ['clockwise', pairsOf(ring).reverse().flat()],
    ['closed', [...ring, 0, 0]],
    ['closed to within rounding', [...ring, 1e-16, -2e-16]],
    ['from another point', [...ring.slice(6), ...ring.slice(0, 6)]],
    ['with each point twice', pairsOf(ring).flatMap((point) => [...point, ...point])],
    ['as a Float32Array', Float32Array.from(ring)],
  ])('%s, gives the same net', (_, written) => {
    expect(parametrize(written, options).control).toEqual(expected.control);
  });

  test.each([
    [1e-6, 0],
    [1e6, 0],
    [1e-90, 0],
    [1e90, 0],
    [1, 6.5e6],
  ])('scaled by %d and moved by %d, gives the same map', (scale, offset) => {
    const moved = ring.map((value) => scale * value + offset);
    const map = parametrize(moved, options);
    expect(map.injective).toBe(true);
    expect([...map.control].map((value) => (value - offset) / scale)).toEqual(near(expected.control, 2));
  });
});

test('given corners are kept, from the first one counter-clockwise, even where the outline turns the wrong way', () => {
  const map = parametrize(ELL, { size: [12, 12], corners: [1, 0, 3, 5] });
  expect([map.point(0, 0), map.point(1, 0), map.point(1, 1), map.point(0, 1)].flat()).toEqual(
    near([2, 0, 1, 1, 0, 2, 0, 0], 12),
  );
  expectSoundMap(map, ELL);
});

test('deviation is the distance from the outline to the boundary', () => {
  const map = parametrize(ELL, { size: [9, 9] });
  const boundary = pairsOf(boundaryOf(map, 4000));
  const distances = pairsOf(ELL).map(([x, y]) => Math.min(...boundary.map(([p, q]) => Math.hypot(x - p, y - q))));
  expect(map.deviation / Math.max(...distances)).toBeCloseTo(1, 2);
  expect(map.areaError).toBeCloseTo(map.area / 3 - 1, 12);
});

test('a proved map that follows the outline poorly says so', () => {
  const map = parametrize(circle(1000), { size: [2, 2], maxSize: [2, 2], degree: 1, corners: [0, 250, 500, 750] });
  expect(map).toMatchObject({ injective: true, notices: [{ code: 'poor-fit' }] });
  expect([map.areaError, map.mismatch, map.deviation]).toEqual(
    near([2 / Math.PI - 1, 1 - 2 / Math.PI, 1 - Math.SQRT1_2], 3),
  );
});

test('a net that is too coarse grows, and says so', () => {
  const map = parametrize(spiral(2), { size: [8, 8] });
  expectSoundMap(map, spiral(2));
  expect(Math.max(...map.size)).toBeGreaterThan(8);
  expect(Math.max(...map.size)).toBeLessThanOrEqual(32);
  expect(map.notices).toMatchObject([{ code: 'net-grew' }]);
});

test('a net that may not grow says where it folds', () => {
  const map = parametrize(spiral(3), { size: [5, 5], maxSize: [5, 5], corners: [0, 200, 201, 401] });
  expect(map).toMatchObject({ size: [5, 5], injective: false });
  const [{ u, v, x, y, jacobian }] = map.folds;
  expect(jacobian).toBeLessThan(0);
  expect([...map.point(u, v), map.jacobian(u, v)]).toEqual([x, y, jacobian]);
});

test('progress shows the net from a folded start to the result', () => {
  const seen = [];
  const ring = comb(3, 3).map((value) => value + 100);
  const map = parametrize(ring, { size: [18, 18], onProgress: (progress) => seen.push(structuredClone(progress)) });
  expect([...new Set(seen.map(({ stage }) => stage))]).toEqual(['corners', 'start', 'convex', 'certify']);
  expect(createRegionMap(seen.find(({ stage }) => stage === 'start').net).injective).toBe(false);
  expect(seen.at(-1).net.control).toEqual(map.control);
});

describe('four curves', () => {
  const south = [0, 0, 1, -0.5, 2, 3, 3, -0.5, 4, 0];
  const east = [4, 0, 3.8, 1, 5, 3, 4, 4];
  const north = [0, 4, 1, 3.8, 2, 5, 3, 3.8, 4, 4];
  const west = [0, 0, 0.2, 1, -1, 3, 0, 4];

  test('become the boundary exactly, in any order and direction', () => {
    const map = parametrize({ curves: [south, east, north, west] });
    expect(map).toMatchObject({ size: [5, 4], injective: true, deviation: 0 });
    expect([[...map.control.subarray(0, 10)], [...map.control.subarray(30)]]).toEqual([south, north]);
    expect(parametrize({ curves: [pairsOf(south).reverse().flat(), north, west, east] }).control).toEqual(map.control);
  });

  test('keep their shape on a finer net', () => {
    const [coarse, fine] = [
      [5, 4],
      [11, 6],
    ].map((size) => parametrize({ curves: [south, east, north, west] }, { size }));
    expect(fine.size).toEqual([11, 6]);
    expect(boundaryOf(fine, 20)).toEqual(near(boundaryOf(coarse, 20), 12));
  });

  test('get more knots when they leave no room for a proof', () => {
    const curves = [
      [0, 0, 1, 0, 1.5, 2, -1, 2, -1, 4, 5, 4, 5, 2, 2.5, 2, 3, 0, 4, 0].map((value, k) => (k % 2 ? -value : value)),
      [4, 0, 4, 1, 4, 2],
      [0, 2, 2, 2, 4, 2],
      [0, 0, 0, 1, 0, 2],
    ];
    const coarse = parametrize({ curves }, { maxSize: [10, 3] });
    const map = parametrize({ curves });
    expect([coarse.injective, map.injective]).toEqual([false, true]);
    expect(boundaryOf(map, 20)).toEqual(near(boundaryOf(coarse, 20), 12));
  });

  test('that meet in a straight line are told why there is no proof', () => {
    const map = parametrize({ curves: [south, east.with(2, 6), north, west] });
    expect(map).toMatchObject({ size: [5, 4], injective: false });
    expect(map.notices).toMatchObject([{ code: 'blunt-corners', message: expect.stringContaining('(4, 0)') }]);
  });

  test('are fitted on a net whose knots do not include theirs', () => {
    const map = parametrize({ curves: [south, east, north, west] }, { size: [21, 21] });
    expect(map.injective).toBe(true);
    expect(map.deviation).toBeGreaterThan(0);
    expect(map.deviation).toBeLessThan(0.05);
  });

  test.each([
    [[south, east, north], 'invalid-argument', 'four curves'],
    [[south, east, north, west.with(0, 0.5)], 'invalid-outline', 'closed loop'],
    [[south, east, north, [0, 0, 0, 4]], 'too-few-points', 'curves[3]'],
    [[south.with(5, 9), east, north, west], 'invalid-outline', 'curves cross'],
  ])('are refused when they bound no region (%#)', (curves, code, words) => {
    expect(thrownBy(() => parametrize({ curves }))).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

test.each([
  ['a bow tie', [0, 0, 1, 1, 1, 0, 0, 1], {}, 'invalid-outline', 'point 0 (0, 0) meets the edge from point 2'],
  ['a ring that touches itself', [0, 0, 4, 0, 4, 2, 2, 0, 0, 2], {}, 'invalid-outline', 'touches'],
  ['a spike of no width', [0, 0, 3, 0, 2, 0, 1, 1], {}, 'invalid-outline', 'touches'],
  ['two points', [0, 0, 1, 1, 0, 0], {}, 'too-few-points', '2 distinct points'],
  ['no points', [], {}, 'too-few-points', '0 distinct points'],
  ['a line', [0, 0, 1, 1, 3, 3], {}, 'collinear-points', 'one line'],
  ['a gap', [0, 0, 1, NaN, 3, 3], {}, 'not-finite', 'Point 1'],
  ['nested points', pairsOf(SQUARE), {}, 'invalid-argument', 'flat'],
  ['a huge outline', SQUARE.map((value) => 1e200 * value), {}, 'limit-exceeded', 'Scale it'],
  ['a million points and one', new Float64Array(2_000_002), {}, 'limit-exceeded', 'Simplify'],
  ['no size', SQUARE, { size: undefined }, 'invalid-argument', 'size must be [n, m]'],
  ['too small a size', SQUARE, { size: [2, 5] }, 'invalid-argument', 'from 3'],
  ['too large a size', SQUARE, { size: [5, 513] }, 'limit-exceeded', 'to 512'],
  ['a limit below the size', SQUARE, { maxSize: [4, 5] }, 'invalid-argument', 'maxSize'],
  ['a cubic', SQUARE, { degree: 3 }, 'invalid-argument', '1 or 2'],
  ['a repeated corner', [...SQUARE, 0, 0], { corners: [0, 1, 2, 4] }, 'invalid-argument', 'four different'],
  ['a corner out of range', SQUARE, { corners: [0, 1, 2, 4] }, 'invalid-argument', 'from 0 to 3'],
  ['an unknown functional', SQUARE, { functional: 'smooth' }, 'invalid-argument', 'area-length'],
  ['a misspelt option', SQUARE, { sizes: 3 }, 'invalid-argument', 'sizes'],
])('%s is refused', (_, ring, options, code, words) => {
  const error = thrownBy(() => parametrize(ring, { size: [5, 5], ...options }));
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
});
