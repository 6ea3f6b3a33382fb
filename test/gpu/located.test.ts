// The path that hardware takes, in brief. The project `located` runs the other tests of evaluation on it too.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import {
  bufferOf,
  onGpu,
  readBuffer,
  readTexture,
  trackBuffers,
  useGpu,
  withLimits,
  withPlannedBytes,
} from '../support/gpu.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { gridPoints, moved, randomPoints, randomValues } from '../support/points.ts';

const gpu = useGpu({ locatesOnGpu: true });
const atSurvey = (xy) => moved(xy, 500_000, 6_500_000, 1000);
const spline = interpolate(atSurvey(randomPoints(2000)), randomValues(2000));
const AROUND = atSurvey(moved(randomPoints(2000, 7), -0.1, -0.1, 1.2));
const SIZE = { width: 70, height: 33 };
const windowAt = (n) => ({ ...SIZE, bounds: [499_900 + 100 * n, 6_499_900, 500_700 + 50 * n, 6_500_800] });

const expectAgreement = (found, expected) => expect(disagreement(found, expected, [0, 1])).toBeLessThan(1e-5);
const floats = (count, usage) => bufferOf(gpu().device, new Float32Array(count), usage);

function textureOf({ width, height }, format, usage = GPUTextureUsage.COPY_DST, { device } = gpu()) {
  return device.createTexture({ size: [width, height], format, usage: usage | GPUTextureUsage.COPY_SRC });
}

test('the CPU locates nothing in new windows, bands or queries, also over several buffers of coefficients', async () => {
  const surface = gpu().upload(spline);
  const { bytes } = await withPlannedBytes(gpu().device, async () => {
    for (const options of [windowAt(0), windowAt(1), { ...SIZE, rows: [5, 20] }])
      expectAgreement((await surface.grid(options)).values, spline.grid(options).values);
    const queries = [...AROUND, ...spline.mesh.xy, Number.NaN, 0, 1e300, -Infinity];
    expectAgreement(await surface.sample(queries), spline.sample(queries));
  });
  expect(bytes).toBe(0);

  const inChunks = await createGpu({ device: withLimits(gpu().device, { maxStorageBufferBindingSize: 2 ** 18 }) });
  onTestFinished(() => inChunks.destroy());
  inChunks.context.pipelines = gpu().context.pipelines;
  inChunks.context.locatesOnGpu = true;
  const split = inChunks.upload(spline);
  expect(split.store.chunks).toHaveLength(3);
  expectAgreement((await split.grid(SIZE)).values, spline.grid(SIZE).values);
});

test('the CPU settles only the queries in triangles too thin for the GPU, for the values of the time', async () => {
  const close = new Map(HARD_SURFACES).get('sites 1e-9 apart')();
  const { xy, triangles } = close.mesh;
  const centres = Array.from({ length: (2 * triangles.length) / 3 }, (_, n) =>
    [0, 1, 2].reduce((sum, corner) => sum + xy[2 * triangles[3 * (n >> 1) + corner] + (n & 1)] / 3, 0),
  );
  const queries = [...randomPoints(1000, 3), ...centres];
  const surface = gpu().upload(close);
  const { result, bytes } = await withPlannedBytes(gpu().device, () => {
    const sampling = surface.sample(queries);
    surface.update(close.withValues(randomValues(40, 9)));
    return sampling;
  });
  expectAgreement(result, close.sample(queries));
  // Each of the ten close pairs is an edge of one or two triangles.
  expect(bytes / 32).toBeGreaterThanOrEqual(10);
  expect(bytes / 32).toBeLessThanOrEqual(20);
});

describe('queries in a buffer', () => {
  test('are read when the call is made, up to `count`', async () => {
    const { device } = gpu();
    const surface = gpu().upload(spline);
    const { positions, points } = onGpu(surface, [Number.NaN, 0, ...AROUND]);
    const buffer = bufferOf(device, positions);
    const calls = [surface.sampleBuffer(buffer, { count: 1500, gradients: true }), surface.sampleBuffer(buffer)];
    device.queue.writeBuffer(buffer, 0, new Float32Array(positions.length));
    const [some, all] = await Promise.all(calls);
    const expected = spline.sample(points.subarray(0, 3000), { gradients: true });
    expectAgreement(await readBuffer(device, some.values), expected.values);
    expect(disagreement(await readBuffer(device, some.gradients), expected.gradients)).toBeLessThan(1e-5);
    expectAgreement(await readBuffer(device, all.values), spline.sample(points));
    expect((await surface.sampleBuffer(buffer, { count: 0 })).values.size).toBe(0);
  });
});

