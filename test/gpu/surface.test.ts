import { describe, expect, onTestFinished, test } from 'vitest';
import { findDevice } from '../../src/gpu/device/device.ts';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { readBuffer, readTexture, trackBuffers, useGpu } from '../support/gpu.ts';
import { franke, haltonPoints, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const gpu = useGpu();
const xy = haltonPoints(200);
const smooth = interpolate(xy, valuesAt(xy, franke));
const noisy = smooth.withValues(randomValues(200));
const small = { width: 70, height: 33 };
/** More batches than are in flight at once, so that some are submitted after the call returns. */
const large = { width: 2300, height: 2000 };

async function expectGridOf(spline, pending) {
  const grid = await pending;
  expect(disagreement(grid.values, spline.grid(grid).values)).toBeLessThan(1e-5);
}

async function ownGpu(options) {
  const own = await createGpu(options);
  onTestFinished(() => own.destroy());
  return own;
}

test('an empty query list gets an empty answer, and NaN queries get NaN', async () => {
  const surface = gpu().upload(smooth);
  expect(await surface.sample([])).toEqual(new Float32Array(0));
  const values = await surface.sample([Number.NaN, 0.5, 0.5, 0.5, 0.5, Infinity, 7, 7]);
  expect([...values]).toEqual([Number.NaN, expect.closeTo(smooth.value(0.5, 0.5), 6), Number.NaN, Number.NaN]);
});

test('calls that overlap each other and an update each get their own answer', async () => {
  const surface = gpu().upload(smooth);
  const queries = randomPoints(100);
  const before = [surface.grid(large), surface.grid(small)];
  const samples = surface.sample(queries);
  surface.update(noisy);
  const after = [surface.grid({ ...small, bounds: [0, 0, 0.5, 0.5] }), surface.grid(small)];
  await Promise.all([
    ...before.map((grid) => expectGridOf(smooth, grid)),
    ...after.map((grid) => expectGridOf(noisy, grid)),
  ]);
  expect(disagreement(await samples, smooth.sample(queries))).toBeLessThan(1e-5);
});

test('an update takes new values, another method or another mesh', async () => {
  const surface = gpu().upload(smooth);
  const others = [
    noisy,
    interpolate(smooth.mesh, randomValues(200), { method: 'linear' }),
    interpolate(randomPoints(9), randomValues(9)),
  ];
  await surface.grid(small);
  for (const spline of others) {
    surface.update(spline);
    await expectGridOf(spline, surface.grid(small));
  }
});

test('new values need no new buffer, and destroying leaves none', async () => {
  const own = await ownGpu();
  const live = trackBuffers(own.device);
  const surface = own.upload(smooth);
  await surface.grid(small);
  const buffers = new Set(live);
  surface.update(noisy);
  await surface.grid(small);
  expect([...live].filter((buffer) => !buffers.has(buffer))).toHaveLength(0);
  await surface.sample(xy, { gradients: true });
  surface.destroy();
  expect(live.size).toBe(0);
});

describe('results stay on the GPU', () => {
  const options = { width: 1100, height: 1001, gradients: true };

  test('in buffers', async () => {
    const surface = gpu().upload(smooth);
    for (const [resident, expected] of [
      [await surface.gridBuffer(options), await surface.grid(options)],
      [await surface.sampleBuffer(xy, { gradients: true }), await surface.sample(xy, { gradients: true })],
    ]) {
      expect(disagreement(await readBuffer(gpu().device, resident.values), expected.values)).toBe(0);
      expect(disagreement(await readBuffer(gpu().device, resident.gradients), expected.gradients)).toBe(0);
    }
  });

  test('in textures', async () => {
    const surface = gpu().upload(smooth);
    const [resident, expected] = [await surface.gridTexture(options), smooth.grid(options)];
    expect(disagreement(await readTexture(gpu().device, resident.values), expected.values)).toBeLessThan(1e-5);
    expect(disagreement(await readTexture(gpu().device, resident.gradients, 2), expected.gradients)).toBeLessThan(1e-5);
  });

  test('unless one buffer or texture cannot hold them', async () => {
    const surface = gpu().upload(smooth);
    await expect(surface.gridBuffer({ width: 9000, height: 9000 })).rejects.toMatchObject({ code: 'limit-exceeded' });
    await expect(surface.gridTexture({ width: 9000, height: 1 })).rejects.toMatchObject({ code: 'limit-exceeded' });
  });
});

test("the caller's device is shared, and outlives the Gpu", async () => {
  const { device } = await findDevice();
  (await ownGpu({ device })).destroy();
  await expectGridOf(smooth, (await ownGpu({ device })).upload(smooth).grid(small));
  device.destroy();
});

describe('a failure is a rejection that says so', () => {
  test.each([
    ['a destroyed surface', 'destroyed', (_, surface) => surface.destroy()],
    ['a destroyed Gpu', 'destroyed', (own) => own.destroy()],
    ['a lost device', 'gpu-lost', (own) => own.device.destroy()],
  ])('%s', async (_, code, fail) => {
    const own = await ownGpu();
    const surface = own.upload(smooth);
    const during = [surface.grid(large), surface.grid(small), surface.gridBuffer(small)];
    fail(own, surface);
    const after = [surface.grid(small), surface.sample(xy), surface.sample([]), surface.gridTexture(small)];
    const outcomes = await Promise.allSettled([...during, ...after]);
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual(Array(7).fill(code));
    expect(thrownBy(() => surface.update(noisy)).code).toBe(code);
  });

  test('exhausted memory', async () => {
    const own = await ownGpu();
    const createBuffer = own.device.createBuffer.bind(own.device);
    // Within every limit, but 64 GiB: the real device runs out of memory in the middle of the upload.
    own.device.createBuffer = (descriptor) => {
      own.device.createTexture({ size: [4096, 4096, 256], format: 'rgba32float', usage: GPUTextureUsage.COPY_DST });
      return createBuffer(descriptor);
    };
    const surface = own.upload(smooth);
    own.device.createBuffer = createBuffer;
    await expect(surface.grid(small)).rejects.toMatchObject({ code: 'gpu-out-of-memory' });
  });

  test('work that the device refuses', async () => {
    const surface = gpu().upload(smooth);
    surface.store.chunks[0].buffer.destroy();
    await expect(surface.grid(small)).rejects.toMatchObject({ code: 'gpu-failed' });
  });

  test('values too large for f32, which leave the surface as it was', async () => {
    const surface = gpu().upload(smooth);
    expect(thrownBy(() => surface.update(smooth.withValues(randomValues(200).with(199, 1e39)))).code).toBe(
      'limit-exceeded',
    );
    await expectGridOf(smooth, surface.grid(small));
  });

  test('bad arguments', async () => {
    expect(thrownBy(() => gpu().upload({})).code).toBe('invalid-argument');
    await expect(gpu().upload(smooth).grid({ width: 0, height: 1 })).rejects.toMatchObject({
      code: 'invalid-argument',
    });
    await expect(gpu().upload(smooth).sample([1])).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});
