import { expect, test } from 'vitest';
import { checkedDerivatives, checkedValues, resolveFunction } from '../../src/formula/index.ts';
import { thrownBy } from '../support/thrown-by.ts';

test.each([
  [(x, y) => x * y, 0, [6]],
  [(x, y) => ({ value: x * y }), 0, [6]],
  [(x, y) => ({ value: x * y, gradient: [y, x] }), 1, [6, 3, 2]],
  [(x, y) => ({ value: x * y, gradient: [y, x], hessian: [0, 1, 0] }), 2, [6, 3, 2, 0, 1, 0]],
  [(x, y) => [x * y, y, x], 1, [6, 3, 2]],
  [(x, y) => Float64Array.of(x * y, y, x, 0, 1, 0), 2, [6, 3, 2, 0, 1, 0]],
])('reads the callback %s', (callback, order, expected) => {
  const f = resolveFunction(callback);
  const out = new Float64Array(expected.length);
  expect(f.derivatives(2, 3, out)).toBe(order);
  expect([...out]).toEqual(expected);
  f.values([4, 5], 1, out);
  expect([f.value(2, 3), out[0]]).toEqual([6, 20]);
});

test.each([[undefined], [null], ['1'], [[1, 2]], [[1, '2', 3]], [{ z: 1 }], [{ value: 1, gradient: [1] }]])(
  'refuses a callback that returns %j',
  (result) => {
    const error = thrownBy(() => resolveFunction(() => result).value(2, 3));
    expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringContaining('At (2, 3)') });
  },
);

test('refuses what is no function at all', () => {
  expect(thrownBy(() => resolveFunction(3)).code).toBe('invalid-argument');
});

test('says which derivative a callback lacks', () => {
  const f = resolveFunction((x) => [x, 1, 0]);
  const out = new Float64Array(6);
  expect(() => checkedDerivatives(f, 0, 0, out, 1, 'Zhan')).not.toThrow();
  expect(() => checkedDerivatives(f, 0, 0, out, 2, 'Argyris')).toThrow(/^Argyris needs .* returns no Hessian/);
});

test('says where a function or its derivative is undefined', () => {
  const f = resolveFunction('sqrt(x)');
  const out = new Float64Array(6);
  expect(thrownBy(() => checkedValues(f, [1, 1, -0.5, 2], 2, out))).toMatchObject({
    code: 'not-finite',
    message: expect.stringContaining("value of 'sqrt(x)' is undefined at (-0.5, 2)"),
  });
  expect(() => checkedDerivatives(f, 0, 1, out, 0, 'Linear')).not.toThrow();
  expect(() => checkedDerivatives(f, 0, 1, out, 1, 'Zhan')).toThrow("gradient of 'sqrt(x)' is infinite at (0, 1)");
});
