// Shapefiles, GeoPackages, zip archives and workbooks.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readData, readShapes } from '../../src/io/index.ts';
import { dbfOf, geoPackageOf, shpOf, wkbOf, workbookOf, zipOf } from './builders/gis.ts';
import { expectRefusal, rowsOf } from './support.ts';

const coordinate = fc.integer({ min: 1e6, max: 1e9 }).map((thousandths) => thousandths / 1000);
const position = fc.tuple(coordinate, coordinate, coordinate);
const path = fc.array(position, { minLength: 2, maxLength: 5 });
const check = (property, numRuns = 8) => fc.assert(property, { seed: 15, numRuns });
const beside = (files) => ({ companions: (extension) => files[extension] });
const plan = (positions) => positions.flatMap((each) => each.slice(0, 2));
const asLists = (arrays) => arrays.map((array) => [...array]);
const ringOf = (...flat) => [...flat, flat[0], flat[1]].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1], 5]]));
const square = (low, high) => ringOf(low, low, low, high, high, high, high, low);
const POINTS = shpOf(1, [[[[1, 2]]], null, [[[3, 4]]], [[[5, 6]]], [[[7, 8]]]]);
const UTM = 'PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984"]]';

describe('shapefiles', () => {
  test('points, multipoints and lines keep their heights, and measures are not heights', () =>
    check(
      fc.asyncProperty(fc.array(fc.array(path, { minLength: 1, maxLength: 3 }), { minLength: 1 }), async (shapes) => {
        const positions = shapes.flat(2);
        const singles = positions.map((each) => [[each]]);
        for (const file of [shpOf(11, singles), shpOf(18, singles), shpOf(18, shapes), shpOf(13, shapes)]) {
          expect(await rowsOf(file)).toEqual(positions);
        }
        const measured = await readShapes(shpOf(23, shapes));
        expect([asLists(measured.lines), measured.xyz]).toEqual([shapes.flat().map(plan), undefined]);
      }),
    ));

  test('attributes stay with their points past nulls and deleted rows', async () => {
    const options = beside({ dbf: dbfOf('DEPTH', [1.5, 2, '/3', '*****', '4,5']), prj: UTM });
    expect((await rowsOf(POINTS, options)).flat()).toEqual([1, 2, 1.5, 5, 6, NaN, 7, 8, 4.5]);
    expect((await readData(POINTS, options)).epsg).toBe(32633);
    await expectRefusal(readData(POINTS, beside({ dbf: dbfOf('A', [1]) })), 'invalid-file', /5 shapes, but .* 1 row/);
    const cut = dbfOf('A', [1, 2, 3, 4, 5]).subarray(0, -9);
    await expectRefusal(readData(POINTS, beside({ dbf: cut })), 'invalid-file', /cut short: its .dbf/);
  });

  test.each([
    [[0xe2, 0xfb, 0xf1], '1251', 0],
    [[0xe2, 0xfb, 0xf1], undefined, 201],
    [[0xd2, 0xeb, 0xe1], '88595', 0],
    [[0xd0, 0xb2, 0xd1, 0x8b, 0xd1, 0x81], 'UTF-8', 87],
  ])('names follow the code page: %#', async (name, cpg, driver) => {
    const { used } = await readData(POINTS, beside({ dbf: dbfOf(name, [1, 2, 3, 4, 5], driver), cpg }));
    expect(used.z.name).toBe('выс');
  });

  test('a hole goes to the ring that holds it, whatever their directions and boxes', async () => {
    const [corner, triangle] = [ringOf(1, 1, 1, 9, 2, 9, 2, 2, 9, 2, 9, 1), ringOf(2.5, 2.5, 2.5, 20, 20, 2.5)];
    const [hole, island] = [square(3, 7), square(4, 5).toReversed()];
    const { polygons } = await readShapes(shpOf(5, [[hole, corner, triangle, island]]));
    const expected = [[corner], [triangle, hole], [island]];
    expect(polygons.map(asLists)).toEqual(expected.map((rings) => rings.map((ring) => plan(ring.slice(0, -1)))));
  });
});

