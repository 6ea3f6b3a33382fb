import fc from 'fast-check';
import { incircle } from 'robust-predicates';
import { describe, expect, test } from 'vitest';
import { createMesh, interpolate, triangulate } from '../../src/index.ts';
import { expectValidMesh } from '../support/meshes.ts';
import {
  franke,
  gridPoints,
  haltonPoints,
  largestDifference,
  moved,
  pairs,
  randomPoints,
  randomValues,
  rangeOf,
  rotated,
  shuffled,
  valuesAt,
} from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';
import { thrownBy } from '../support/thrown-by.ts';

const box = (x0, y0, x1, y1) => [x0, y0, x1, y0, x1, y1, x0, y1];
const plane = (x, y) => 3 + 2 * x - 5 * y;
const L_SHAPE = [0.1, 0.1, 0.9, 0.1, 0.9, 0.5, 0.5, 0.5, 0.5, 0.9, 0.1, 0.9];

/** The total length of the mesh's edges that lie on the segment. */
function lengthAlong({ triangulation: { xy, triangles, twins, tolerance } }, [ax, ay, bx, by]) {
  const length = Math.hypot(bx - ax, by - ay);
  const placeOf = (v) => {
    const [x, y] = [xy[2 * v] - ax, xy[2 * v + 1] - ay];
    const isOn = Math.abs(x * (by - ay) - y * (bx - ax)) <= 20 * tolerance * length;
    return isOn ? Math.min(Math.max((x * (bx - ax) + y * (by - ay)) / length, 0), length) : Number.NaN;
  };
  return twins.reduce((sum, twin, h) => {
    const span = Math.abs(placeOf(triangles[h]) - placeOf(triangles[h - (h % 3) + ((h + 1) % 3)]));
    return twin < h && span > 0 ? sum + span : sum;
  }, 0);
}

describe.each([
  ['random sites', randomPoints(400)],
  ['a grid with sites on the lines', gridPoints(21, 21)],
  ['sites in one corner', moved(randomPoints(30), 0.15, 0.15, 0.1)],
])('over %s', (_, sites) => {
  test.each([
    ['as they are', (xy) => xy, 1],
    ['rotated', (xy) => rotated(xy, 3), 1],
    ['at survey offsets', (xy) => moved(rotated(xy, 20), 500_000, 6_500_000, 100), 100],
    ['a millionth the size', (xy) => moved(xy, 0, 0, 1e-6), 1e-6],
  ])('%s, the lines are edges and a plane is exact', (_, place, scale) => {
    const breaklines = [
      [0.1, 0.1, 0.5, 0.5],
      [0.15, 0.45, 0.85, 0.15],
      [0.85, 0.15, 0.15, 0.45],
      [0.2, 0.15, 0.2, 0.55],
    ].map(place);
    const mesh = triangulate(place(sites), {
      boundary: place(L_SHAPE),
      holes: place(box(0.2, 0.6, 0.4, 0.8)),
      breaklines,
    });
    expect(expectValidMesh(mesh) / scale ** 2).toBeCloseTo(0.44, 8);
    for (const line of breaklines) {
      expect(lengthAlong(mesh, line) / Math.hypot(line[2] - line[0], line[3] - line[1])).toBeCloseTo(1, 8);
    }
    const queries = pairs(randomPoints(500, 9));
    const inL = (x, y) => Math.min(x, y) > 0.1 && Math.max(x, y) < 0.9 && Math.min(x, y) < 0.5;
    const isIn = ([x, y]) => inL(x, y) && !(x > 0.2 && x < 0.4 && y > 0.6 && y < 0.8);
    const spline = interpolate(mesh, valuesAt(sites, plane));
    const inside = queries.filter(isIn).flat();
    expect(largestDifference(spline.sample(place(inside)), valuesAt(inside, plane))).toBeLessThan(1e-7);
    expect(spline.sample(place(queries.filter((q) => !isIn(q)).flat())).every(Number.isNaN)).toBe(true);
  });
});

test('on a small lattice, any breaklines become edges and all other edges are Delaunay', () => {
  const coordinate = fc.integer({ min: 0, max: 8 });
  const line = fc.array(coordinate, { minLength: 4, maxLength: 4 });
  const points = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 40 });
  const property = fc.property(
    points,
    fc.array(line, { maxLength: 6 }),
    fc.constantFrom(0, 7),
    (sites, lines, turn) => {
      const breaklines = lines.map((ends) => rotated(ends, turn));
      const mesh = triangulate(rotated([...box(0, 0, 8, 8), ...sites.flat()], turn), { breaklines });
      expect(expectValidMesh(mesh)).toBeCloseTo(64, 9);
      for (const ends of breaklines) {
        expect(lengthAlong(mesh, ends)).toBeCloseTo(Math.hypot(ends[2] - ends[0], ends[3] - ends[1]), 9);
      }
      const { xy, triangles, twins, creases } = mesh.triangulation;
      const at = (h, step) => pairs(xy)[triangles[h - (h % 3) + ((h + step) % 3)]];
      const isIllegal = (twin, h) =>
        twin > h && !creases?.[h] && incircle(...at(h, 0), ...at(h, 1), ...at(h, 2), ...at(twin, 2)) > 1e-4;
      expect(twins.some(isIllegal)).toBe(false);
    },
  );
  fc.assert(property, { numRuns: 150 });
});

