import { decode } from 'fast-png';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { createMesh, errorMap, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { errorMapToPng, sweep, sweepToCsv, sweepToSvg, sweepToTable } from '../../src/sweep/index.ts';

/** The order of convergence, and the degrees of freedom at each vertex, edge and triangle. */
const THEORY = {
  linear: [2, 1, 0, 0],
  'powell-sabin': [3, 3, 0, 0],
  'powell-sabin-12': [3, 3, 1, 0],
  'clough-tocher': [4, 3, 1, 0],
  zhan: [4, 3, 1, 0],
  'goodman-said': [4, 3, 1, 0],
  lagrange: [4, 1, 2, 1],
  argyris: [6, 6, 1, 0],
  wang: [6, 6, 3, 0],
};
const FINE = { mesh: rectangleMesh(48), levels: 2 };
const QUICK = { methods: ['linear'], levels: 2, width: 20 };
const lastRow = async (options) => (await sweep(options)).rows.at(-1);

test.each(Object.entries(THEORY))('%s converges at its order', async (method, [order, ...dofs]) => {
  const row = await lastRow({ ...FINE, methods: [method] });
  for (const observed of [row.maxOrder, row.meanOrder, row.rmsOrder])
    expect(Math.abs(observed - order)).toBeLessThan(0.2);
  expect(row.dofs).toBe(dofs[0] * 97 ** 2 + dofs[1] * (3 * 96 ** 2 + 2 * 96) + dofs[2] * 2 * 96 ** 2);
  expect(row.h).toBeCloseTo(Math.SQRT2 / 96, 14);
});

test.each([
  [{ quantity: 'gradient', methods: ['clough-tocher'] }, 3],
  [{ derivatives: 'vertices', methods: ['clough-tocher'] }, 3],
  [{ derivatives: 'vertices', methods: ['argyris'] }, 5],
  [{ methods: ['lagrange'], degree: 4 }, 5],
])('with %j the order is %i', async (options, order) => {
  expect(Math.abs((await lastRow({ ...FINE, width: 278, ...options })).rmsOrder - order)).toBeLessThan(0.2);
});

test('estimated derivatives need only values, on a mesh of any shape', async () => {
  const mesh = createMesh([0, 0, 2, 0, 2, 1, 1, 1, 9, 9, 0, 2], [0, 1, 3, 1, 2, 3, 0, 3, 5]);
  const functions = [(x, y) => Math.sin(x + y), (x, y) => Math.cos(x * y)];
  const { rows, bounds } = await sweep({ mesh, functions, derivatives: 'estimated', levels: 5, width: 100 });
  expect(bounds).toEqual([0, 0, 2, 2]);
  expect(new Set(rows.map((row) => row.function))).toEqual(new Set(['callback #1', 'callback #2']));
  expect(rows).toHaveLength(2 * 8 * 5);
  const cubic = rows.findLast(({ method }) => method === 'clough-tocher');
  expect([cubic.triangles, cubic.dofs]).toEqual([768, 425]);
  expect(cubic.rmsOrder).toBeGreaterThan(2.7);
});

test('rounding has no order, and a grid that is too coarse is pointed out', async () => {
  const result = await sweep({ functions: ['x^3 - y^2'], methods: ['clough-tocher'], levels: 4, width: 24 });
  expect(result.rows.flatMap((row) => [row.maxOrder, row.meanOrder, row.rmsOrder])).toEqual(Array(12).fill(null));
  expect(result.notices.map(({ code }) => code)).toEqual(['below-resolution', 'coarse-grid']);
  expect(sweepToSvg(result)).toContain('>exact<');
});

test('progress rises to 1, and a timer can cancel', async () => {
  const fractions = [];
  await sweep({ ...QUICK, onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual([0, 0.5, 0.5, 1]);
  await expect(sweep({ width: 100_000, signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ code: 'cancelled' });
});

test.each([
  [{ levels: 0 }, 'levels must be'],
  [{ levels: 12 }, 'Set levels lower'],
  [{ methods: [] }, 'one or more'],
  [{ methods: ['lagrange'], derivatives: 'estimated' }, "not 'lagrange'"],
  [{ method: 'wang' }, "not 'method'"],
  [{ functions: ['franke', 'x +'] }, '^'],
  [{ functions: ['1 / x'] }, 'infinite at (0, 0'],
  [{ gpu: true }, 'createGpu'],
  [{ bounds: [5, 5, 6, 6] }, 'No node lies in the domain'],
])('%j is refused', async (options, words) => {
  await expect(sweep({ ...QUICK, ...options })).rejects.toThrow(words);
});

test('the table, the CSV and the plot show the rows, and keep formulas as text', async () => {
  const formula = '-x^2 * (y < 2 && max(x, y) > -1)';
  const result = await sweep({ ...QUICK, functions: [formula], levels: 3, width: 17 });
  expect(sweepToTable(result)).toMatch(/^linear +2 +32 +25 +1\.56e-2 +2\.00 /m);

  const { data } = Papa.parse(sweepToCsv(result), { header: true, dynamicTyping: true, skipEmptyLines: true });
  expect(data.map((row) => [row.function, row.max, row.maxOrder])).toEqual([
    [`'${formula}`, 1 / 16, null],
    [`'${formula}`, 1 / 64, 2],
    [`'${formula}`, 1 / 256, 2],
  ]);

  const svg = sweepToSvg(result);
  expect(svg).toContain('y &#60; 2 &#38;&#38; max');
  const [x0, y0, x1, y1, x2, y2] = svg
    .match(/points="(.*?)"/)[1]
    .split(' ')
    .map(Number);
  expect(x1 < x0 && y1 > y0).toBe(true);
  expect(Math.hypot(x0 + x2 - 2 * x1, y0 + y2 - 2 * y1)).toBeLessThan(0.3);
});

test('a map is red where the spline is too high, and blue where it is too low', () => {
  const zero = interpolateFunction(rectangleMesh(1), '0');
  const { data, width } = decode(errorMapToPng(errorMap(zero, 'x - 0.5', { width: 200, height: 200 })));
  const redness = (x) => data[4 * (120 * width + x)] - data[4 * (120 * width + x) + 2];
  expect(redness(30)).toBeGreaterThan(50);
  expect(redness(190)).toBeLessThan(-50);
});
