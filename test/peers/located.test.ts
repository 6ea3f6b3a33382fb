// Point location on the GPU, on the meshes that are hardest for it and through a user's shader for every method.
import { describe, expect, test } from 'vitest';
import { makePoints } from '../../bench/support/inputs.mjs';
import { METHODS } from '../../src/elements/methods.ts';
import { BATCH_NODES } from '../../src/gpu/evaluate/batches.ts';
import { interpolate, interpolateFunction, triangulate } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { bufferOf, onGpu, readBuffer, useGpu, withPlannedBytes } from '../support/gpu.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { gridPoints, haltonPoints, moved, randomPoints, randomValues } from '../support/points.ts';
import { SLIVER_MESHES } from '../support/slivers.ts';
import { expectSamplesOf, samplerOf } from '../support/user-shader.ts';

const gpu = useGpu({ locatesOnGpu: true });
const noiseOn = (mesh, options) => interpolate(mesh, randomValues(mesh.xy.length / 2), options);

/** A grid, wider than the mesh if the surface goes on outside it, and queries at sites, on edges and in triangles. */
function nodesOf({ mesh: { bounds, xy, triangles } }, margin) {
  const sides = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const size = {
    width: 151,
    height: 101,
    bounds: bounds.map((at, k) => at + (k < 2 ? -margin : margin) * sides[k & 1]),
  };
  const shares = randomValues(4000);
  const inTriangles = Array.from({ length: 4000 }, (_, n) => {
    const q = n >> 1;
    const corner = (k) => xy[2 * triangles[3 * ((q * 7919) % (triangles.length / 3)) + k] + (n & 1)];
    const v = shares[2 * q];
    const w = q % 5 === 0 ? 0 : (1 - v) * shares[2 * q + 1];
    return corner(0) + v * (corner(1) - corner(0)) + w * (corner(2) - corner(0));
  });
  return { size, queries: [...gridPoints(30, 30, size.bounds), ...xy.slice(0, 4000), ...inTriangles] };
}

const SLIVERS = Object.entries(SLIVER_MESHES).map(([name, mesh]) => [name, (options) => noiseOn(mesh(2000), options)]);

describe.each([{}, { method: 'powell-sabin' }, { outside: 'nearest' }])('with %o', (options) => {
  test.each([...HARD_SURFACES, ...SLIVERS])("a grid and queries are the CPU's on %s", async (_, build) => {
    const spline = build(options);
    const surface = gpu().upload(spline);
    const { size, queries } = nodesOf(spline, options.outside ? 0.5 : 0);
    expect(disagreement((await surface.grid(size)).values, spline.grid(size).values, [0, 1])).toBeLessThan(1e-5);
    expect(disagreement(await surface.sample(queries), spline.sample(queries), [0, 1])).toBeLessThan(1e-5);
    surface.destroy();
  });
});

async function disagreementAlone(spline, margin = 0) {
  const { device } = gpu();
  const surface = gpu().upload(spline);
  const { size, queries } = nodesOf(spline, margin);
  const [grid, samples] = [spline.grid(size).values, spline.sample(queries)];
  const into = [grid, samples].map(({ length }) => bufferOf(device, new Float32Array(length)));
  await Promise.all([surface.gridBuffer({ ...size, into: into[0] }), surface.sampleBuffer(queries, { into: into[1] })]);
  const found = await Promise.all(into.map((buffer) => readBuffer(device, buffer)));
  surface.destroy();
  return Math.max(disagreement(found[0], grid, [0, 1]), disagreement(found[1], samples, [0, 1]));
}

describe('without the CPU', () => {
  test.each(SLIVERS)('precision holds on %s', async (_, build) => {
    expect(await disagreementAlone(build())).toBeLessThan(1e-5);
  });

  test.each(['random', 'clustered', 'tracks'])('precision holds on %s points at survey offsets', async (layout) => {
    const mesh = triangulate(moved(makePoints(layout, 20_000), 500_000, 6_500_000, 10_000));
    expect(await disagreementAlone(noiseOn(mesh))).toBeLessThan(1e-5);
    expect(await disagreementAlone(noiseOn(mesh, { outside: 'nearest' }), 0.3)).toBeLessThan(1e-5);
    const surface = gpu().upload(noiseOn(mesh));
    const { bytes } = await withPlannedBytes(gpu().device, () => surface.grid({ width: 300, height: 300 }));
    expect(bytes / 32).toBeLessThan(90);
  });
});

test.each(METHODS)("a user's shader samples %s", async (method) => {
  const spline = interpolateFunction(haltonPoints(100), 'franke', { method });
  await expectSamplesOf(spline, samplerOf(gpu(), gpu().upload(spline)), moved(randomPoints(2000), -0.1, -0.1, 1.2));
});

test('queries in a buffer go on past a batch', async () => {
  const spline = noiseOn(triangulate(randomPoints(500)));
  const surface = gpu().upload(spline);
  const { positions, points } = onGpu(surface, randomPoints(2000, 7));
  const all = new Float32Array(2 * BATCH_NODES + 2000).fill(Number.NaN);
  all.set(positions, all.length - positions.length);
  const { values } = await surface.sampleBuffer(bufferOf(gpu().device, all));
  expect(disagreement((await readBuffer(gpu().device, values)).slice(-2000), spline.sample(points))).toBeLessThan(1e-5);
});

test.each(['clough-tocher', 'powell-sabin'])('a compiled shader and `into` follow setValues for %s', async (method) => {
  const { device } = gpu();
  const spline = noiseOn(triangulate(randomPoints(500)), { method });
  const surface = gpu().upload(spline);
  const sample = samplerOf(gpu(), surface);
  const size = { width: 40, height: 40 };
  const into = bufferOf(device, new Float32Array(1600));
  for (const [seed, given] of [
    [2, (values) => values],
    [3, (values) => bufferOf(device, values)],
  ]) {
    const values = Float32Array.from(randomValues(500, seed));
    const expected = spline.withValues(values);
    await Promise.all([surface.setValues(given(values)), surface.gridBuffer({ ...size, into })]);
    expect(disagreement(await readBuffer(device, into), expected.grid(size).values, [0, 1])).toBeLessThan(1e-4);
    const found = await sample(moved(randomPoints(500, 7), 0.1, 0.1, 0.8));
    expect(disagreement(found.values, expected.sample(found.points), [0, 1])).toBeLessThan(1e-4);
  }
});
