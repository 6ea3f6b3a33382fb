import { describe, expect, test } from 'vitest';
import { METHODS } from '../../src/elements/methods.ts';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { sweep } from '../../src/sweep/index.ts';
import { expectTrueMap, windowOnDip } from '../support/error-maps.ts';
import { trackBuffers, useGpu } from '../support/gpu.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { franke, randomPoints, valuesAt } from '../support/points.ts';

const gpu = useGpu();
const splineOf = (f, cells, method) => interpolateFunction(rectangleMesh(cells), f, { method });
const square = (side) => ({ width: side, height: side });
const fittedShare = ({ fitted, inside }) => fitted / inside;
const codesOf = ({ notices }) => notices.map(({ code }) => code);

test.each(METHODS)('the kernels follow the error of %s, and of its gradient', async (method) => {
  for (const quantity of ['value', 'gradient']) {
    // Many of these nodes lie on edges, across which a gradient may jump.
    const map = await expectTrueMap(gpu(), splineOf('franke', 2, method), 'franke', { ...square(257), quantity });
    expect(fittedShare(map)).toBeGreaterThan(0.3);
  }
});

test('Argyris at 256 cells shows its pattern of about 1e-11, drawn by the kernels', async () => {
  const bounds = [0.4375, 0.75, 0.46875, 0.78125];
  const spline = interpolateFunction(rectangleMesh(8, 8, bounds), 'franke', { method: 'argyris' });
  const map = await expectTrueMap(gpu(), spline, 'franke', square(200));
  expect(Math.log10(map.max)).toBeCloseTo(-11, 0);
  expect(fittedShare(map)).toBeGreaterThan(0.95);
});

test.each([1e-13, 1e-30, 1e30])('errors scaled by %d, and their squares, survive f32', async (scale) => {
  const f = `${scale} * sin(5 * x * y)`;
  expect(fittedShare(await expectTrueMap(gpu(), splineOf(f, 3), f, square(200)))).toBeGreaterThan(0.9);
});

