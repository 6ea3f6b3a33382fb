// When a view uploads, compiles and waits.
import { expect, onTestFinished, test, vi } from 'vitest';
import { STEP_BYTES, Uploader } from '../../src/gpu/device/uploader.ts';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { createView } from '../../src/view/index.ts';
import { canvasPixels } from '../../src/view/render/target.ts';
import { trackBuffers } from '../support/gpu.ts';
import { entriesOf, PLAIN } from '../support/pictures.ts';

const SIZE = { width: 8, height: 8 };
const LOOK = { ...PLAIN, colourRange: [0, 256], camera: { x: 0.5, y: 0.5, span: 0.5 } };
const mesh = rectangleMesh(2);
/** A surface that has one entry of the colour scale. */
const level = (entry) => interpolateFunction(mesh, `${entry + 0.5}`, { method: 'linear' });

/** One that has compiled nothing yet. */
async function freshGpu() {
  const gpu = await createGpu();
  onTestFinished(() => gpu.destroy());
  return gpu;
}

test('behind a frame that is loading, draws merge into the newest, and each read keeps its own surface', async () => {
  const view = await createView(SIZE, { gpu: await freshGpu(), ...LOOK });
  const onFrame = vi.fn();
  view.on('frame', onFrame);
  const calls = ['read', 'draw', 'draw', 'draw', 'read', 'read', 'draw', 'draw'].map((call, n) => {
    view.set({ spline: level(10 * n) });
    return view[call]();
  });
  const results = await Promise.all(calls);
  expect([0, 4, 5].map((n) => entriesOf(results[n])[20])).toEqual([0, 40, 50]);
  expect(onFrame).toHaveBeenCalledTimes(5);
});

test('a frame that fails spoils none behind it, and a view that is emptied while loading ends empty', async () => {
  const gpu = await freshGpu();
  const buffers = trackBuffers(gpu.device);
  const view = await createView(SIZE, { gpu, ...LOOK });
  const reads = [1, 1e39, 3].map((entry) => {
    view.set({ spline: level(entry) });
    return view.read().then(
      (picture) => entriesOf(picture)[20],
      ({ code }) => code,
    );
  });
  view.set({ spline: null });
  expect(await Promise.all(reads)).toEqual([1, 'limit-exceeded', 3]);
  expect(buffers.size).toBe(0);
});

test('no pipeline is compiled synchronously, and a map frees the textures of the 3D view', async () => {
  const gpu = await freshGpu();
  const spies = ['createRenderPipeline', 'createComputePipeline'].map((name) => vi.spyOn(gpu.device, name));
  const textures = trackBuffers(gpu.device, 'createTexture');
  const fullSize = () => [...textures].filter(({ width }) => width === SIZE.width).length;
  const view = await createView(SIZE, { gpu, spline: level(1), mode: '3d', overlays: ['sites'] });
  expect(fullSize()).toBe(4);
  view.set({ mode: '2d' });
  await Promise.all([view.draw(), gpu.upload(level(1)).grid(SIZE), gpu.upload(level(1)).errorMap('x', SIZE)]);
  expect(fullSize()).toBe(1);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test('an upload goes on without waiting for the GPU, until 64 MiB are in flight', async () => {
  const { context, device } = await freshGpu();
  // The real queue, whose answers come late.
  const workDone = device.queue.onSubmittedWorkDone.bind(device.queue);
  let answer: () => void;
  const late = new Promise((resolve) => {
    answer = resolve;
  });
  device.queue.onSubmittedWorkDone = () => late.then(workDone);
  let steps = 0;
  const uploader = new Uploader(context, 200 * STEP_BYTES, true);
  uploader.run({ next: () => ({ done: ++steps === 200, value: STEP_BYTES }) });
  await expect.poll(() => steps).toBeGreaterThan(60);
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(steps).toBeLessThanOrEqual(64);
  answer();
  await uploader.filling;
  expect([steps, uploader.filling]).toEqual([200, undefined]);
});

test.each([
  ['a 5K screen', { width: 2560, height: 1440, pixelRatio: 2 }, [5120, 2880]],
  ['a square of 8,000 at a ratio of 2', { width: 8000, height: 8000, pixelRatio: 2 }, [4096, 4096]],
  ['a wide wall', { width: 16_384, height: 4096 }, [8192, 2048]],
  ['a strip longer than any texture', { width: 32_768, height: 2 }, [8192, 1]],
])('a canvas has at most 2²⁴ pixels: %s', (_, size, pixels) => {
  expect(canvasPixels(size, 8192)).toEqual(pixels);
});