describe("results into the caller's own", () => {
  test('buffer are in the queue when the call returns, with no allocation and no wait', async () => {
    const { device } = gpu();
    const surface = gpu().upload(spline);
    const into = floats(70 * 33);
    expect((await surface.gridBuffer({ ...windowAt(0), into })).values).toBe(into);

    const created = trackBuffers(device);
    const { context } = gpu();
    const waits = [vi.spyOn(context, 'workDone'), vi.spyOn(context, 'mapped')];
    const next = spline.withValues(randomValues(2000, 5));
    const frames = [surface.gridBuffer({ ...windowAt(1), into })];
    surface.update(next);
    frames.push(surface.gridBuffer({ ...windowAt(2), into }));
    expect(created.size).toBe(0);
    expectAgreement(await readBuffer(device, into), next.grid(windowAt(2)).values);
    await Promise.all(frames);
    expect(waits.flatMap(({ mock }) => mock.calls)).toEqual([]);
    vi.restoreAllMocks();
  });

  test('textures, or buffers for queries', async () => {
    const { device } = gpu();
    const surface = gpu().upload(spline);
    const options = { ...windowAt(0), gradients: true };
    const into = { values: textureOf(SIZE, 'r32float'), gradients: textureOf(SIZE, 'rg32float') };
    await surface.gridTexture({ ...options, into });
    expectAgreement(await readTexture(device, into.values), spline.grid(options).values);
    expect(disagreement(await readTexture(device, into.gradients, 2), spline.grid(options).gradients)).toBeLessThan(
      1e-5,
    );
    const queries = gridPoints(9, 9, options.bounds);
    const { values } = await surface.sampleBuffer(queries, { into: floats(81) });
    expectAgreement(await readBuffer(device, values), spline.sample(queries));
  });
});

test('a bad buffer or texture is refused by name, and the surface still works', async () => {
  const other = await createGpu();
  onTestFinished(() => other.destroy());
  const surface = gpu().upload(spline);
  const destroyed = (resource) => resource.destroy() ?? resource;
  const foreign = () => bufferOf(other.device, new Float32Array(4000));
  const usage = GPUBufferUsage.STORAGE;
  const mapped = gpu().device.createBuffer({ size: 64, usage, mappedAtCreation: true });
  const grid = (into, more) => () => surface.gridBuffer({ ...SIZE, into, ...more });
  const texture = (into) => () => surface.gridTexture({ ...SIZE, into });
  const points = (buffer, options) => () => surface.sampleBuffer(buffer, options);
  const shared = floats(8000);
  for (const [call, message] of [
    [points(floats(8), { count: 5 }), /points has 32 bytes, but needs 40/],
    [points(floats(8), { count: 1.5 }), /count must be a whole number/],
    [points(floats(8, GPUBufferUsage.VERTEX)), /points must have the usage GPUBufferUsage.STORAGE/],
    [points(mapped), /points is mapped/],
    [points(destroyed(floats(8))), /points: it has been destroyed/],
    [points(foreign()), /points: .* another device/],
    [points([0, 0], { count: 1 }), /An option must be one of/],
    [grid(floats(70 * 33 - 1)), /into has 9236 bytes, but needs 9240/],
    [grid(gpu().device.createBuffer({ size: 9240, usage })), /into must have the usage GPUBufferUsage.COPY_DST/],
    [grid(destroyed(floats(4000))), /into: it has been destroyed/],
    [grid(foreign()), /into: .* another device/],
    [grid(new Float32Array(4000)), /into must be a GPUBuffer/],
    [grid(floats(4000), { gradients: true }), /into.gradients must be a GPUBuffer/],
    [grid({ values: floats(4000), gradients: shared }), /into.gradients would not be written/],
    [grid({ values: shared, gradients: shared }, { gradients: true }), /of its own/],
    [texture(textureOf(SIZE, 'rgba8unorm')), /into is 70 x 33 rgba8unorm, but must be 70 x 33 r32float/],
    [texture(textureOf(SIZE, 'r32float', 0)), /COPY_DST/],
    [texture(destroyed(textureOf(SIZE, 'r32float'))), /into: it has been destroyed/],
    [texture(textureOf(SIZE, 'r32float', undefined, other)), /another device/],
  ]) {
    await expect(call()).rejects.toMatchObject({ code: 'invalid-argument', message: expect.stringMatching(message) });
  }
  expectAgreement((await surface.grid(SIZE)).values, spline.grid(SIZE).values);
});
