import { describe, expect, test } from 'vitest';
import { errorPatches } from '../../src/accuracy/error-patches.ts';
import { createMesh, errorMap, interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { Locator } from '../../src/mesh/search/locator.ts';
import { Evaluator } from '../../src/spline/evaluator.ts';
import reference from '../reference/convergence.json' with { type: 'json' };
import { franke, pairs, randomPoints } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const linearOn = (cells, f) => interpolateFunction(rectangleMesh(cells), f, { method: 'linear' });
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const SMALL = { width: 9, height: 7 };

describe('the chord of x², which errs by (x - a)(b - x) between vertices a and b', () => {
  const h = 1 / 4;

  test.each([1, 1e-200, 1e200])('has the figures that calculus gives, at the scale %d', (scale) => {
    const f = `${scale} * x^2`;
    const map = errorMap(linearOn(4, f), f, { width: 4001, height: 80 });
    expect(map.max / scale).toBeCloseTo(h ** 2 / 4, 14);
    expect(map.at[0] % h).toBeCloseTo(h / 2, 14);
    expect(map.mean / scale / (h ** 2 / 6)).toBeCloseTo(4000 / 4001, 5);
    expect(map.rms / scale / (h ** 2 / Math.sqrt(30))).toBeCloseTo(Math.sqrt(4000 / 4001), 5);
    expect(map.values[79 * 4001 + 200] / scale).toBeCloseTo(0.05 * 0.2, 14);
    expect([map.inside, map.fitted, map.notices]).toEqual([4001 * 80, 0, []]);
  });

  test('has a gradient that errs by up to h', () => {
    const map = errorMap(linearOn(4, 'x^2'), 'x^2', { width: 4001, height: 3, quantity: 'gradient' });
    expect(map.max).toBeCloseTo(h, 13);
    expect(map.mean).toBeCloseTo(h / 2, 3);
  });

  test.each(['value', 'gradient'])(
    'has one error of the %s against a formula, callback, spline or grid',
    (quantity) => {
      const [spline, exact] = [linearOn(4, 'x^2'), interpolateFunction(rectangleMesh(3), 'x^2')];
      const options = { width: 600, height: 500, quantity };
      const expected = errorMap(spline, 'x^2', options);
      const grid = exact.grid({ width: 600, height: 500, gradients: true });
      for (const map of [
        errorMap(spline, (x) => [x * x, 2 * x, 0], options),
        errorMap(spline, exact, options),
        errorMap(spline, grid, { quantity }),
      ]) {
        expect(map.values.every((error, node) => Math.abs(error - expected.values[node]) < 1e-13)).toBe(true);
        expect(map.rms).toBeCloseTo(expected.rms, 13);
      }
    },
  );
});

test.each(Object.entries(reference.maxError))(
  '%s has the largest errors that were solved independently',
  (method, all) => {
    for (const [level, cells] of reference.cells.entries()) {
      const spline = interpolateFunction(rectangleMesh(cells), 'franke', { method });
      const { max, values } = errorMap(spline, 'franke', { width: 100, height: 100, values: false });
      expect(max / all[level]).toBeCloseTo(1, 6);
      expect(values).toBeUndefined();
    }
  },
);

test('only nodes inside the mesh count, even if the spline is extended, and f is never asked beyond', () => {
  const spline = interpolate(createMesh([0, 0, 1, 0, 0, 1], [0, 1, 2]), [0, 0, 0], { outside: 'nearest' });
  const map = errorMap(spline, 'sqrt(1 - x - y)', { width: 5, height: 5 });
  expect([map.inside, map.max, map.at, map.values[0], map.values[24]]).toEqual([15, 1, [0, 0], -1, NaN]);

  const elsewhere = errorMap(spline, 'x', { ...SMALL, bounds: [2, 2, 3, 3] });
  expect([elsewhere.max, elsewhere.mean, codesOf(elsewhere)]).toEqual([NaN, NaN, ['no-nodes']]);
});

test('gaps in a reference are left out and counted', () => {
  const map = errorMap(linearOn(1, '0'), { values: [NaN, 3, -4, null], width: 2, height: 2, bounds: [0, 0, 1, 1] });
  expect([...map.values]).toEqual([NaN, -3, 4, NaN]);
  expect([map.mean, map.at, map.notices[0].count]).toEqual([3.5, [0, 1], 2]);
});

test.each(['value', 'gradient'])('the resolution of the %s bounds rounding, and is not far above it', (quantity) => {
  for (const offset of [0, 500_000]) {
    const f = `(x - ${offset})^3 * y^2 + 7`;
    const spline = interpolateFunction(rectangleMesh(9, 9, [offset, 0, offset + 1, 1]), f, { method: 'argyris' });
    const map = errorMap(spline, f, { width: 60, height: 60, quantity });
    expect(codesOf(map)).toEqual(['below-resolution']);
    expect(map.resolution).toBeLessThan(200 * map.max);
  }
});

test('it reports progress, and stops when cancelled', () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = (fraction) => fractions.push(fraction) === 2 && controller.abort();
  const options = { width: 1024, height: 1024, signal: controller.signal, onProgress };
  expect(thrownBy(() => errorMap(linearOn(1, 'x'), 'x', options)).code).toBe('cancelled');
  expect(fractions).toEqual([0.25, 0.5]);
});