test('a ring is the same flat or in pairs, in either winding, open or closed, by position or by index', () => {
  const xy = [...L_SHAPE, ...randomPoints(100)];
  const expected = triangulate(xy, { boundary: L_SHAPE });
  expect(expected.xy).toEqual(Float64Array.from(xy));
  for (const boundary of [
    pairs(L_SHAPE),
    [pairs(L_SHAPE).reverse()],
    [Float64Array.from([...L_SHAPE, 0.1, 0.1])],
    { indices: [0, 1, 2, 3, 4, 5] },
    [{ indices: Uint32Array.of(5, 4, 3, 2, 1, 0, 5) }],
  ]) {
    const sorted = ({ triangles }) =>
      Array.from({ length: triangles.length / 3 }, (_, t) =>
        triangles
          .slice(3 * t, 3 * t + 3)
          .sort()
          .join(),
      ).sort();
    expect(sorted(triangulate(xy, { boundary }))).toEqual(sorted(expected));
  }
});

test.each([
  ['separate pieces', { boundary: [box(0, 0, 0.3, 1), box(0.6, 0, 1, 1)] }, 0.7],
  ['pieces that share an edge', { boundary: [box(0, 0, 0.3, 1), box(0.3, 0, 1, 0.5)] }, 0.65],
  ['pieces that overlap', { boundary: [box(0, 0, 0.6, 0.6), box(0.4, 0.4, 1, 1)] }, 0.68],
  [
    'an island in a lake',
    { boundary: [box(0, 0, 1, 1), box(0.4, 0.4, 0.6, 0.6)], holes: box(0.2, 0.2, 0.8, 0.8) },
    0.68,
  ],
  ['a hole across the hull', { holes: box(0.5, 0.5, 7, 7) }, 0.75],
  ['a hole beyond the hull', { holes: box(2, 2, 3, 3) }, 1],
  ['a breakline far beyond the hull', { breaklines: [-100, -100, 100, 101] }, 1],
  ['a boundary far beyond the hull', { boundary: box(-10, -10, 10, 10) }, 400],
  ['a boundary between the sites', { boundary: box(0.5, 0.5, 0.501, 0.501) }, 1e-6],
  ['a piece with no sites', { boundary: [box(0, 0, 1, 1), box(2, 0, 3, 1)] }, 2],
])('%s', (_, options, area) => {
  const xy = [...box(0, 0, 1, 1), ...randomPoints(200)];
  const spline = fitShaped(xy, valuesAt(xy, plane), options);
  expect(expectValidMesh(spline.mesh) / area).toBeCloseTo(1, 9);
  const { values, bounds } = spline.grid({ width: 30, height: 30 });
  const errors = valuesAt(gridPoints(30, 30, [...bounds]), plane).map((z, node) => Math.abs(z - values[node]));
  expect(rangeOf(errors)[1]).toBeLessThan(1e-8);
  expect(rangeOf(errors)[0]).toBeLessThan(1e-8);
});

test('a boundary that cuts through the data costs little accuracy, and counts the points that it leaves out', () => {
  const xy = haltonPoints(2000);
  const nodes = gridPoints(80, 80, [0.2, 0.2, 0.8, 0.8]);
  const [free, bounded] = [{}, { boundary: box(0.2, 0.2, 0.8, 0.8) }].map((options) =>
    fitShaped(xy, valuesAt(xy, franke), options),
  );
  const errorOf = (spline) => largestDifference(spline.sample(nodes), valuesAt(nodes, franke));
  expect(errorOf(bounded)).toBeLessThan(5 * errorOf(free));
  const count = pairs(xy).filter(([x, y]) => Math.min(x, y) < 0.2 || Math.max(x, y) > 0.8).length;
  expect(bounded.notices).toMatchObject([{ code: 'outside-points', count }]);
});

