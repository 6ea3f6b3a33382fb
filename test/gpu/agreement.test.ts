import { describe, expect, test } from 'vitest';
import { DATA_METHODS, METHODS } from '../../src/elements/methods.ts';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { useGpu } from '../support/gpu.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { franke, gridPoints, haltonPoints, moved, randomPoints, valuesAt } from '../support/points.ts';

const gpu = useGpu();

describe.each(DATA_METHODS)('%s', (method) => {
  test.each(HARD_SURFACES)('agrees with the CPU on %s', async (_, build) => {
    const spline = build({ method });
    const surface = gpu().upload(spline);
    const size = { width: 301, height: 201 };
    expect(disagreement((await surface.grid(size)).values, spline.grid(size).values, [0, 1])).toBeLessThan(1e-5);
    const queries = [...gridPoints(30, 30, spline.mesh.bounds), ...spline.mesh.xy];
    expect(disagreement(await surface.sample(queries), spline.sample(queries), [0, 1])).toBeLessThan(1e-5);
    surface.destroy();
  });
});

async function expectDerivativesAgree(spline, queries) {
  // Differences of f32 coefficients lose as much as degree / height:
  // 5 / (1/7) in Wang's pieces, 3 / (1/3) in Clough-Tocher's.
  const loss = spline.method === 'wang' ? 35 / 9 : 1;
  const surface = gpu().upload(spline);
  const options = { width: 50, height: 47, hessians: true };
  for (const [actual, expected] of [
    [await surface.grid(options), spline.grid(options)],
    [await surface.sample(queries, { hessians: true }), spline.sample(queries, { hessians: true })],
  ]) {
    expect(disagreement(actual.values, expected.values)).toBeLessThan(1e-5);
    expect(disagreement(actual.gradients, expected.gradients)).toBeLessThan(1e-5 * loss);
    expect(disagreement(actual.hessians, expected.hessians)).toBeLessThan(1e-4 * loss);
  }
  surface.destroy();
}

describe.each([
  ['the unit square', 0, 0, 1, 0],
  ['survey offsets, high above the datum', 500_000, 6_500_000, 300, 1e5],
  ['a tiny square', 0, 0, 1e-9, 0],
])('on %s', (_, dx, dy, scale, height) => {
  const sites = haltonPoints(200);
  const values = valuesAt(sites, (x, y) => height + franke(x, y));
  const queries = moved(randomPoints(2000), dx, dy, scale);

  test.each(DATA_METHODS.slice(1))('the gradients and Hessians of %s agree', async (method) => {
    await expectDerivativesAgree(interpolate(moved(sites, dx, dy, scale), values, { method }), queries);
  });
});

test.each(METHODS.slice(1))('the derivatives of %s agree from a function', (method) =>
  expectDerivativesAgree(interpolateFunction(haltonPoints(40), 'franke', { method }), randomPoints(2000)),
);

test('the derivatives of lagrange agree at degree 10', () =>
  expectDerivativesAgree(
    interpolateFunction(rectangleMesh(5, 3), 'franke', { method: 'lagrange', degree: 10 }),
    randomPoints(2000),
  ));

test('goodman-said is finite at its vertices, with their gradients', async () => {
  const spline = interpolateFunction(rectangleMesh(4), 'franke', { method: 'goodman-said' });
  const surface = gpu().upload(spline);
  const { gradients, hessians } = await surface.grid({ width: 5, height: 5, hessians: true });
  expect(disagreement(gradients, spline.grid({ width: 5, height: 5, gradients: true }).gradients)).toBeLessThan(1e-5);
  const near = await surface.sample(
    [0, 1e-30, 1e-20, 1e-15, 1e-10].flatMap((r) => [2 * r, r]),
    { hessians: true },
  );
  expect([...hessians, ...near.hessians].every((entry) => Math.abs(entry) < 1000)).toBe(true);
  expect(Object.keys(await surface.sample([0, 0], { gradients: true }))).toEqual(['values', 'gradients']);
});

test.each([
  ['one node wide', { width: 1, height: 500, bounds: [0.4, 0, 0.4, 1] }],
  ['one node high', { width: 500, height: 1, bounds: [0, 0.4, 1, 0.4] }],
  ['of one node', { width: 1, height: 1, bounds: [0.5, 0.5, 0.5, 0.5] }],
  ['a billion times smaller than the mesh', { width: 90, height: 90, bounds: [0.5, 0.5, 0.5 + 1e-9, 0.5 + 1e-9] }],
  ['far larger than the mesh', { width: 3, height: 3, bounds: [-99.5, -99.5, 100.5, 100.5] }],
  ['in a band', { width: 90, height: 90, rows: [13, 50] }],
])('a grid %s agrees with the CPU', async (_, options) => {
  const xy = randomPoints(300);
  const spline = interpolate(xy, valuesAt(xy, franke));
  const { values, ...shape } = await gpu().upload(spline).grid(options);
  expect(spline.grid(options)).toMatchObject(shape);
  expect(disagreement(values, spline.grid(options).values, [0, 1])).toBeLessThan(1e-5);
});
