// Figures on the unit square: the independent solutions, and those printed in Enrique García's thesis.
import { expect, test } from 'vitest';
import { TEST_FUNCTIONS } from '../../src/formula/index.ts';
import { interpolateFunction, rectangleMesh } from '../../src/index.ts';
import convergence from '../reference/convergence.json';
import { franke, gridPoints, largestDifference, rangeOf, valuesAt } from '../support/points.ts';

const size = { width: convergence.grid, height: convergence.grid };
const nodes = gridPoints(size.width, size.height);
const MIRRORED = TEST_FUNCTIONS.franke.replace(/\b[xy]\b/g, '(1 - $&)');

test.each(Object.entries(convergence.maxError))('%s converges as the independent solution does', (method, expected) => {
  const exact = valuesAt(nodes, franke);
  const errors = convergence.cells.map((cells) =>
    largestDifference(
      interpolateFunction(rectangleMesh(cells), convergence.formula, { method }).grid(size).values,
      exact,
    ),
  );
  expect(largestDifference(errors, expected)).toBeLessThan(1e-11);
});

test.each([
  ['powell-sabin', [4.96e-1, 9.04e-2, 1.42e-2, 1.71e-3, 1.93e-4], ['0.38711', '0.473296']],
  ['argyris', [3.22e-1, 4.06e-2, 2.64e-3, 6.62e-5, 1.37e-6], ['0.441831', '0.46413']],
])("%s has the thesis's signed maxima, and its values at (0.4, 0.6)", (method, maxima, values) => {
  const exact = valuesAt(nodes, (x, y) => franke(1 - x, 1 - y));
  const splines = convergence.cells.map((cells) => interpolateFunction(rectangleMesh(cells), MIRRORED, { method }));
  const signed = splines.map((spline) => rangeOf(spline.grid(size).values.map((value, n) => exact[n] - value))[1]);
  expect(signed.map((error) => Number(error.toPrecision(3)))).toEqual(maxima);
  expect(values.map((printed, k) => splines[k].value(0.4, 0.6).toFixed(printed.length - 2))).toEqual(values);
});
