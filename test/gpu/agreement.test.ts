import { describe, expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { interpolate } from '../../src/index.ts';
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

test.each([
  ['the unit square', 0, 0, 1, 0],
  ['survey offsets, high above the datum', 500_000, 6_500_000, 300, 1e5],
  ['a tiny square', 0, 0, 1e-9, 0],
])('gradients and Hessians agree on %s', async (_, dx, dy, scale, height) => {
  const sites = haltonPoints(200);
  const spline = interpolate(
    moved(sites, dx, dy, scale),
    valuesAt(sites, (x, y) => height + franke(x, y)),
  );
  const surface = gpu().upload(spline);
  const queries = moved(randomPoints(2000), dx, dy, scale);
  const options = { width: 50, height: 47, hessians: true };
  for (const [actual, expected] of [
    [await surface.grid(options), spline.grid(options)],
    [await surface.sample(queries, { hessians: true }), spline.sample(queries, { hessians: true })],
  ]) {
    expect(disagreement(actual.values, expected.values)).toBeLessThan(1e-5);
    expect(disagreement(actual.gradients, expected.gradients)).toBeLessThan(1e-5);
    expect(disagreement(actual.hessians, expected.hessians)).toBeLessThan(1e-4);
  }
  expect(Object.keys(await surface.sample(queries, { gradients: true }))).toEqual(['values', 'gradients']);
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