describe('zip archives', () => {
  const files = {
    'data/Wells.SHP': POINTS,
    'data/wells.dbf': dbfOf('DEPTH', [1, 2, 3, 4, 5]),
    'data/wells.prj': UTM,
    '__MACOSX/data/._wells.shp': 'a twin',
    'site.shp': shpOf(5, [[square(0, 9)]]),
  };

  test('points and shapes each find their shapefile, and a layer chooses among several', async () => {
    expect(await readData(zipOf(files))).toMatchObject({ epsg: 32633, values: Float64Array.of(1, 3, 4, 5) });
    expect((await readShapes(zipOf(files))).polygons).toHaveLength(1);
    const several = zipOf({ ...files, 'more.shp': shpOf(11, [[[[1, 2, 3]]]]) });
    await expectRefusal(
      readData(several),
      'ambiguous-file',
      /'Wells' \(1\), 'site' \(2\) and 'more' \(3\).* set layer/,
    );
    expect(await rowsOf(several, { layer: 'more' })).toEqual([[1, 2, 3]]);
  });

  test('any one data file is read', async () => {
    expect(await rowsOf(zipOf({ 'README.txt': 'Hello', 'a.csv': 'x,y,z\n1,2,3' }))).toEqual([[1, 2, 3]]);
  });

  test.each([
    ['a.shp', zipOf({ 'a.shp': POINTS })],
    ['s0.xml', workbookOf({ a: [[1, 2, 3]] })],
  ])('%s is refused by the size that it announces', async (name, zip) => {
    const entry = zip.lastIndexOf('PK\x01\x02');
    zip.writeUInt32LE(4e9, entry + 24);
    await expectRefusal(readData(zip), 'invalid-file', /zip archive .* damaged/);
    // So much cannot come of so few deflated bytes, so the entry is marked as stored.
    zip.writeUInt16LE(0, entry + 10);
    await expectRefusal(readData(zip), 'limit-exceeded', `${name}' in the zip archive is longer`);
  });
});

describe('GeoPackage', () => {
  test('geometries of either byte order keep their heights and attributes', () =>
    check(
      fc.asyncProperty(fc.array(path, { minLength: 1, maxLength: 4 }), fc.boolean(), async (paths, order) => {
        const points = paths.flat().map((each, k) => [wkbOf(3001, [...each, 99], order), k]);
        const lines = wkbOf(
          1005,
          paths.map((each) => wkbOf(1002, each, !order)),
          order,
        );
        const file = await geoPackageOf({ 'a "b"': ['POINT', [[null], ...points]], c: ['MULTILINESTRING', [[lines]]] });
        expect(await rowsOf(file)).toEqual(paths.flat());
        expect([...(await readData(file, { z: 'depth' })).values]).toEqual(points.map((_, k) => k));
        const shapes = await readShapes(file);
        expect([asLists(shapes.lines), shapes.epsg]).toEqual([paths.map(plan), 27700]);
      }),
      4,
    ));

  test('several layers need a choice, and a file in write-ahead mode opens', async () => {
    const layer = (...rings) => ['POLYGON', [[wkbOf(1003, rings)]]];
    const file = (await geoPackageOf({ site: layer(square(0, 9), square(1, 2)), pond: layer(square(3, 4)) })).fill(
      2,
      18,
      20,
    );
    await expectRefusal(readShapes(file), 'ambiguous-file', /2 layers: 'site' \(1\) and 'pond' \(2\)/);
    await expectRefusal(readShapes(file, { layer: 'lake' }), 'invalid-argument', /no layer 'lake'/);
    expect((await readShapes(file, { layer: 'Site' })).polygons[0]).toHaveLength(2);
    expect((await readShapes(file, { layer: 2 })).polygons[0][0][0]).toBe(3);
  });
});

describe('XLSX', () => {
  test('numbers keep every digit, whatever titles, gaps and totals surround them', () =>
    check(
      fc.asyncProperty(fc.array(position, { minLength: 3 }), fc.boolean(), async (rows, isIndented) => {
        const sheet = [['A "fine"\nsurvey'], [], ['Easting', 'Northing', 'Height (m)'], ...rows, [1500, 2500, '#N/A']];
        const file = workbookOf({
          notes: [['Made in', 2020]],
          points: [...sheet, [], ['Total', 1, 2]].map((cells) => (isIndented ? [null, ...cells] : cells)),
        });
        expect(await rowsOf(file)).toEqual([...rows, [1500, 2500, NaN]]);
      }),
      5,
    ));

  test('several tables need a choice, and numbers may be text', async () => {
    const table = (z) => [
      ['x', 'y', 'z'],
      [1.234, 2, z],
      [4, 5, z],
    ];
    const file = workbookOf({ 2020: table(3), Later: table('6,5') });
    await expectRefusal(readData(file), 'ambiguous-file', /'2020' \(1\) and 'Later' \(2\).* set sheet/);
    expect((await rowsOf(file, { sheet: '2020' }))[0]).toEqual([1.234, 2, 3]);
    expect((await rowsOf(file, { sheet: 2 }))[0]).toEqual([1.234, 2, 6.5]);
  });

  test.each(['<row r="2000000000"/>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'])(
    'a sheet that reaches %s is refused',
    (xml) => expectRefusal(readData(workbookOf({ a: xml })), 'limit-exceeded', /more than the limit/),
  );
});
