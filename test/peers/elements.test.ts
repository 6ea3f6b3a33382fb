import { expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { createMesh, interpolate, interpolateFunction, triangulate } from '../../src/index.ts';
import scipy from '../reference/scipy-accuracy.json';
import { ACCURACY_SETS, heightsOf, readRows, sitesOf } from '../support/accuracy-sets.ts';
import { franke, gridPoints, haltonPoints, largestDifference, pairs, rangeOf, valuesAt } from '../support/points.ts';
import { runPython } from '../support/python.ts';

const gradientsAt = (spline, xy) => valuesAt(xy, (x, y) => spline.gradient(x, y));

test.each([
  ['goodman-said', '0.045273', '0.004627'],
  // The paper prints 0.004593 for the mean; an independent solution gives this.
  ['zhan', '0.042543', '0.004595'],
])("%s has the errors of Zhan's table 1", (method, max, mean) => {
  const xy = readRows('whelan36_nodes.csv').flat();
  const corners = readRows('whelan36_delaunay_triangles.csv').flat();
  const mesh = createMesh(
    xy,
    corners.map((corner) => corner - Math.min(...corners)),
  );
  const data = { values: valuesAt(xy, franke), gradients: gradientsAt(interpolateFunction(mesh, 'franke'), xy) };
  const exact = valuesAt(gridPoints(25, 25), franke);
  const errors = interpolate(mesh, data, { method })
    .grid({ width: 25, height: 25 })
    .values.map((value, n) => Math.abs(value - exact[n]));
  expect(
    [Math.max(...errors), errors.reduce((sum, error) => sum + error) / errors.length].map((error) => error.toFixed(6)),
  ).toEqual([max, mean]);
});

const ship = readRows('tut_ship.xyz');
const shipMesh = triangulate(sitesOf(ship));

test.each(DATA_METHODS)('%s stays within half the range of the ship soundings', (method) => {
  const [low, high] = rangeOf(heightsOf(ship));
  const spline = interpolate(shipMesh, heightsOf(ship), { method });
  expect(spline.notices.map(({ code }) => code)).toEqual(['merged-points', 'long-triangles']);
  for (const side of [500, 2048]) {
    const [least, most] = rangeOf(spline.grid({ width: side, height: side }).values);
    expect(Math.max(low - least, most - high) / (high - low)).toBeLessThan(0.5);
  }
});

test.each(['franke100', 'halton1000', 'srtm', 'sic97', 'park'])(
  "on %s no smooth method has over 1.05 times SciPy's error",
  (name) => {
    const { fitted, tested } = ACCURACY_SETS[name]();
    for (const method of DATA_METHODS.slice(1)) {
      const predicted = interpolate(sitesOf(fitted), heightsOf(fitted), { method }).sample(sitesOf(tested));
      const errors = predicted.map((value, k) => value - tested[k][2]).filter(Number.isFinite);
      expect(Math.hypot(...errors) / Math.sqrt(errors.length) / scipy.sets[name].cloughTocherRms, method).toBeLessThan(
        1.05,
      );
    }
  },
);

test("minimum-energy gives SciPy's gradients, and its surface away from needles", () => {
  const xy = haltonPoints(400);
  const [values, queries] = [valuesAt(xy, franke), gridPoints(30, 30, [0.1, 0.1, 0.9, 0.9])];
  const theirs = runPython(
    `from scipy.interpolate import CloughTocher2DInterpolator
s = CloughTocher2DInterpolator(data['xy'], data['values'], tol=1e-13)
print(json.dumps({'gradients': s.grad.ravel().tolist(), 'values': s(data['queries']).tolist()}))`,
    { xy: pairs(xy), values, queries: pairs(queries) },
  );
  const spline = interpolate(xy, values, { derivatives: 'minimum-energy' });
  expect(largestDifference(gradientsAt(spline, xy), theirs.gradients)).toBeLessThan(1e-9);
  expect(largestDifference(spline.sample(queries), theirs.values)).toBeLessThan(1e-11);
});

test("quadratic gives the paper's weighted least squares, as NumPy solves it", () => {
  const xy = haltonPoints(200);
  const values = valuesAt(xy, franke);
  const inner = pairs(xy).filter(([x, y]) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.35);
  const theirs = runPython(
    `import numpy as np
xy, z, found = np.array(data['xy']), np.array(data['values']), []
for site in data['inner']:
    d = np.hypot(*(xy - site).T)
    centre, *near, beyond = np.argsort(d)[:15]
    (x, y), w = (xy[near] - site).T, (d[beyond] - d[near]) / (d[beyond] * d[near])
    rows = np.array([x, y, x * x, x * y, y * y]) * w
    found += np.linalg.lstsq(rows.T, w * (z[near] - z[centre]), rcond=None)[0][:2].tolist()
print(json.dumps(found))`,
    { xy: pairs(xy), values, inner },
  );
  expect(
    largestDifference(gradientsAt(interpolate(xy, values, { derivatives: 'quadratic' }), inner.flat()), theirs),
  ).toBeLessThan(1e-10);
});
