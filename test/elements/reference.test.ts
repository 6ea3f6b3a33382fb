import { expect, test } from 'vitest';
import { createMesh, interpolate, interpolateFunction } from '../../src/index.ts';
import reference from '../reference/elements.json';
import { largestDifference, valuesAt } from '../support/points.ts';

test.each(reference.cases)('$method from $data matches the independent solution', ({ method, data, ...expected }) => {
  const mesh = createMesh(reference.xy, reference.triangles);
  const spline =
    data === 'function'
      ? interpolateFunction(mesh, reference.formula, { method })
      : interpolate(mesh, reference.vertexData, { method });
  const at = (quantity) => valuesAt(reference.points, (x, y) => spline[quantity](x, y));
  // The reference's gradients of these two are good to 1e-9 only, and it has no Hessians for them.
  const isCoarse = method === 'zhan' || method === 'goodman-said';
  expect(largestDifference(at('value'), expected.values)).toBeLessThan(1e-11);
  expect(largestDifference(at('gradient'), expected.gradients)).toBeLessThan(isCoarse ? 1e-8 : 1e-11);
  if (!isCoarse) expect(largestDifference(at('hessian'), expected.hessians)).toBeLessThan(1e-9);
});
