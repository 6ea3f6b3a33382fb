// A picture's contours against those that `contours` traces.
import { describe, expect, onTestFinished, test } from 'vitest';
import { distanceToVector } from '../../src/core/numbers.ts';
import { createGpu } from '../../src/gpu/index.ts';
import { contours, interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { createView } from '../../src/view/index.ts';
import { useGpu, withLimits } from '../support/gpu.ts';
import { valuesAt } from '../support/points.ts';

const gpu = useGpu();
const SIZE = { width: 120, height: 120 };
/** Every value takes the white end of the scale. */
const WHITE = { colours: 'grey', colourRange: [-1e9 - 1, -1e9], background: '#ffffff', lighting: false, legend: false };

const mesh = rectangleMesh(40);
const formula = (text) => interpolateFunction(mesh, text);
const sampled = (f, options) => interpolate(mesh, valuesAt(mesh.xy, f), options);

/** Casts of temperature, which levels off at 4 with ripples of a few ten-millionths. */
function section() {
  let k = 4;
  const random = () => {
    k = (k * 16807) % 2147483647;
    return k / 2147483647;
  };
  const xy = [];
  for (let cast = 0; cast < 12; cast++) {
    const x = 25 * cast + 10 * random();
    for (let depth = 1 + random(); depth < 300 + 1700 * Math.min(1, cast / 6); depth += 2) xy.push(x, -depth);
  }
  const temperatures = valuesAt(xy, (x, y) => 4 + 16 / (1 + Math.exp((-y - 80 - x / 10) / 15)));
  return interpolate(triangulate(xy, { rescale: true }), temperatures);
}

/** Of the inked pixels, how many are far from every line; and of the lines' vertices, the share that has ink near. */
async function compare(draw, spline, interval, more = {}) {
  const settings = { spline, contours: interval, ...WHITE, ...more };
  const view = await createView(SIZE, { gpu: gpu(), ...settings });
  onTestFinished(() => view.destroy());
  const { data } = draw === 'CPU' ? drawOnCpu(SIZE, settings).picture : await view.read();
  const inked = Array.from({ length: data.length / 4 }, (_, n) => n)
    .filter((n) => data[4 * n] < 253)
    .map((n) => [(n % SIZE.width) + 0.5, Math.floor(n / SIZE.width) + 0.5]);
  const lines = contours(spline, { interval }).lines.map(({ xy }) =>
    Array.from({ length: xy.length / 2 }, (_, n) => view.toScreen(xy[2 * n], xy[2 * n + 1])),
  );
  const segments = lines.flatMap((line) => line.slice(1).map(([x, y], n) => [x, y, line[n][0] - x, line[n][1] - y]));
  const isFalse = ([left, top]) => segments.every(([x, y, dx, dy]) => distanceToVector(left - x, top - y, dx, dy) > 2);
  const isDrawn = ([x, y]) => inked.some(([left, top]) => Math.abs(left - x) < 1.5 && Math.abs(top - y) < 1.5);
  return { stray: inked.filter(isFalse).length, drawn: lines.flat().filter(isDrawn).length / lines.flat().length };
}

describe.each(['GPU', 'CPU'])('the %s', (draw) => {
  test.each([
    ['a ridge just below a level', () => formula('0.9999 - 3 * (x - 0.3 * y - 0.35)^2'), 0.5],
    ['a valley just above one', () => formula('1000.3 + 1e-7 + (x - 0.503)^2'), 0.1],
    ['a summit just below one', () => formula('0.9999 - 3 * (x - 0.503)^2 - 3 * (y - 0.503)^2'), 0.5],
    ['a slope that dies away above one', () => sampled((x) => 4 + 1e-9 + Math.exp(-200 * x), { method: 'linear' }), 1],
    ['a flat summit on one', () => sampled((x, y) => Math.min(0.3, Math.sin(3 * x) * y), { range: [-1, 0.3] }), 0.1],
    ['a lake just above one', () => sampled((x) => Math.max(0.3 + 1e-9, x), { method: 'linear' }), 0.3],
    ['ripples too faint to trace', section, 1, { camera: { x: 45, y: -400, span: 40 } }],
  ])('draws no false line on %s', async (_, spline, interval, more) => {
    expect((await compare(draw, spline(), interval, more)).stray).toBe(0);
  });

  test.each([
    ['hills', () => formula('franke'), 0.2],
    ['a ridge just above a level', () => formula('1.0001 - (x - 0.3 * y - 0.35)^2'), 0.5],
    ['the shore of a lake on a level', () => sampled((x, y) => Math.max(0.3, x + 0.2 * y), { range: [0.3, 2] }), 0.1],
  ])('draws the lines of %s', async (_, spline, interval) => {
    const { stray, drawn } = await compare(draw, spline(), interval);
    expect(stray).toBe(0);
    expect(drawn).toBeGreaterThan(0.95);
  });
});

test.each([
  ['in 3D', async () => ({ mode: '3d', camera: { pitch: 30 } })],
  [
    'in several buffers',
    async () => ({
      gpu: await createGpu({ device: withLimits(gpu().device, { maxStorageBufferBindingSize: 60_000 }) }),
    }),
  ],
])('lines are true %s', async (_, settings) => {
  const { stray, drawn } = await compare('GPU', formula('0.9999 - (x - 0.3 * y - 0.35)^2'), 0.25, await settings());
  expect(stray).toBe(0);
  expect(drawn).toBeGreaterThan(0.9);
});
