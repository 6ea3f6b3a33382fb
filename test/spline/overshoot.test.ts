import { expect, test } from 'vitest';
import { DATA_METHODS, ELEMENTS } from '../../src/elements/methods.ts';
import { interpolate } from '../../src/index.ts';
import { franke, haltonPoints, randomPoints, randomValues, rangeOf, valuesAt } from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

/** How far a spline leaves the range of its values, as a share of that range. */
function overshootOf(spline, values) {
  const [low, high] = rangeOf(values);
  const [least, most] = rangeOf(spline.grid({ width: 40, height: 40 }).values);
  return Math.max(low - least, most - high) / (high - low);
}

const LAYOUTS = {
  anywhere: (x, y) => [x, y],
  'near a circle': (x, y) => [Math.cos(7 * x), Math.sin(7 * x)].map((c) => c * (1 + y / 50)),
  'near two lines': (x, y) => [x, Math.round(y) * 0.6 + y / 50],
};

test.each(Object.keys(LAYOUTS))('noise at a few points %s stays within half its range', (layout) => {
  for (const method of DATA_METHODS.filter((name) => ELEMENTS[name].order === 1)) {
    for (let seed = 1; seed <= 120; seed++) {
      const count = 4 + (seed % 12);
      const values = randomValues(count, seed + 500);
      const spline = interpolate(valuesAt(randomPoints(count, seed), LAYOUTS[layout]), values, { method });
      expect(overshootOf(spline, values), `${method}, seed ${seed}`).toBeLessThan(0.5);
    }
  }
});

test.each(DATA_METHODS)("%s keeps the README's eight values within half their range", (method) => {
  const values = [1, 2, 1, 3, 6, 5, 0, 2];
  const spline = interpolate([0, 0, 9, 0, 9, 6, 0, 6, 3, 2, 6, 4, 7, 1, 2, 5], values, { method });
  expect(overshootOf(spline, values)).toBeLessThan(0.5);
});

test('one spare point confirms a quadratic', () => {
  const xy = randomPoints(7);
  const bowl = (x, y) => (x - 0.4) ** 2 + 2 * y * y;
  expect(interpolate(xy, valuesAt(xy, bowl)).gradient(xy[0], xy[1])).toEqual(
    [2 * (xy[0] - 0.4), 4 * xy[1]].map((slope) => expect.closeTo(slope, 8)),
  );
});

const SIX = randomPoints(6, 3);

test.each([
  [
    'given gradients on a needle',
    () => interpolate([0, 0, 0, 1, 1e-4, 1e-4], { values: [0, 0, 1], gradients: new Float64Array(6) }),
    /powell-sabin/,
  ],
  [
    'an estimator with no limiter',
    () =>
      interpolate([0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5, 0.501, 0.5], [0, 0, 0, 0, 0, 1], {
        derivatives: 'minimum-energy',
      }),
    /auto/,
  ],
  [
    'a boundary far beyond the points',
    () =>
      fitShaped(
        SIX,
        valuesAt(SIX, (x) => x),
        { method: 'linear', boundary: [-9, -9, 9, -9, 0, 9] },
      ),
    /boundaries/,
  ],
])('overshoot from %s has a notice that names a remedy', (_, build, remedy) => {
  expect(build().notices).toMatchObject([{ code: 'overshoot', message: expect.stringMatching(remedy) }]);
});

test('the remedy for given gradients on a needle works', () => {
  const data = { values: [0, 0, 1], gradients: new Float64Array(6) };
  expect(
    overshootOf(interpolate([0, 0, 0, 1, 1e-4, 1e-4], data, { method: 'powell-sabin' }), data.values),
  ).toBeLessThan(1e-9);
});

test('a surface that goes only where its data lead has no notice', () => {
  const xy = haltonPoints(300);
  for (const method of DATA_METHODS) expect(interpolate(xy, valuesAt(xy, franke), { method }).notices).toEqual([]);
  const dome = { values: [0, 0, 0.01, 0], gradients: [1, 1, -1, 1, -1, -1, 1, -1] };
  expect(interpolate([0, 0, 1, 0, 1, 1, 0, 1], dome).notices).toEqual([]);
});
