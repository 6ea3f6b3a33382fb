import { expect, test } from 'vitest';
import { casteljau, casteljauJet } from '../../src/bernstein/casteljau.ts';
import { coefficientCount, coefficientIndex, multiIndices } from '../../src/bernstein/indexing.ts';

test('coefficients are in lexicographic order', () => {
  expect(multiIndices(3).map((index) => index.join(''))).toEqual('300 210 201 120 111 102 030 021 012 003'.split(' '));
  expect(multiIndices(7).map(([, j, k]) => coefficientIndex(j, k))).toEqual([...Array(coefficientCount(7)).keys()]);
});

// (a u + b v + c w)^d has the coefficients a^i b^j c^k, and derivatives that are known in closed form.
test.each([0, 1, 2, 3, 4, 5, 10, 14])('a power of a plane, degree %i', (d) => {
  const [a, b, c] = [0.7, 1.3, -0.4];
  const [u, v, w] = [0.2, 0.7, 0.1];
  const coefficients = Float64Array.from([Number.NaN, ...multiIndices(d).map(([i, j, k]) => a ** i * b ** j * c ** k)]);
  const plane = a * u + b * v + c * w;
  const first = d * plane ** (d - 1);
  const second = d * (d - 1) * plane ** (d - 2);
  const [dv, dw] = [b - a, c - a];
  const expected = [plane ** d, first * dv, first * dw, second * dv * dv, second * dv * dw, second * dw * dw];
  const jet = new Float64Array(6);
  casteljauJet(coefficients, 1, d, u, v, w, jet);
  expect([...jet]).toEqual(expected.map((value) => expect.closeTo(value, 11)));
  expect(casteljau(coefficients, 1, d, u, v, w)).toBeCloseTo(plane ** d, 13);
});