const GRID = { values: [1, 2, 3, 4], width: 2, height: 2, bounds: [0, 0, 1, 1] };

test.each([
  ['log(0.6 - y)', SMALL, 'not-finite', 'undefined at (0, 0.666'],
  ['sin(x', SMALL, 'invalid-formula', '^'],
  [() => 1, { ...SMALL, quantity: 'gradient' }, 'invalid-argument', 'the callback returns no gradient'],
  ['x', { ...SMALL, quantity: 'slope' }, 'invalid-argument', 'value, gradient'],
  ['x', { ...SMALL, gradients: true }, 'invalid-argument', "not 'gradients'"],
  ['x', undefined, 'invalid-argument', 'width'],
  ['x', { width: 20_000, height: 20_000 }, 'limit-exceeded', 'set values to false'],
  [null, SMALL, 'invalid-argument', 'The reference must be'],
  [GRID, SMALL, 'invalid-argument', 'its own 2 x 2 nodes'],
  [GRID, { quantity: 'gradient' }, 'invalid-argument', '8 numbers in gradients'],
  [{ ...GRID, values: [1, 2, Infinity, 4] }, {}, 'not-finite', 'node 2'],
])('against %s with %j it says what is wrong', (f, options, code, words) => {
  const error = thrownBy(() => errorMap(linearOn(2, 'x'), f, options));
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
});

describe('error patches', () => {
  function misfits(spline, f, { mesh, patches }) {
    const [locator, evaluator] = [new Locator(mesh), new Evaluator(mesh, patches)];
    return pairs(randomPoints(500)).map(([x, y]) => {
      evaluator.load(locator.locate(x, y));
      return Math.abs(evaluator.value(...locator.barycentric) - (spline.value(x, y) - f(x, y)));
    });
  }

  test.each(['argyris', 'powell-sabin', 'goodman-said'])('follow the error of %s', (method) => {
    const spline = interpolateFunction(rectangleMesh(6), 'franke', { method });
    const error = errorPatches(spline, 'franke');
    expect(Math.max(...misfits(spline, franke, error))).toBeLessThan(1e-3 * error.max);
    expect(error.max / errorMap(spline, 'franke', { width: 200, height: 200 }).max).toBeCloseTo(1, 1);
  });

  test('own up to a kink, and miss it by no more than a cell is wide', () => {
    const spline = linearOn(2, 'abs(x - 0.3)');
    const error = errorPatches(spline, 'abs(x - 0.3)', 128);
    expect(error.unresolved).toBeGreaterThan(100);
    expect(Math.max(...misfits(spline, (x) => Math.abs(x - 0.3), error))).toBeLessThan(1 / 128);
    expect(thrownBy(() => errorPatches(spline, 'sqrt(x - 0.5)')).message).toMatch(/undefined at \(0/);
  });
});
