import { expect, test } from 'vitest';
import { createMesh, interpolate } from '../../src/index.ts';
import reference from '../reference/elements.json';
import { largestDifference, valuesAt } from '../support/points.ts';

test('clough-tocher from vertices matches the independent solution', () => {
  const expected = reference.cases.find(({ method, data }) => method === 'clough-tocher' && data === 'vertices');
  const spline = interpolate(createMesh(reference.xy, reference.triangles), reference.vertexData);
  const at = (quantity) => valuesAt(reference.points, (x, y) => spline[quantity](x, y));
  expect(largestDifference(at('value'), expected.values)).toBeLessThan(1e-11);
  expect(largestDifference(at('gradient'), expected.gradients)).toBeLessThan(1e-11);
  expect(largestDifference(at('hessian'), expected.hessians)).toBeLessThan(1e-10);
});
