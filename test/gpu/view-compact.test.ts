// A view keeps 12 of Clough-Tocher's 30 coefficients when all would not fit one buffer. A low limit makes a mesh large.
import { expect, onTestFinished, test, vi } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import { createView } from '../../src/view/index.ts';
import { bufferOf, trackBuffers, useGpu, withLimits } from '../support/gpu.ts';
import { comparePixels, onMap, PLAIN } from '../support/pictures.ts';
import { moved, randomPoints, randomValues } from '../support/points.ts';

const gpu = useGpu();
// Close pairs of points make needles, whose splits are not at their centroids.
const xy = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(30), ...moved(randomPoints(8), 1e-3, 1e-3, 1));
const mesh = triangulate(xy);
const [noise, other, third] = [1, 2, 3].map((seed) =>
  Float64Array.from(randomValues(xy.length / 2, seed), Math.fround),
);

async function viewWithin(maxStorageBufferBindingSize, spline) {
  const live = trackBuffers(gpu().device);
  const small = await createGpu({ device: withLimits(gpu().device, { maxStorageBufferBindingSize }) });
  const view = await createView({ width: 96, height: 96 }, { gpu: small, spline, ...PLAIN });
  onTestFinished(() => view.destroy());
  const stores = () => [...live].filter(({ label }) => label === 'trispline patches');
  const bytesEach = () =>
    stores().reduce((sum, { size }) => sum + size, 0) / (view.settings.spline.mesh.triangles.length / 3);
  return { view, stores, bytesEach };
}

async function expectMap(view, spline) {
  const { inside, worst, spilt } = await comparePixels(
    view,
    onMap(view, (x, y) => spline.value(x, y)),
  );
  expect(inside).toBeGreaterThan(5000);
  expect(worst).toBeLessThan(0.6);
  expect(spilt).toBe(0);
}

test('compact records give the values of the CPU, wherever the splits are', async () => {
  const { view, stores, bytesEach } = await viewWithin(10_000, null);
  for (const spline of [
    interpolate(mesh, noise),
    interpolate(mesh, noise, { derivatives: 'quadratic' }),
    interpolate(triangulate(xy, { breaklines: [[0.2, 0.2, 0.8, 0.7]] }), noise),
    interpolate(mesh, { values: noise, gradients: randomValues(xy.length).map((n) => 99 * n) }, { range: [0, 1] }),
    interpolate(triangulate(xy, { rescale: true }), noise),
    interpolateFunction(mesh, 'sin(14*x) * cos(11*y)'),
  ]) {
    view.set({ spline });
    await expectMap(view, spline);
    expect([stores().length, bytesEach()]).toEqual([1, 80]);
  }
});

test("a file's patches are kept whole, since they might not be smooth", async () => {
  const spline = await readSpline(writeSpline(interpolate(mesh, noise)));
  const { view, bytesEach } = await viewWithin(10_000, spline);
  await expectMap(view, spline);
  expect(bytesEach()).toBe(176);
});

test.each([
  ['one buffer', 10_000, 1, {}],
  ['two buffers, with a range', 4096, 2, { range: [-1, 1] }],
])('the GPU writes new values into compact records in %s', async (_, limit, buffers, options) => {
  const spline = interpolate(mesh, noise, options);
  const { view, stores, bytesEach } = await viewWithin(limit, spline);
  const writes = vi.spyOn(gpu().device.queue, 'writeBuffer');
  onTestFinished(() => writes.mockRestore());
  view.set({ values: other });
  await expectMap(view, spline.withValues(other));
  view.set({ values: bufferOf(gpu().device, third) });
  await view.draw();
  await expectMap(view, spline.withValues(third));
  expect([stores().length, bytesEach()]).toEqual([buffers, 80]);
  expect(writes.mock.calls.map(([{ label }]) => label)).not.toContain('trispline patches');
});

test('new values that come with another spline are not written over the splits of the last', async () => {
  const needles = rectangleMesh(30, 1);
  const { view } = await viewWithin(10_000, interpolateFunction(needles, 'x'));
  const [spline, values] = [interpolate(needles, randomValues(62)), randomValues(62, 3)];
  view.set({ spline, values });
  await expectMap(view, spline.withValues(values));
});
