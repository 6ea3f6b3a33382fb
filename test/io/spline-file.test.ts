import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import CRC32 from 'crc-32';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { createMesh, interpolate, interpolateFunction, rectangleMesh, TrisplineError } from '../../src/index.ts';
import { readData, readSpline, writeSpline } from '../../src/io/index.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { franke, haltonPoints, moved, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

const xy = Float64Array.of(...haltonPoints(40), 0.5, 1 / 3);
const values = valuesAt(xy, franke);
const gappy = values.with(7, NaN);
const queries = moved(randomPoints(300), -0.1, -0.1, 1.2);
const awkward = awkwardMesh();

const SHAPED = {
  boundary: [0, 0, 1, 0, 1, 1, 0, 1],
  holes: [0.4, 0.4, 0.5, 0.4, 0.5, 0.5],
  breaklines: [0.1, 0.7, 0.9, 0.8],
  method: 'powell-sabin',
};

const CASES = [
  ...DATA_METHODS.map((method) => [method, () => interpolate(xy, values, { method })]),
  ['a range and an extension', () => interpolate(xy, values, { range: [0, Infinity], outside: 'nearest' })],
  ['dropped points', () => interpolate(xy, gappy, { missing: 'drop', duplicates: 'last', derivatives: 'quadratic' })],
  ['masked points', () => fitShaped(xy, gappy, { missing: 'mask', maxEdge: 0.4 })],
  ['outlines and breaklines', () => fitShaped(xy, values, SHAPED)],
  [
    'rescaled axes',
    () =>
      fitShaped(
        xy.map((c, i) => (i % 2 ? c / 4 : c)),
        values,
        { ...SHAPED, rescale: true },
      ),
  ],
  ["the user's mesh", () => interpolate(createMesh(moved(awkward.xy, 0, 0, 0.2), awkward.triangles), randomValues(45))],
];

const everything = (spline) => ({
  ...spline.sample(queries, { hessians: true }),
  grid: spline.grid({ width: 17, height: 13 }),
  method: spline.method,
  notices: spline.notices,
  mesh: [spline.mesh.xy, spline.mesh.triangles, spline.mesh.neighbours, spline.mesh.bounds],
});

test.each(CASES)('%s: the file opens bit for bit, and takes new values as before', async (name, build) => {
  const spline = build();
  const bytes = writeSpline(spline);
  const opened = await readSpline(bytes);
  expect(everything(opened)).toEqual(everything(spline));
  expect(Buffer.compare(writeSpline(opened), bytes)).toBe(0);
  for (const seed of [5, 6]) {
    const fresh = randomValues(name === "the user's mesh" ? 45 : values.length, seed);
    expect(everything(opened.withValues(fresh))).toEqual(everything(spline.withValues(fresh)));
  }
});

test('a spline of a function opens, also one of many blocks that comes gzipped', async () => {
  for (const spline of [
    interpolateFunction(xy, 'franke', { method: 'lagrange', degree: 10 }),
    interpolateFunction(rectangleMesh(70), 'franke', { method: 'linear' }),
  ]) {
    const opened = await readSpline(new Blob([gzipSync(writeSpline(spline))]));
    expect(opened.sample(queries)).toEqual(spline.sample(queries));
  }
});

test('readData gives the spline, its system, and its points', async () => {
  const spline = interpolate(xy, gappy, { missing: 'drop' });
  const data = await readData(writeSpline(spline, { epsg: 32633 }));
  expect(data).toMatchObject({ format: 'spline', epsg: 32633, xy, values: gappy, triangles: spline.mesh.triangles });
  expect(data.spline.sample(queries)).toEqual(spline.sample(queries));
});

// These files were written once. Never write them again: they stand for those that users keep.
describe('files of version 1', () => {
  const bytesOf = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  const open = (name) => readSpline(bytesOf(name));

  test('keep every bit of their meshes and coefficients', async () => {
    for (const [name, epsg] of [['roof-v1.tspl', 32633], ['blend-v1.tspl']]) {
      expect(Buffer.compare(writeSpline(await open(name), { epsg }), bytesOf(name))).toBe(0);
    }
  });

  test('with a boundary, a breakline, a range and an extension', async () => {
    const spline = await open('roof-v1.tspl');
    expect([spline.method, spline.mesh.bounds]).toEqual(['powell-sabin', [0, 0, 4, 2]]);
    // Two planes, whose slopes were estimated to about 1e-11.
    const roof = (x, y) => 3 - Math.abs(x - 2) + y / 2;
    for (const [x, y] of [
      [0.3, 0.4],
      [2, 1.3],
      [3.7, 1.9],
    ]) {
      expect(spline.value(x, y)).toBeCloseTo(roof(x, y), 10);
    }
    expect(spline.value(1, 9)).toBeCloseTo(roof(1, 2), 10);
    expect(spline.withValues(Array(10).fill(2)).value(3, 9)).toBeCloseTo(2, 12);
  });

  test('with a rational patch', async () => {
    // On one triangle, all data but one edge's were 0, so the surface is 6 u v w times that edge's share of the blend.
    const spline = await open('blend-v1.tspl');
    const [u, v, w] = [0.5, 0.3, 0.2];
    const share = (u * v) ** 2 / ((u * v) ** 2 + (v * w) ** 2 + (w * u) ** 2);
    expect(spline.value(v, w)).toBeCloseTo(4 * u * v * w * share, 14);
  });
});

