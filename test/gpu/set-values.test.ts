import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { errorMap, interpolate, interpolateFunction, triangulate } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import { Spline } from '../../src/spline/spline.ts';
import { createView } from '../../src/view/index.ts';
import { disagreement } from '../support/agreement.ts';
import { trackBuffers, useGpu, withLimits } from '../support/gpu.ts';
import { gridPoints, largestDifference, randomPoints, rangeOf } from '../support/points.ts';
import { bufferOf, fieldAt, probesOf, REFIT_CASES, REFIT_FIELDS, refitError, splineOfCase } from '../support/refit.ts';

const gpu = useGpu();
const xy = randomPoints(200);
const { noise, smooth, step, plane } = Object.fromEntries(
  Object.entries(REFIT_FIELDS).map(([name, f]) => [name, fieldAt(xy, f).map(Math.fround)]),
);
const withGap = (values, point = 17) => values.with(point, Number.NaN);

function watch(object, name) {
  const spy = vi.spyOn(object, name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Sets values, and holds the result to the CPU's fit. Returns whether the CPU fitted them too. */
async function expectRefit(surface, spline, values, given = values) {
  const fits = vi.spyOn(Spline.prototype, 'withValues');
  await surface.setValues(given);
  const isOnCpu = fits.mock.calls.length > 0;
  fits.mockRestore();
  expect(await refitError(surface, spline, values)).toBeLessThan(1e-4);
  return isOnCpu;
}

describe('the kernels give the fit of the CPU', () => {
  test.each(Object.entries(REFIT_CASES))('on %s', async (_, fitCase) => {
    const [points] = fitCase;
    const spline = splineOfCase(fitCase, new Float64Array(points.length / 2));
    const surface = gpu().upload(spline);
    for (const name of ['spikes', 'plane', 'a large offset']) {
      expect(await expectRefit(surface, spline, fieldAt(points, REFIT_FIELDS[name]))).toBe(false);
    }
  });

  test('for each kind of values, from an array and from a buffer', async () => {
    const spline = interpolate(xy, noise);
    const surface = gpu().upload(spline);
    for (const f of Object.values(REFIT_FIELDS)) {
      const values = fieldAt(xy, f);
      expect(await expectRefit(surface, spline, values, [...values])).toBe(false);
      expect(await expectRefit(surface, spline, values.map(Math.fround), bufferOf(gpu().device, values))).toBe(false);
    }
    for (const usage of [GPUBufferUsage.STORAGE, GPUBufferUsage.COPY_SRC]) {
      const values = usage === GPUBufferUsage.STORAGE ? step : smooth;
      await expectRefit(surface, spline, values, bufferOf(gpu().device, [...values, Number.NaN], usage));
    }
  });

  test.each(['a boundary and a hole', 'a small mesh', 'three points', 'linear'])('in a range, on %s', async (name) => {
    const [points] = REFIT_CASES[name];
    const spline = splineOfCase(REFIT_CASES[name], new Float64Array(points.length / 2).fill(0.5), {
      range: [0.1, 0.9],
    });
    const surface = gpu().upload(spline);
    for (const f of [REFIT_FIELDS.noise, REFIT_FIELDS.smooth, REFIT_FIELDS.step]) {
      const values = fieldAt(points, f).map((value) => Math.min(Math.max(value, 0.1), 0.9));
      expect(await expectRefit(surface, spline, values)).toBe(false);
    }
  });

  test('a plane that meets its bounds along the boundary stays a plane', async () => {
    const points = gridPoints(7, 7);
    const values = fieldAt(points, (x) => x);
    const spline = interpolate(points, values, { range: [0, 1] });
    const probes = probesOf(spline.mesh);
    const xs = probes.filter((_, n) => n % 2 === 0);
    expect(largestDifference(spline.sample(probes), xs)).toBeLessThan(1e-12);
    await expectRefit(gpu().upload(spline), spline, values);
  });

  // The surface falls by about a millionth of its slope along the dry edge, which is enough to flatten it there.
  test.each([3e-6, 6e-6])('rain that stops at a boundary which is bowed by %d', async (bow) => {
    const grid = gridPoints(9, 5);
    const points = grid.map((at, n) => (n % 2 ? at : at - bow * (grid[n + 1] - 0.5) ** 2));
    const spline = interpolate(points, new Float64Array(9 * 5), { range: [0, Infinity] });
    const surface = gpu().upload(spline);
    for (const f of [(x) => x, (x, y, noise) => Math.max(0, Math.sin(9 * x + 5 * y) + noise - 0.7)]) {
      expect(await expectRefit(surface, spline, fieldAt(grid, f))).toBe(false);
    }
  });

  test('when tables and coefficients are cut into chunks', async () => {
    const small = await createGpu({ device: withLimits(gpu().device, { maxStorageBufferBindingSize: 8192 }) });
    const spline = interpolate(xy, smooth);
    expect(await expectRefit(small.upload(spline), spline, noise)).toBe(false);
    const points = randomPoints(600);
    const large = interpolate(points, new Float64Array(600));
    expect(await expectRefit(small.upload(large), large, fieldAt(points, REFIT_FIELDS.noise))).toBe(true);
    small.destroy();
  });
});

test.each([
  ['another estimator', () => interpolate(xy, smooth, { derivatives: 'quadratic' }), true],
  ['a breakline', () => interpolate(triangulate(xy, { breaklines: [[0.2, 0.2, 0.8, 0.7]] }), smooth), true],
  ['a file', () => readSpline(writeSpline(interpolate(xy, smooth))), false],
  ['a function', () => interpolateFunction(triangulate(xy), 'franke'), false],
])('with %s the CPU refits, into the same bind group', async (_, make, staysOnCpu) => {
  const spline = await make();
  const surface = gpu().upload(spline);
  const shader = surface.shader();
  const { bindGroup } = shader;
  const shape = { width: 40, height: 40 };
  await surface.grid(shape);
  expect(await expectRefit(surface, spline, noise, bufferOf(gpu().device, noise))).toBe(true);
  expect(await expectRefit(surface, spline, step)).toBe(staysOnCpu);
  expect(disagreement((await surface.grid(shape)).values, spline.withValues(step).grid(shape).values)).toBeLessThan(
    1e-4,
  );
  expect(shader.bindGroup).toBe(bindGroup);
});

test('a warm call sends four bytes a point, allocates nothing, and leaves no buffer behind', async () => {
  const { device } = gpu();
  const live = trackBuffers(device);
  const surface = gpu().upload(interpolate(xy, smooth));
  await surface.setValues(noise);
  const [writes, made] = [watch(device.queue, 'writeBuffer'), watch(device, 'createBuffer')];
  await surface.setValues(fieldAt(xy, REFIT_FIELDS.smooth));
  expect(writes.mock.calls.reduce((bytes, [, , data]) => bytes + data.byteLength, 0)).toBeLessThan(4 * 200 + 100);
  expect(made).not.toHaveBeenCalled();
  surface.destroy();
  expect(live.size).toBe(0);
  await expect(surface.setValues(noise)).rejects.toMatchObject({ code: 'destroyed' });
});

test('calls that overlap each answer for the values before them, as they were given', async () => {
  const spline = interpolate(xy, smooth, { outside: 'nearest' });
  const surface = gpu().upload(spline);
  const shape = { width: 30, height: 30 };
  const [array, buffer] = [noise.slice(), bufferOf(gpu().device, step)];
  const grids = [surface.grid(shape)];
  const changes = [surface.setValues(array)];
  array.fill(0);
  grids.push(surface.grid(shape));
  changes.push(surface.setValues(buffer));
  buffer.destroy();
  grids.push(surface.grid(shape));
  const map = surface.errorMap('x', shape);
  surface.update(spline.withValues(plane));
  grids.push(surface.grid(shape));
  await Promise.all(changes);
  for (const [n, values] of [smooth, noise, step, plane].entries()) {
    expect(disagreement((await grids[n]).values, spline.withValues(values).grid(shape).values)).toBeLessThan(1e-4);
  }
  expect((await map).rms).toBeCloseTo(errorMap(spline.withValues(step), 'x', shape).rms, 5);
  await surface.setValues(bufferOf(gpu().device, noise));
  expect(surface.spline.value(0.4, 0.5)).toBe(spline.withValues(noise).value(0.4, 0.5));
});

test('bad values are refused by their cause, and leave the surface as it was', async () => {
  const { device } = gpu();
  const other = await createGpu();
  onTestFinished(() => other.destroy());
  const spline = interpolate(xy, smooth, { range: [-1, Infinity] });
  const surface = gpu().upload(spline);
  await surface.setValues(bufferOf(device, noise));
  await surface.setValues(step);
  const destroyed = [GPUBufferUsage.STORAGE, GPUBufferUsage.COPY_SRC].map((usage) => bufferOf(device, noise, usage));
  for (const buffer of destroyed) buffer.destroy();
  const bad = [
    [noise.subarray(1), 'invalid-argument', '199 numbers'],
    [undefined, 'invalid-argument', 'or a GPUBuffer'],
    [withGap(noise), 'not-finite', 'Point 17 has NaN'],
    [noise.with(3, -2), 'out-of-range', 'Point 3'],
    [bufferOf(device, noise.subarray(1)), 'invalid-argument', '796 bytes'],
    [bufferOf(device, noise, GPUBufferUsage.VERTEX), 'invalid-argument', 'STORAGE or COPY_SRC'],
    ...destroyed.map((buffer) => [buffer, 'invalid-argument', 'destroyed']),
    [bufferOf(other.device, noise), 'invalid-argument', 'another device'],
    [bufferOf(device, withGap(noise)), 'not-finite', 'Point 17 has NaN'],
    [bufferOf(device, noise.with(3, -1.0000001)), 'out-of-range', 'Point 3'],
    [bufferOf(device, noise.with(3, 2e37)), 'limit-exceeded', '1e37'],
  ];
  for (const [values, code, words] of bad) {
    await expect(surface.setValues(values)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
    expect(await refitError(surface, spline, step)).toBeLessThan(1e-4);
  }
  expect(surface.spline.value(0.6, 0.1)).toBe(spline.withValues(step).value(0.6, 0.1));
});

test.each(['drop', 'mask'])("missing: '%s' builds a mesh when the gaps change, and only then", async (missing) => {
  const spline = interpolate(xy, smooth, { missing });
  const surface = gpu().upload(spline);
  const onCpu = [];
  for (const values of [withGap(noise), withGap(step), withGap(noise, 5), plane, noise]) {
    onCpu.push(await expectRefit(surface, spline, values, bufferOf(gpu().device, values)));
  }
  expect(onCpu).toEqual([true, false, true, true, false]);
});

describe('a view', () => {
  const size = { width: 96, height: 72 };
  const spline = interpolate(xy, smooth);
  async function viewOf(options) {
    const view = await createView(size, { gpu: gpu(), spline, legend: false, ...options });
    onTestFinished(() => view.destroy());
    return view;
  }

  test.each(['2d', '3d'])('in %s shows new values as it shows their spline, with no fit or upload', async (mode) => {
    const [view, expected] = [await viewOf({ mode, contours: true }), await viewOf({ mode, contours: true })];
    for (const values of [noise.map((value) => 0.1 + 0.7 * value), step]) {
      expected.set({ spline: spline.withValues(values) });
      const wanted = await expected.read();
      const [fits, writes] = [vi.spyOn(Spline.prototype, 'withValues'), vi.spyOn(gpu().device.queue, 'writeBuffer')];
      view.set({ values: values === step ? bufferOf(gpu().device, values) : values });
      const { data } = await view.read();
      const [probe, { range }] = [view.probe(50, 40), view.legend];
      expect(writes.mock.calls.filter(([{ label }]) => label === 'trispline patches')).toEqual([]);
      expect(fits).not.toHaveBeenCalled();
      for (const spy of [fits, writes]) spy.mockRestore();
      expect(data.filter((byte, n) => Math.abs(byte - wanted.data[n]) > 2).length).toBeLessThan(data.length / 200);
      expect(probe.value).toBeCloseTo(expected.probe(50, 40).value, 4);
      expect(largestDifference(range, expected.legend.range)).toBeLessThan(1e-4);
    }
  });

  test('never answers with the values before', async () => {
    const view = await viewOf();
    const { x, y } = view.probe(50, 40);
    view.set({ values: noise });
    expect(view.settings.spline.value(x, y)).toBe(spline.withValues(noise).value(x, y));
    expect(view.probe(50, 40).value).toBe(spline.withValues(noise).value(x, y));
    view.set({ values: plane });
    expect(view.legend.range).toEqual(rangeOf(plane));
    view.set({ values: bufferOf(gpu().device, step) });
    expect(view.probe(50, 40)).toBeUndefined();
    const drawn = view.draw();
    view.set({ spline });
    await drawn;
    expect(view.settings.spline).toBe(spline);
  });

  test('refuses bad values, and changes nothing', async () => {
    const view = await viewOf();
    expect(() => view.set({ values: withGap(noise), mode: '3d' })).toThrow('Point 17');
    expect(() => view.set({ values: noise, mode: '4d' })).toThrow('mode');
    expect(() => view.set({ values: noise, spline: null })).toThrow('need a spline');
    view.set({ values: bufferOf(gpu().device, withGap(noise)) });
    await expect(view.draw()).rejects.toMatchObject({ code: 'not-finite' });
    await view.draw();
    expect([view.settings.spline, view.settings.mode]).toEqual([spline, '2d']);
  });
});
