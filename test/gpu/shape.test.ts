import { expect, test } from 'vitest';
import { interpolate, triangulate } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { useGpu } from '../support/gpu.ts';
import {
  franke,
  gridPoints,
  moved,
  randomPoints,
  randomValues,
  rangeOf,
  rotated,
  valuesAt,
} from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

const gpu = useGpu();
const XY = randomPoints(300);
const VALUES = valuesAt(XY, franke);
const SHAPE = {
  boundary: [0.1, -0.1, 1.1, 0.1, 0.9, 0.9, 0.5, 0.6, 0.1, 0.9],
  holes: [0.2, 0.2, 0.4, 0.25, 0.3, 0.4],
  breaklines: [
    [0, 0.5, 0.6, 0.3, 0.8, 0.7],
    [0.5, 0, 0.52, 1],
    [0.5, 0, 0.52, 1],
  ],
};

test.each([
  ['a boundary, a hole, and breaklines that cross and repeat', XY, VALUES, SHAPE],
  ['the extension of that', XY, VALUES, { ...SHAPE, outside: 'nearest', method: 'powell-sabin' }],
  ['axes in different units', valuesAt(XY, (x, y) => [1000 * x, y]), VALUES, { rescale: true, outside: 'nearest' }],
  ['masked values', XY, VALUES.with(3, Number.NaN).with(50, Infinity), { missing: 'mask', maxEdge: 0.2 }],
  ['dropped values', XY, VALUES.with(3, Number.NaN).with(50, Infinity), { missing: 'drop' }],
])('the GPU agrees with the CPU on %s', async (_, xy, values, options) => {
  const spline = fitShaped(xy, values, options);
  const surface = gpu().upload(spline);
  const bounds = spline.mesh.bounds.map((side, k) => (k < 2 ? side - 0.213 : side * 1.317));
  const size = { width: 151, height: 103, bounds, gradients: true };
  const queries = [...gridPoints(31, 29, bounds), Number.NaN, 0];
  for (const [actual, expected] of [
    [await surface.grid(size), spline.grid(size)],
    [await surface.sample(queries, { gradients: true }), spline.sample(queries, { gradients: true })],
  ]) {
    expect(disagreement(actual.values, expected.values)).toBeLessThan(1e-5);
    expect(disagreement(actual.gradients, expected.gradients)).toBeLessThan(1e-4);
  }
  surface.destroy();
});

test.each([
  ['clough-tocher', 0, Infinity],
  ['powell-sabin', 0, 1],
  ['clough-tocher', 0.7, 1.1],
  ['linear', -1.1, -0.7],
])('f32 does not take %s out of [%d, %d]', async (method, min, max) => {
  const values = randomValues(300).map((r) => Math.min(Math.max(min + 4 * r - 2, min), max));
  const surface = gpu().upload(interpolate(XY, values, { method, range: [min, max] }));
  const size = { width: 300, height: 300 };
  const grids = [await surface.grid(size), await surface.grid({ ...size, gradients: true })];
  for (const results of [...grids.map((grid) => grid.values), await surface.sample(XY)]) {
    const [low, high] = rangeOf(results);
    expect([low >= min, low < min + 1e-6, high <= max]).toEqual([true, true, true]);
  }
  surface.destroy();
});

test('an update may turn the extension on and off', async () => {
  const plain = interpolate(XY, VALUES);
  const surface = gpu().upload(plain);
  const size = { width: 20, height: 20 };
  for (const spline of [plain, interpolate(plain.mesh, VALUES, { outside: 'nearest' }), plain]) {
    surface.update(spline);
    expect(disagreement((await surface.grid(size)).values, spline.grid(size).values)).toBeLessThan(1e-5);
  }
  surface.destroy();
});

test.each([
  [0, 0],
  [500_000, 6_500_000],
])('queries along the edges of a thin triangle at (%d, %d) are inside', async (dx, dy) => {
  const xy = moved(rotated([0, 0, 3, 0, 1.2, 0.008], 40), dx, dy);
  const surface = gpu().upload(interpolate(xy, [0, 1, 2], { method: 'linear' }));
  const shares = randomValues(100);
  for (const [p, q] of [
    [0, 1],
    [1, 2],
    [2, 0],
  ]) {
    const queries = [...shares].flatMap((t) => [0, 1].map((k) => xy[2 * p + k] + t * (xy[2 * q + k] - xy[2 * p + k])));
    expect(
      disagreement(
        await surface.sample(queries),
        shares.map((t) => p + t * (q - p)),
      ),
    ).toBeLessThan(1e-5);
  }
  surface.destroy();
});

test('nodes on breaklines and on a boundary have values, and the same ones through a smaller window', async () => {
  const xy = gridPoints(11, 11, [0, 0, 10, 10]);
  const shape = { boundary: [1, 1, 9, 1, 9, 9, 1, 9], breaklines: [0, 0, 10, 10] };
  const surface = gpu().upload(
    fitShaped(
      xy,
      valuesAt(xy, (x, y) => Math.abs(x - y)),
      shape,
    ),
  );
  for (const bounds of [
    [1, 1, 9, 9],
    [1, 1, 3, 3],
  ]) {
    const { values } = await surface.grid({ width: 33, height: 33, bounds });
    expect(
      disagreement(
        values,
        valuesAt(gridPoints(33, 33, bounds), (x, y) => Math.abs(x - y)),
      ),
    ).toBeLessThan(1e-5);
  }
  surface.destroy();
});

test('a geographic surface takes longitudes in either convention', async () => {
  const mesh = triangulate([179, 60, -179, 60, -179, 61, 179, 61], { geographic: true });
  const surface = gpu().upload(interpolate(mesh, [0, 2, 2, 0]));
  const values = await surface.sample([-179.5, 60.5, 180.5, 60.5]);
  surface.destroy();
  expect([...values]).toEqual([expect.closeTo(1.5, 5), expect.closeTo(1.5, 5)]);
});
