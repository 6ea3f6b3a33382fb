import { expect, test } from 'vitest';
import { createMesh, crossValidate, interpolate, triangulate } from '../../src/index.ts';
import { franke, haltonPoints, pairs, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const xy = [...haltonPoints(30)];
const values = [...valuesAt(xy, franke)];
const methods = ['linear', 'clough-tocher'];

test.each([{}, { boundary: [0, 0, 1, 0, 0, 1] }])(
  'with a fold for each point, it leaves one out of a mesh with %j',
  (shape) => {
    const { ranking, folds, tested } = crossValidate(triangulate(xy, shape), values, { methods, folds: 99 });
    expect([folds, ranking.length]).toEqual([30, 2]);
    expect(ranking[0].rms).toBeLessThanOrEqual(ranking[1].rms);
    for (const { method, rms, mean, max } of ranking) {
      const without = (p) =>
        interpolate(triangulate(xy.toSpliced(2 * p, 2), shape), values.toSpliced(p, 1), { method });
      const errors = pairs(xy)
        .map(([x, y], p) => Math.abs(without(p).value(x, y) - values[p]))
        .filter(Number.isFinite);
      expect(tested).toBe(errors.length);
      expect(rms).toBeCloseTo(Math.hypot(...errors) / Math.sqrt(tested), 9);
      expect(mean).toBeCloseTo(errors.reduce((sum, error) => sum + error) / tested, 9);
      expect(max).toBeCloseTo(Math.max(...errors), 9);
    }
  },
);

test('given triangles are set aside, and the data of unused points are not read', () => {
  const mesh = createMesh([...xy, 5, 5], triangulate(xy).triangles);
  const shares = [];
  const result = crossValidate(mesh, [...values, NaN], {
    methods,
    folds: 2,
    onProgress: (share) => shares.push(share),
  });
  expect(result).toMatchObject({
    ...crossValidate(xy, values, { methods, folds: 2 }),
    notices: [{ code: 'retriangulated' }],
  });
  expect(shares).toEqual([0.25, 0.5, 0.75, 1]);
});

test.each([
  [{ method: 'linear' }, 'invalid-argument'],
  [{ methods: 'linear' }, 'invalid-argument'],
  [{ methods: [] }, 'invalid-argument'],
  [{ methods: ['lagrange'] }, 'invalid-argument'],
  [{ derivatives: ['exact'] }, 'invalid-argument'],
  [{ folds: 1 }, 'invalid-argument'],
  [{ methods: ['wang'], range: [-9, 9] }, 'unsupported'],
])('%j is refused', (options, code) => {
  expect(thrownBy(() => crossValidate(xy, values, options)).code).toBe(code);
});

test('data that interpolate refuses are refused', () => {
  expect(thrownBy(() => crossValidate(xy, values.with(3, NaN))).code).toBe('not-finite');
  for (const data of [undefined, null, values.slice(1)])
    expect(thrownBy(() => crossValidate(xy, data)).code).toBe('invalid-argument');
});
