import { expect, test } from 'vitest';
import { interpolate, interpolateFunction, triangulate } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import { fromCoefficients, nodalBasis, splineSpace, toCoefficients } from '../../src/spaces/index.ts';
import { useGpu } from '../support/gpu.ts';
import { franke, haltonPoints, largestDifference, moved, randomPoints, valuesAt } from '../support/points.ts';

const gpu = useGpu();
const mesh = triangulate([0, 0, 1, 0, 1, 1, 0, 1, ...moved(haltonPoints(10), 0.1, 0.1, 0.8)]);
const queries = randomPoints(200);
const saved = (options) => readSpline(writeSpline(interpolate(mesh, valuesAt(mesh.xy, franke), options)));

test.each([
  ['shared coefficients', () => fromCoefficients(toCoefficients(interpolateFunction(mesh, 'franke')))],
  ['a basis of a space', () => splineSpace(mesh, { degree: 3, smoothness: 1 }).basis(5)],
  ['a nodal basis', () => nodalBasis(mesh, { point: 5 })],
  ['a file with its own split points', () => saved({ method: 'powell-sabin' })],
  ['a file with a rational term', () => saved({ method: 'goodman-said' })],
])('the GPU takes a spline from %s', async (_, build) => {
  const spline = await build();
  const surface = gpu().upload(spline);
  expect(largestDifference(await surface.sample(queries), spline.sample(queries))).toBeLessThan(1e-5);
  surface.destroy();
});
