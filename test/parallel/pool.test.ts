import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { builtModule, linkPackage, runNode } from '../support/built.ts';
import { temporaryFolder } from '../support/paths.ts';
import { clusteredPoints, franke, gridPoints, moved, randomPoints, randomValues, valuesAt } from '../support/points.ts';

const { approximate, interpolate, packSpline, triangulate, TrisplineError, unpackSpline } = builtModule('index');
const { readSpline, writeGrid, writeSpline } = builtModule('io/index');
const { createPool } = builtModule('parallel/index');

// Enough points, nodes and queries for every pass to be cut into runs.
const COUNT = 9000;
const xy = randomPoints(COUNT);
const smooth = valuesAt(xy, franke);
const rough = randomValues(COUNT);
const queries = moved(randomPoints(33_000, 5), -0.05, -0.05, 1.1);
const SHAPE = { width: 230, height: 220, bounds: [-0.05, -0.05, 1.05, 1.05] };

const bytesOf = (list) => Buffer.from(list.buffer, list.byteOffset, list.byteLength);

function expectSameBits(actual, expected) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [name, member] of Object.entries(expected)) {
    if (ArrayBuffer.isView(member)) expect(bytesOf(actual[name]).equals(bytesOf(member)), name).toBe(true);
    else expect(actual[name]).toEqual(member);
  }
}

async function expectSameSurface(pool, pooled, plain, shape = SHAPE) {
  expect(pooled.notices).toEqual(plain.notices);
  const grid = plain.grid(shape);
  expect(grid.values.some(Number.isFinite)).toBe(true);
  expectSameBits(await pool.grid(pooled, shape), grid);
  expectSameBits(pooled.grid(shape), grid);
  expectSameBits(await pool.sample(pooled, queries, { gradients: true }), plain.sample(queries, { gradients: true }));
}

describe.each([1, 3])('a pool of %i', (threads) => {
  let pool: unknown;
  beforeAll(async () => {
    pool = await createPool({ threads });
  });
  afterAll(() => pool.destroy());

  const gaps = smooth.map((value, p) => (p % 97 === 0 ? NaN : value));
  const cases = [
    ['smooth values', xy, smooth, {}],
    ['rough values, in a range', xy, rough, { range: [0, 1], outside: 'nearest' }],
    ['clusters', clusteredPoints(COUNT), rough, { method: 'powell-sabin' }],
    ['a regular grid', gridPoints(100, 90), rough, { derivatives: 'quadratic' }],
    ['a quintic', xy, smooth, { method: 'argyris' }],
    ['masked gaps', xy, gaps, { missing: 'mask' }],
    ['given gradients', xy, { values: smooth, gradients: randomPoints(COUNT, 3) }, {}],
  ];
  // One worker runs the same code, but for how arrays reach it.
  test.each(threads > 1 ? cases : [cases[0], cases[5]])(
    'gives the bits of one thread: %s',
    async (_, points, data, options) => {
      await expectSameSurface(pool, await pool.interpolate(points, data, options), interpolate(points, data, options));
    },
  );

  test('takes a shaped mesh, keeps it, and fits it again', async () => {
    const options = { holes: [0.4, 0.4, 0.6, 0.4, 0.5, 0.6], breaklines: [0.1, 0.2, 0.9, 0.3], rescale: true };
    const [mesh, plainMesh] = [await pool.triangulate(xy, options), triangulate(xy, options)];
    expectSameBits({ triangles: mesh.triangles }, { triangles: plainMesh.triangles });
    for (const values of [smooth, rough]) {
      const pooled = await pool.interpolate(mesh, values);
      expect(pooled.mesh).toBe(mesh);
      await expectSameSurface(pool, pooled, interpolate(plainMesh, values));
    }
    const gapped = await pool.interpolate(mesh, gaps, { missing: 'drop' });
    expectSameBits(gapped.withValues(rough).grid(SHAPE), interpolate(plainMesh, rough).grid(SHAPE));
  });

  test('evaluates any spline, again and again, in bands and in the other convention of longitude', async () => {
    const few = xy.subarray(0, 400);
    const inDegrees = interpolate(triangulate(moved(few, 200, 0), { geographic: true }), smooth.subarray(0, 200));
    const shifted = { ...SHAPE, bounds: [-160, 0, -159, 1] };
    expectSameBits(await pool.grid(inDegrees, shifted), inDegrees.grid(shifted));
    const plain = interpolate(xy, smooth);
    for (const spline of [plain, await readSpline(writeSpline(plain)), approximate(few, rough.subarray(0, 200))]) {
      // The third use tabulates the coefficients.
      for (const options of [{}, { rows: [20, 200], hessians: true }, {}, { width: 1, height: 1 }])
        expectSameBits(await pool.grid(spline, { ...SHAPE, ...options }), spline.grid({ ...SHAPE, ...options }));
    }
    expect(await pool.sample(plain, [])).toHaveLength(0);
  });

  test('gives results that the rest of the library takes', async () => {
    const [pooled, plain] = [await pool.interpolate(xy, smooth), interpolate(xy, smooth)];
    expect(bytesOf(writeSpline(pooled)).equals(bytesOf(writeSpline(plain)))).toBe(true);
    expect(unpackSpline(structuredClone(packSpline(pooled))).value(0.3, 0.4)).toBe(plain.value(0.3, 0.4));
    const grid = await pool.grid(pooled, SHAPE);
    for (const format of ['tif', 'npy'])
      expect(bytesOf(writeGrid(grid, format)).equals(bytesOf(writeGrid(plain.grid(SHAPE), format)))).toBe(true);
  });

  test('reads its arguments at the call, and leaves them whole', async () => {
    const [points, values] = [xy.slice(), smooth.slice()];
    const pending = pool.interpolate(points, values);
    points.fill(0);
    values.fill(0);
    expect((await pending).value(0.3, 0.4)).toBe(interpolate(xy, smooth).value(0.3, 0.4));
    expect(points).toHaveLength(2 * COUNT);
  });

  test('refuses what the plain calls refuse, in their words, and goes on', async () => {
    const triangle = [0, 0, 1, 0, 0, 1];
    for (const args of [
      [
        [0, 0, 1, 1, 2, 2],
        [1, 2, 3],
      ],
      [triangle, [1, null, 3]],
      [triangle, [1, 2]],
      [
        [0, 0, 1, 0, '0', 1],
        [1, 2, 3],
      ],
      [triangle, [1, 2, 3], { maxEdge: 1 }],
    ]) {
      const expected = await (async () => interpolate(...args))().catch((error) => error);
      const error = await pool.interpolate(...args).catch((error) => error);
      expect(error).toBeInstanceOf(TrisplineError);
      expect({ ...error, message: error.message }).toEqual({ ...expected, message: expected.message });
    }
    await expect(pool.grid({}, SHAPE)).rejects.toMatchObject({ code: 'invalid-argument' });
    expect((await pool.interpolate(triangle, [1, 2, 3])).value(0, 1)).toBeCloseTo(3, 12);
  });
});

