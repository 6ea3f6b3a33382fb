import { expect, test, vi } from 'vitest';
import { METHODS } from '../../src/elements/methods.ts';
import { interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { splineOfField } from '../../src/spline/interpolate-function.ts';
import { franke, haltonPoints, largestDifference, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const mesh = rectangleMesh(3);
const gridOf = (spline) => spline.grid({ width: 17, height: 19 }).values;
const wave = (x, y) => {
  const [sin, cos] = [Math.sin(3 * x + 2 * y), Math.cos(3 * x + 2 * y)];
  return { value: sin, gradient: [3 * cos, 2 * cos], hessian: [-9 * sin, -6 * sin, -4 * sin] };
};

test.each(METHODS)('%s calls a callback only up front, and keeps plain data that rebuild it', (method) => {
  const callback = vi.fn(wave);
  const spline = interpolateFunction(mesh, callback, { method });
  callback.mockClear();
  expect(
    largestDifference(gridOf(spline), gridOf(interpolateFunction(mesh, 'sin(3*x + 2*y)', { method }))),
  ).toBeLessThan(1e-13);
  expect(gridOf(splineOfField(mesh, structuredClone(spline.field), method))).toEqual(gridOf(spline));
  expect(callback).not.toHaveBeenCalled();
});

test.each([
  ['argyris', 5],
  ['wang', 5],
  ['clough-tocher', 3],
  ['powell-sabin', 2],
])('%s is exact for degree %i on a rescaled mesh too', (method, degree) => {
  const xy = valuesAt(haltonPoints(30), (x, y) => [1000 * x, y]);
  const spline = interpolateFunction(triangulate(xy, { rescale: true }), `(x / 1000 + y)^${degree}`, { method });
  expect(spline.value(400, 0.5)).toBeCloseTo(0.9 ** degree, 11);
});

test('points stand for their mesh, and new values give what interpolate does', () => {
  const xy = haltonPoints(50);
  const values = valuesAt(xy, franke);
  const spline = interpolateFunction(xy, 'x * y', { method: 'wang' });
  expect(gridOf(spline.withValues(values))).toEqual(gridOf(interpolate(xy, values, { method: 'wang' })));
});

test('lagrange never leaves the bounds, where a function may be undefined', () => {
  const spline = interpolateFunction(rectangleMesh(2, 2, [0.1, 0.1, 0.7, 0.7]), 'sqrt(0.7 - x) + sqrt(y - 0.1)', {
    method: 'lagrange',
    degree: 10,
  });
  expect(spline.value(0.7, 0.1)).toBeCloseTo(0, 12);
});

test.each([
  ['not-finite', 'infinite at (0.5, ', () => interpolateFunction(mesh, '1 / (x - 0.5)')],
  [
    'invalid-argument',
    "'argyris' needs the function's Hessian",
    () => interpolateFunction(mesh, () => [0, 0, 0], { method: 'argyris' }),
  ],
  ['invalid-argument', 'has a fixed degree', () => interpolateFunction(mesh, 'x', { degree: 4 })],
  ['limit-exceeded', 'from 1 to 10', () => interpolateFunction(mesh, 'x', { method: 'lagrange', degree: 11 })],
  ['invalid-argument', "not 'order'", () => interpolateFunction(mesh, 'x', { order: 2 })],
  ['unsupported', 'Use interpolateFunction', () => interpolate(mesh, new Float64Array(16), { method: 'lagrange' })],
])('refuses with %s: %s', (code, message, call) => {
  expect(thrownBy(call)).toMatchObject({ code, message: expect.stringContaining(message) });
});