test('values do not leak across an empty bay, and noise does not blow up beyond the hull', () => {
  const xy = pairs(randomPoints(600))
    .filter(([x]) => Math.abs(x - 0.5) > 0.01)
    .flat();
  const boundary = [0, 0, 1, 0, 1, 1, 0.51, 1, 0.51, 0.1, 0.49, 0.1, 0.49, 1, 0, 1];
  const spline = fitShaped(
    xy,
    valuesAt(xy, (x) => +(x > 0.5)),
    { boundary },
  );
  expect(rangeOf(spline.sample(gridPoints(5, 50, [0.45, 0.5, 0.49, 1])))).toEqual([0, 0]);
  const noisy = fitShaped(xy, randomValues(xy.length / 2), { boundary: box(-0.2, -0.2, 1.2, 1.2) });
  const [low, high] = rangeOf(noisy.grid({ width: 100, height: 100 }).values);
  expect(Math.max(-low, high - 1)).toBeLessThan(1);
});

test('the order of the rows does not matter', () => {
  const options = { boundary: L_SHAPE, breaklines: [0, 0.02, 1, 0.7] };
  const [first, second] = [1, 2].map((seed) => {
    const xy = shuffled(pairs(gridPoints(15, 15)), seed).flat();
    return fitShaped(xy, valuesAt(xy, franke), options).grid({ width: 20, height: 20 }).values;
  });
  expect(first).toEqual(second);
});

test('maxEdge leaves out the triangles that bridge a gap, and the points that had no others', () => {
  const xy = [...gridPoints(6, 6), ...moved(gridPoints(6, 6), 3, 0), 2, 5];
  const spline = fitShaped(xy, valuesAt(xy, plane), { maxEdge: 0.3 });
  expect(expectValidMesh(spline.mesh)).toBeCloseTo(2, 12);
  expect(spline.notices).toMatchObject([{ code: 'outside-points', count: 1 }]);
  expect(spline.value(2, 0.5)).toBeNaN();
  expect(spline.value(3.33, 0.5)).toBeCloseTo(plane(3.33, 0.5), 9);
});

test.each([
  [{ boundary: [0, 0, 1, 1, 1, 0, 0, 1] }, 'invalid-outline', /Segment 0 of boundary crosses segment 2 .*0\.5, 0\.5/],
  [{ holes: [box(0, 0, 1, 1), [0, 0, 1, 1, 1, 0, 0, 2]] }, 'invalid-outline', /holes\[1\] crosses/],
  [{ boundary: [0, 0, 0.5, 0.5, 1, 1, 1, 0, 0.5, 0.5, 0, 1] }, 'invalid-outline', /crosses itself at a vertex/],
  [{ boundary: [0, 0, 0.5, 0.5, 1, 1] }, 'invalid-outline', /no area/],
  [{ boundary: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5] }, 'invalid-outline', /no area/],
  [{ holes: box(-1, -1, 2, 2) }, 'invalid-outline', /no area/],
  [{ boundary: box(5, 5, 6, 6) }, 'invalid-outline', /boundary misses the points/],
  [{ boundary: [0, 0, 1, 1] }, 'invalid-outline', /boundary needs at least 3 points/],
  [{ breaklines: [0, 0, 1, 1, 2] }, 'invalid-argument', /breaklines must be a flat array/],
  [{ breaklines: [[0, 0, 1, Number.NaN]] }, 'not-finite', /Vertex 1 of breaklines\[0\] has NaN/],
  [
    {
      breaklines: [
        [0, 0, 5],
        [1, 1, 6],
      ],
    },
    'invalid-argument',
    /Give heights with the points/,
  ],
  [{ breaklines: { indices: [0, 50] } }, 'limit-exceeded', /index in breaklines .* 0 to 49/],
  [{ boundary: 'outline.geojson' }, 'invalid-argument', /boundary must be/],
  [{ boundary: [null] }, 'invalid-argument', /boundary/],
  [{ maxEdge: 0 }, 'invalid-argument', /maxEdge/],
  [{ maxEdge: 1e-4 }, 'invalid-mesh', /Every triangle has an edge that is too long. Set maxEdge higher/],
  [{ rescale: 'yes' }, 'invalid-argument', /rescale/],
  [{ hole: [] }, 'invalid-argument', /holes/],
])('%j is refused', (options, code, message) => {
  const error = thrownBy(() => triangulate(randomPoints(50), options));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('a boundary does not make up for too few points, or for collinear ones', () => {
  const options = { boundary: box(0, 0, 3, 3) };
  expect(thrownBy(() => triangulate([1, 1, 2, 2], options)).code).toBe('too-few-points');
  expect(thrownBy(() => triangulate([0, 0, 1, 1, 2, 2], options)).code).toBe('collinear-points');
});

test('a finished mesh cannot be shaped', () => {
  const mesh = createMesh([0, 0, 1, 0, 0, 1], [0, 1, 2]);
  expect(() => interpolate(mesh, [1, 2, 3], { maxEdge: 1 })).toThrow(/maxEdge is an option of triangulate/);
});