test.each([0, 1.5, '2'])('threads: %j is refused', async (threads) => {
  await expect(createPool({ threads })).rejects.toMatchObject({ code: 'invalid-argument' });
});

const HUGE = { width: 6000, height: 6000, hessians: false, gradients: false };

test.each([
  ['the leader', 0],
  ['a helper', 1],
])('if %s dies in a grid, that call and all later ones fail', async (_, victim) => {
  const workers = [];
  const keep = (worker) => workers.push(worker);
  process.on('worker', keep);
  onTestFinished(() => process.off('worker', keep));
  const pool = await createPool({ threads: 2 });
  const spline = await pool.interpolate(xy, smooth, { method: 'wang' });
  const grid = pool.grid(spline, HUGE);
  setTimeout(() => workers[victim].terminate(), 50);
  await expect(grid).rejects.toMatchObject({ code: 'worker-failed' });
  await expect(pool.sample(spline, [0.5, 0.5])).rejects.toMatchObject({ code: 'worker-failed' });
  expect(spline.value(0.5, 0.5)).toBeCloseTo(franke(0.5, 0.5), 4);
});

test('destroy rejects the calls under way, and may be repeated', async () => {
  const pool = await createPool({ threads: 2 });
  const grid = pool.grid(interpolate(xy, smooth), HUGE);
  pool.destroy();
  pool.destroy();
  await expect(grid).rejects.toMatchObject({ code: 'destroyed' });
  await expect(pool.interpolate(xy, smooth)).rejects.toMatchObject({ code: 'destroyed' });
});

test('shared memory does not pile up, and an idle pool lets the process end', () => {
  const cwd = temporaryFolder();
  linkPackage(cwd);
  // The grids take 1,280 MB in all.
  const program = `import { createPool } from 'trispline/parallel';
    const pool = await createPool({ threads: 2 });
    const spline = await pool.interpolate([0, 0, 1, 0, 0, 1], [1, 2, 3]);
    for (let n = 0; n < 40; n++) await pool.grid(spline, { width: 2000, height: 2000, bounds: [0, 0, 99, 99] });
    console.log(process.resourceUsage().maxRSS / 1000);`;
  const { stdout, stderr, status } = runNode(['--input-type=module', '--eval', program], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(Number(stdout)).toBeLessThan(500);
});
