import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readData } from '../../src/io/index.ts';
import { join, pack, record } from './builders/bytes.ts';
import { LENGTHS, lasOf, lazOf, placed } from './builders/las.ts';
import { expectRefusal, inPieces, rowsOf } from './support.ts';

const stored = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });
const point = fc.record({
  xyz: fc.tuple(stored, stored, stored),
  code: fc.constantFrom(1, 2, 6, 31),
  withheld: fc.boolean(),
  intensity: fc.nat(65535),
  time: fc.nat(),
  red: fc.nat(65535),
});
const GROUND = { xyz: [4, 2, 80], intensity: 7, time: 8, red: 9, code: 2 };
const cloud = fc.array(point, { minLength: 2, maxLength: 6 }).map((points) => [...points, GROUND]);
const MIXED = [{ xyz: [0, 0, 0], code: 5 }, GROUND, { xyz: [8, 8, 8], withheld: true }, { xyz: [1, 1, 1], code: 9 }];
const codesOf = ({ notices }) => notices.map(({ code }) => code);

test.each([...LENGTHS.keys()])('point format %d gives its ground, or any classes and attribute', (format) =>
  fc.assert(
    fc.asyncProperty(cloud, fc.integer({ min: 1, max: 4 }), async (points, minor) => {
      const file = lasOf(points, { format, minor: format > 5 ? 4 : minor });
      const among = (...codes) => points.filter(({ code, withheld }) => !withheld && codes.includes(code));
      expect(await rowsOf(inPieces(file, 37))).toEqual(among(2).map(placed));
      const attributes = { Intensity: 'intensity', Classification: 'code' };
      if (format !== 0 && format !== 2) attributes.GpsTime = 'time';
      if ([2, 3, 5, 7, 8, 10].includes(format)) attributes.Red = 'red';
      for (const [z, key] of Object.entries(attributes)) {
        const { values } = await readData(file, { z, classes: [2, 31] });
        expect([...values]).toEqual(among(2, 31).map((each) => each[key]));
      }
    }),
    { seed: 15, numRuns: 3 },
  ),
);

test.each([0, 1, 2, 3, 6, 7, 8])('LAZ in format %d gives the points of each chunk', (format) =>
  fc.assert(
    fc.asyncProperty(cloud, async (points) => {
      const repeats = format > 5 ? 3 : 1;
      const expected = points.flatMap((each) => (each.withheld ? [] : Array(repeats).fill(placed(each))));
      expect(await rowsOf(lazOf(points, { format, repeats }), { classes: 'all' })).toEqual(expected);
    }),
    { seed: 15, numRuns: 1 },
  ),
);

test("reading LAZ leaves the process's handlers alone", async () => {
  const counts = () => ['uncaughtException', 'unhandledRejection'].map((event) => process.listenerCount(event));
  const before = counts();
  await readData(lazOf([GROUND], { format: 0 }));
  expect(counts()).toEqual(before);
});

test('the user is told what was left out', async () => {
  const data = await readData(lasOf(MIXED));
  expect(codesOf(data)).toEqual(['other-classes', 'withheld-points']);
  expect(data.notices[0].message).toMatch(/1 point of class 5 and 1 point of class 9\. .* set classes to 'all'/);
  const unclassified = await readData(lasOf([MIXED[0], MIXED[3]]));
  expect([unclassified.values.length, codesOf(unclassified)]).toEqual([2, ['no-ground']]);
  await expectRefusal(readData(lasOf(MIXED), { classes: [6] }), 'too-few-points', /has 1 point of class 2, /);
  await expectRefusal(readData(lasOf(MIXED), { classes: [256] }), 'invalid-argument', /classes/);
  expect(codesOf(await readData('x,y,z\n1,2,3', { classes: 'all' }))).toEqual(['unused-option']);
});

test('LAS 1.0 has no flags in its class', async () => {
  expect((await readData(lasOf([MIXED[2]], { minor: 0 }), { z: 'classification' })).values[0]).toBe(2 + 32 + 128);
});

test('extra bytes have their own names, scales and gaps', async () => {
  const unnamed = record(192, { 3: Uint8Array.of(2) });
  const height = record(192, {
    2: Uint8Array.of(4, 1 + 8 + 16),
    4: 'height above ground',
    40: pack('Int64', [-1]),
    112: pack('Float64', [0.5]),
    136: pack('Float64', [100]),
  });
  const points = [-6, -1].map((value) => ({ ...GROUND, extra: pack('Int16', [99, value]) }));
  const file = lasOf(points, { format: 6, records: [['LASF_Spec', 4, join(unnamed, height)]] });
  expect([...(await readData(file, { z: 'HeightAboveGround' })).values]).toEqual([97, NaN]);
});

test('the coordinate system comes from GeoTIFF keys, or from text before or after the points', async () => {
  const keys = pack('UInt16', [1, 1, 0, 3, 3072, 0, 1, 26910, 3076, 0, 1, 9001, 4099, 0, 1, 9003]);
  const keyed = await readData(lasOf([GROUND], { records: [['LASF_Projection', 34735, keys]] }));
  expect([keyed.epsg, codesOf(keyed)]).toEqual([26910, ['mixed-units']]);
  const wkt = ['LASF_Projection', 2112, 'PROJCS["a",GEOGCS["b",AUTHORITY["EPSG","4269"]],AUTHORITY["EPSG","2991"]]\0'];
  const files = [
    lasOf([GROUND], { format: 6, records: [wkt, ['LASF_Projection', 34735, keys]] }),
    lasOf([GROUND], { format: 6, extended: [['other', 1, 'abc'], wkt] }),
    lazOf([GROUND], { format: 6, extended: [wkt] }),
  ];
  for (const file of files) expect((await readData(file)).epsg).toBe(2991);
});

test('a false count is refused, plain or compressed', async () => {
  const files = [lasOf([GROUND], { count: 6e7 }), lazOf([GROUND], { format: 6, count: 6e7 })];
  for (const file of [...files, gzipSync(files[0])]) {
    await expectRefusal(readData(file), 'limit-exceeded', /60,000,000 LAS points .* set classes to 'ground'/);
    await expectRefusal(readData(file, { classes: 'ground' }), 'invalid-file', /cut short|announces more/);
  }
  const endless = lasOf([GROUND], { format: 6, count: 2 ** 50 });
  await expectRefusal(readData(endless, { classes: 'ground' }), 'limit-exceeded', /LAS points/);
});
