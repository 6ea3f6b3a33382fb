import { afterAll, expect, test } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { createView } from '../../src/view/index.ts';
import { seededRandom } from '../support/random.ts';

const SIZE = { width: 200, height: 140 };
const gpu = await createGpu();
const view = await createView(SIZE, { gpu });
const PLAIN = { ...view.settings, legend: false, lighting: false, background: 'white' };
afterAll(() => {
  view.destroy();
  gpu.destroy();
});

const ramp = interpolateFunction(rectangleMesh(1, 1, [0, 0, 200, 140]), 'x', { method: 'linear' });
/** Each pixel's value is its own distance from the left. */
const WHOLE = { spline: ramp, camera: { x: 100, y: 70, span: 140 } };

async function onBoth(changes) {
  view.set({ ...PLAIN, ...changes });
  return [await view.read(), drawOnCpu(SIZE, { ...PLAIN, ...changes }).picture];
}

const rowOf = ({ data }, channel) => Array.from({ length: 200 }, (_, x) => data[4 * (70 * 200 + x) + channel]);

test('a logarithmic scale, on the GPU and the CPU', async () => {
  for (const picture of await onBoth({
    ...WHOLE,
    colours: ['black', 'white'],
    colourScale: 'log',
    colourRange: [2, 200],
  })) {
    const errors = rowOf(picture, 0).map((red, x) => red - 255 * Math.max(0, Math.log10((x + 0.5) / 2) / 2));
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1.1);
  }
});

test('steps and listed contours are where they were asked for', async () => {
  const look = { colours: ['#f0f', '#ff0', '#fff'], colourSteps: [0, 7, 150, 200], contours: [120.5, 20.5, 31.5] };
  for (const picture of await onBoth({ ...WHOLE, ...look })) {
    expect(rowOf(picture, 0).flatMap((red, x) => (red < 240 ? x : []))).toEqual([20, 31, 120]);
    expect([rowOf(picture, 1).indexOf(255), rowOf(picture, 2).lastIndexOf(0)]).toEqual([7, 149]);
  }
});

test('a figure of many triangles to a pixel has no speckle, and is the same on the GPU and the CPU', async () => {
  const random = seededRandom(1);
  const xy = Array.from({ length: 30_000 }, random);
  const spline = interpolate(xy, Array.from({ length: 15_000 }, random), { method: 'linear' });
  const look = { spline, colours: ['#ccc', '#ccc'], lighting: 'soft', antialias: true, axes: true, exaggeration: 0.01 };
  const [onGpu, onCpu] = await onBoth({ ...look, camera: 'fit' });
  const [[left, top], [right, bottom]] = [view.toScreen(0.1, 0.9), view.toScreen(0.9, 0.1)];
  const isInside = (n) => n % 200 > left && n % 200 < right && n / 200 > top && n / 200 < bottom;
  const reds = ({ data }) => Array.from(data.filter((_, at) => at % 4 === 0 && isInside(at / 4)));
  expect(Math.min(...reds(onGpu))).toBeGreaterThan(0.65 * 0xcc);
  expect(
    Math.min(...reds(drawOnCpu(SIZE, { ...PLAIN, ...look, lighting: true, antialias: false }).picture)),
  ).toBeLessThan(0.5 * 0xcc);
  // Only the GPU feathers the edge of the mesh, by one sample.
  const isOnEdge = (n) =>
    new Set([-2, 2].flatMap((dx) => [-2, 2].map((dy) => !view.probe((n % 200) + dx, n / 200 + dy)))).size > 1;
  const differing = Array.from(onGpu.data.keys()).filter((at) => Math.abs(onGpu.data[at] - onCpu.data[at]) > 8);
  expect(differing.filter((at) => !isOnEdge(at >> 2)).length).toBeLessThan(0.001 * onGpu.data.length);
});

test('an SVG leaves the picture as it was, and has the legend as text', async () => {
  view.set({ ...PLAIN, spline: ramp, legend: true, label: 'Ωμέγα', camera: 'fit' });
  const before = await view.read();
  expect(await view.toSvg()).toMatch(/<image .*base64,iVBOR.*>Ωμέγα<\/text>/s);
  expect(await view.read()).toEqual(before);
  expect([...(await view.toPng()).subarray(1, 4)]).toEqual([80, 78, 71]);
});