test('errors past the range of f32 have figures, but no map', async () => {
  const surface = gpu().upload(splineOf('0', 1));
  expect((await surface.errorMap('1e100 * x', { ...square(100), values: false })).max / 1e100).toBeCloseTo(1, 5);
  await expect(surface.errorMap('1e100 * x', square(100))).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test.each(HARD_SURFACES)('on %s, the same nodes are inside', async (_, make) => {
  const spline = make();
  const [xmin, ymin, xmax] = spline.mesh.bounds;
  const f = `sin((x - ${xmin}) / ${xmax - xmin}) + (y > ${ymin})`;
  await expectTrueMap(gpu(), spline, f, { width: 151, height: 101 });
});

test.each([
  { width: 1300, height: 1650 },
  { width: 1, height: 5000, bounds: [0.3, 0, 0.4, 1] },
  { width: 70_000, height: 2, bounds: [-0.5, 0.3, 1.5, 0.7] },
  { ...square(150), bounds: windowOnDip(4, 0.001) },
])('a grid of %j has no seam', async (grid) => {
  await expectTrueMap(gpu(), splineOf('x^3 * y^2', 4), 'x^3 * y^2', grid);
});

describe('on triangles of a few dozen nodes, which share fits of the formula', () => {
  const xy = randomPoints(6000);
  const grid = { width: 730, height: 721 };
  const wave = 'sin(3 * x) * cos(2 * y)';
  const heights = valuesAt(xy, (x, y) => Math.sin(3 * x) * Math.cos(2 * y));

  function creased() {
    const twins = xy.slice(0, 600).map((at, n) => at + 2e-4 * Math.sin(n));
    const points = [...xy, ...twins].map((at, n) => (n % 2 ? 2 * at : at));
    const mesh = triangulate(points, { rescale: true, breaklines: [[0.2, 0.4, 0.8, 1.4]] });
    return interpolate(
      mesh,
      valuesAt(points, (x, y) => Math.sin(3 * x) * Math.cos(y) + 1e-4 * Math.sin(1e4 * x)),
    );
  }

  test.each([
    ['scattered points', () => interpolate(xy, heights), wave],
    ['needles, a breakline and rescaled axes', creased, 'sin(3 * x) * cos(y)'],
    ['a range', () => interpolate(xy, heights, { range: [-1, 1] }), wave],
    ['a kink, and nodes on edges', () => splineOf('abs(x - 0.3) + y^2', 81, 'linear'), 'abs(x - 0.3) + y^2'],
    ['a large offset', () => splineOf(`1e4 + ${wave}`, 60, 'powell-sabin'), `1e4 + ${wave}`],
  ])('the map is true for %s, and mostly from the kernels', async (_, make, f) => {
    const map = await expectTrueMap(gpu(), make(), f, grid);
    expect(fittedShare(map)).toBeGreaterThan(0.85);
    expect(map.resolution).toBeLessThan(1e-3 * map.max);
  });
});

describe('what a polynomial cannot follow', () => {
  const distance = (x, y) => Math.hypot(x - 0.31, y - 0.42);

  test.each([
    'abs(x - 0.3)',
    'x < 0.25 ? 0 : 1',
    'jump',
    'sqrt(1 - x)',
    'x * y + exp(-1e6 * ((x - 0.31)^2 + (y - 0.42)^2))',
    'x * y + (hypot(x - 0.31, y - 0.42) < 1e-6)',
  ])('%s gives a true map, mostly from the kernels', async (f) => {
    const map = await expectTrueMap(gpu(), splineOf(f, 2, 'linear'), f, square(401));
    expect(fittedShare(map)).toBeGreaterThan(0.75);
    expect(map.notices).toEqual([]);
  });

  test.each([
    (x) => Math.abs(x - 0.3),
    (x, y) => Number(distance(x, y) < 0.2),
    (x, y) => Math.exp(-2e5 * distance(x, y) ** 2),
    (x, y) => Number(Math.abs(x - 0.37 * y - 0.2) < 3e-4),
  ])('the callback %s is found to be rough, and computed node by node', async (f) => {
    const map = await expectTrueMap(gpu(), splineOf(f, 2, 'linear'), f, square(401));
    expect([map.fitted, map.notices]).toEqual([0, []]);
  });

  test('a smooth callback is fitted, with word of how finely it was sampled', async () => {
    const map = await expectTrueMap(gpu(), splineOf('franke', 4), franke, square(401));
    expect(fittedShare(map)).toBeGreaterThan(0.5);
    expect(map.notices).toMatchObject([
      { code: 'sampled-callback', message: expect.stringContaining('3 nodes apart') },
    ]);
  });

  test.each([
    ['sqrt(hypot(x - 0.31, y - 0.42) - 1e-6)', 'not-finite', 'undefined at (0.31, 0.42)'],
    [(x, y) => Math.log(distance(x, y) - 0.1), 'not-finite', 'undefined at (0.'],
    ['x +* y', 'invalid-formula', '^'],
  ])('%s is refused with its place', async (f, code, words) => {
    const failure = gpu().upload(splineOf('x', 2)).errorMap(f, square(401));
    await expect(failure).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

test('an element that is exact says that its map shows rounding', async () => {
  const map = await gpu()
    .upload(splineOf('x^3 * y^2', 4, 'argyris'))
    .errorMap('x^3 * y^2', square(300));
  expect(codesOf(map)).toEqual(['below-resolution']);
  expect(map.resolution).toBeLessThan(1e-13);
});

test.each(['value', 'gradient'])('the %s is compared with another spline, and with a grid', async (quantity) => {
  const [argyris, wang] = [splineOf('franke', 32, 'argyris'), splineOf('franke', 32, 'wang')];
  await expectTrueMap(gpu(), argyris, wang, { ...square(90), quantity });
  const grid = wang.grid({ ...square(90), bounds: [-0.1, 0, 1, 1], gradients: true });
  grid.values[50] = grid.gradients[100] = NaN;
  expect(codesOf(await expectTrueMap(gpu(), argyris, grid, { quantity }))).toEqual(['no-reference']);
});

test('sums stay accurate over 17 million nodes, in buffers of a few megabytes', async () => {
  const own = await createGpu();
  const live = trackBuffers(own.device);
  const surface = own.upload(splineOf('x^2', 1, 'linear'));
  const figures = await surface.errorMap('x^2', { width: 4101, height: 4101, values: false });
  // The sums of x (1 - x) and of its square over n even steps.
  const n = 4100;
  expect(figures.mean / ((n - 1) / (6 * n))).toBeCloseTo(1, 5);
  expect(figures.rms / Math.sqrt((n ** 4 - 1) / (30 * n ** 3 * (n + 1)))).toBeCloseTo(1, 5);
  expect([figures.inside, figures.values]).toEqual([4101 ** 2, undefined]);
  expect([...live].reduce((bytes, { size }) => bytes + size, 0)).toBeLessThan(2 ** 24);
  surface.destroy();
  expect(live.size).toBe(0);
  own.destroy();
});

test('calls may overlap, be cancelled or outlive the surface, and each gets its own answer', async () => {
  const surface = gpu().upload(splineOf('0', 1));
  const large = { width: 2100, height: 1100, values: false };
  const calls = [surface.errorMap('1', large), surface.errorMap('2', square(50))];
  const cancelled = surface.errorMap('3', { ...large, signal: AbortSignal.abort() }).catch(({ code }) => code);
  surface.update(splineOf('10', 1));
  const maps = await Promise.all([...calls, surface.errorMap('4', square(50))]);
  expect([...maps.map(({ mean }) => Number(mean.toFixed(4))), await cancelled]).toEqual([1, 2, 6, 'cancelled']);

  const unfinished = surface.errorMap('1', large);
  surface.destroy();
  await expect(unfinished).rejects.toMatchObject({ code: 'destroyed' });
});

test('a sweep on the GPU gives the figures of one on the CPU', async () => {
  const options = { methods: ['wang'], levels: 3, width: 300 };
  const [ours, expected] = [await sweep({ ...options, gpu: gpu() }), await sweep(options)];
  for (const [k, row] of ours.rows.entries()) expect(row.rms / expected.rows[k].rms).toBeCloseTo(1, 4);
  expect(ours.rows[0].resolution).toBeGreaterThan(1e6 * expected.rows[0].resolution);
});
