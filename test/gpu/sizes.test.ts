import { describe, expect, test } from 'vitest';
import { BATCH_NODES } from '../../src/gpu/evaluate/batches.ts';
import { createMesh, interpolate, rectangleMesh } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { useGpu } from '../support/gpu.ts';
import { gridPoints, moved, randomPoints, randomValues } from '../support/points.ts';

const gpu = useGpu();

async function expectGridToAgree(surface, options) {
  expect(disagreement((await surface.grid(options)).values, surface.spline.grid(options).values, [0, 1])).toBeLessThan(
    1e-5,
  );
}

describe('16 sites', () => {
  const spline = interpolate(gridPoints(4, 4), randomValues(16));

  test.each([
    [4284, 5712],
    [1024, 1023],
    [1024, 1024],
    [1024, 1025],
    [1_000_000, 2],
    [2, 600_000],
  ])('under a grid of %i x %i', (width, height) => expectGridToAgree(gpu().upload(spline), { width, height }));

  test('under a grid with more bytes than a binding, and more nodes than a dispatch has threads', async () => {
    const size = { width: 5793, height: 5793 };
    expect(4 * size.width * size.height).toBeGreaterThan(gpu().device.limits.maxStorageBufferBindingSize);
    const plane = interpolate(gridPoints(2, 2), [0, 0.25, 0.75, 1], { method: 'linear' });
    await expectGridToAgree(gpu().upload(plane), size);
  });

  test.each([BATCH_NODES - 1, BATCH_NODES + 1, 65_535 * 64 + 1])('under %i queries', async (count) => {
    const queries = gridPoints(count, 1, [-0.01, 0.3, 1, 0.3]);
    expect(disagreement(await gpu().upload(spline).sample(queries), spline.sample(queries))).toBeLessThan(1e-5);
  });
});

test('a million noisy points at survey offsets, in several buffers, under a fine grid and a coarse one', async () => {
  const spline = interpolate(moved(randomPoints(1e6), 500_000, 6_500_000, 1000), randomValues(1e6));
  const surface = gpu().upload(spline);
  expect(surface.store.chunks.length).toBeGreaterThan(1);
  await expectGridToAgree(surface, { width: 2048, height: 2048 });
  await expectGridToAgree(surface, { width: 64, height: 64 });
  const queries = moved(randomPoints(50_000, 5), 500_000, 6_500_000, 1000);
  expect(disagreement(await surface.sample(queries), spline.sample(queries))).toBeLessThan(1e-5);
  surface.destroy();
});

test('a mesh that just fills a buffer, and one with a triangle more, have no seam', async () => {
  const dataOn = (count) => ({ values: randomValues(count), gradients: new Float64Array(2 * count) });
  const { chunkTriangles } = gpu().upload(interpolate(gridPoints(2, 2), dataOn(4))).store;
  const side = Math.ceil(Math.sqrt(chunkTriangles / 2)) + 1;
  const { xy, triangles } = rectangleMesh(side);
  for (const extra of [0, 1]) {
    const mesh = createMesh(xy, triangles.subarray(0, 3 * (chunkTriangles + extra)));
    const surface = gpu().upload(interpolate(mesh, dataOn(xy.length / 2)));
    expect(surface.store.chunks).toHaveLength(1 + extra);
    await expectGridToAgree(surface, {
      width: 3 * side + 1,
      height: 30,
      bounds: [0, mesh.bounds[3] - 4 / side, 1, mesh.bounds[3]],
    });
    surface.destroy();
  }
});