describe('a bad file', () => {
  const good = Buffer.from(writeSpline(fitShaped(xy, values, SHAPED)));
  const headerEnd = 20 + good.readUInt32LE(12);
  const header = JSON.parse(good.toString('utf8', 20, headerEnd));
  const errorOf = (bytes) =>
    readSpline(bytes).then(
      () => undefined,
      (error) => error,
    );
  const edited = (edit, bytes = Buffer.from(good)) => {
    edit(bytes);
    return bytes;
  };

  /** As another program might write it: with right checksums, whatever is in it. */
  function sealed(changes, editBody = () => {}) {
    const text = Buffer.from(JSON.stringify({ ...header, ...changes }));
    const preamble = edited((bytes) => {
      bytes.writeUInt32LE(text.length, 12);
      bytes.writeInt32LE(CRC32.buf(text), 16);
    }).subarray(0, 20);
    const body = edited(editBody, Buffer.from(good.subarray(headerEnd)));
    const file = Buffer.concat([preamble, text, body]);
    return edited((bytes) => bytes.writeInt32LE(CRC32.buf(bytes.subarray(0, -4)), bytes.length - 4), file);
  }

  test.each([
    ['from a later release', edited((bytes) => bytes.writeUInt32LE(2, 8)), 'unsupported', 'version 2'],
    ['with a huge header', edited((bytes) => bytes.writeUInt32LE(4e9, 12)), 'limit-exceeded', 'header'],
    ['with billions of vertices', sealed({ vertices: 4e9 }), 'limit-exceeded', '4,000,000,000'],
    ['with millions that are not there', sealed({ points: 4e7 }), 'invalid-file', 'cut short'],
    ['with an unknown method', sealed({ method: 'novel' }), 'unsupported', 'Upgrade'],
    ['with overlapping pieces', sealed({ pieces: Array(6).fill(header.pieces[0]) }), 'invalid-file', 'pieces'],
    [
      'with a vertex at NaN',
      sealed({}, (body) => body.writeDoubleLE(NaN, 16 * header.points)),
      'invalid-file',
      'finite',
    ],
    ['with more after it', Buffer.concat([good, good]), 'invalid-file', 'past its end'],
    ['that was sent as text', Buffer.concat([good.subarray(0, 5), good.subarray(6)]), 'invalid-file', 'as text'],
    ['of points', 'x,y,z\n', 'invalid-file', 'not a spline file'],
  ])('%s is refused', async (_, bytes, code, words) => {
    expect(await errorOf(bytes)).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  test('keeps a notice whose remedy is absent or of an unknown form, and a sound remedy too', async () => {
    const plain = { code: 'overshoot', count: 1, message: 'It overshoots. Set range.' };
    const sound = { ...plain, remedy: { option: 'range', problem: 'It overshoots.' } };
    const odd = [null, 'range', { option: 'range' }, { ...sound.remedy, along: [null] }].map((remedy) => ({
      ...plain,
      remedy,
    }));
    const { notices } = await readSpline(sealed({ notices: [plain, sound, ...odd] }));
    expect(notices).toEqual([plain, sound, ...odd.map(() => plain)]);
  });

  test('that is cut anywhere, or has any bit flipped, is refused', async () => {
    const place = fc.oneof(fc.integer({ min: 5, max: headerEnd }), fc.integer({ min: 5, max: good.length - 1 }));
    await fc.assert(
      fc.asyncProperty(place, fc.nat(7), async (at, bit) => {
        expect((await errorOf(good.subarray(0, at))).message).toContain('cut short');
        expect(await errorOf(edited((bytes) => bytes.writeUInt8(bytes[at] ^ (1 << bit), at)))).toBeInstanceOf(
          TrisplineError,
        );
      }),
    );
  });

  test('with right checksums and anything in its header is refused, or works', async () => {
    const anything = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.nat(200), fc.constant(undefined));
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...Object.keys(header)), anything, async (name, value) => {
        const result = await readSpline(sealed({ [name]: value })).catch((error) => error);
        if (!(result instanceof TrisplineError)) expect(result.value(0.2, 0.2)).toBeCloseTo(franke(0.2, 0.2), 0);
      }),
      { numRuns: 300 },
    );
  });
});
