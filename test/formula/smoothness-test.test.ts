import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveFunction } from '../../src/formula/index.ts';

const around = (x, y, reach) => [x - reach, y - reach, x + reach, y + reach];
const R2 = '((x - 0.3)^2 + (y - 0.4)^2)';

/** Each misbehaves at (0.3, 0.4). */
const ROUGH = [
  'abs(x - 0.3)',
  'max(x, y - 0.1)',
  'sign(y - 0.4)',
  'floor(x + 0.7)',
  'x == 0.3 ? 1 : 0',
  `${R2} < 1e-12`,
  `exp(-1e9 * ${R2})`,
  `2^(-1e9 * ${R2})`,
  `1 / (1 + 1e9 * ${R2})`,
  `(1 + 1e9 * ${R2})^-1.5`,
  `(1 - ${R2})^1e9`,
  `(((((1 - ${R2})^32)^32)^32)^32)^32`,
  `tanh(1e9 * ${R2})`,
  `atan(1e9 * ${R2})`,
  `log(${R2})`,
  `sqrt(${R2} - 1e-12)`,
  'hypot(x - 0.3, y - 0.4)',
  'atan2(y - 0.4, x - 2)',
  'tan(x - 0.3 + pi / 2)',
  'asin(1 - (x - 0.3)^2)',
  'sin(x - 0.3) / (x - 0.3)',
];

test.each(ROUGH)('%s is rough in every box around its trouble, and smooth elsewhere', (formula) => {
  const { isSmoothOver } = resolveFunction(formula);
  const margin = fc.double({ min: 1e-3, max: 0.3, noNaN: true });
  fc.assert(
    fc.property(margin, margin, margin, margin, (a, b, c, d) => !isSmoothOver([0.3 - a, 0.4 - b, 0.3 + c, 0.4 + d])),
  );
  expect(isSmoothOver(around(0.8, 0.7, 0.01))).toBe(true);
});

test('a fast wave or a thin ridge is rough, and a branch that is not taken does not count', () => {
  expect(resolveFunction('sin(1000 * x)').isSmoothOver(around(0.5, 0.5, 0.01))).toBe(false);
  expect(resolveFunction('1 / cosh(1000 * (x - 0.5))').isSmoothOver(around(0.5, 0.5, 0.01))).toBe(false);
  expect(resolveFunction('x > 0 ? x : sqrt(-x)').isSmoothOver(around(0.5, 0.5, 0.01))).toBe(true);
});

test.each(['franke', 'cliff', 'saddle', 'sphere', 'peaks', 'runge', 'waves'])('%s raises no false alarm', (name) => {
  const { isSmoothOver } = resolveFunction(name);
  const place = fc.double({ min: 0.01, max: 0.99, noNaN: true });
  fc.assert(fc.property(place, place, (x, y) => isSmoothOver(around(x, y, 0.01))));
});
