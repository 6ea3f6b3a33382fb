import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readData, writeGrid } from '../../src/io/index.ts';
import { collection, ESRI, feature } from '../io/samples.ts';
import { folderWith, numbersOf, plane, resultOf, tableOf, trispline } from './support.ts';

const CPU = ['--backend', 'cpu'];
const PACIFIC = 'lon,lat,z\n179,60,0\n-179,60,2\n-179,61,2\n179,61,0\n';
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const tile = (x, system) =>
  writeGrid(
    { width: 2, height: 2, bounds: [x, 0, x + 1, 1], values: Float64Array.of(x, x + 1, x, x + 1) },
    'tif',
    system,
  );

test('several inputs make one surface, and none can be overwritten', async () => {
  const at = folderWith({ 'a.csv': 'x,y,z\n0,0,7\n8,0,31\n', 'b.txt': 'north east h\n4 8 15\n4 0 -9\n' });
  const result = await resultOf(['sample', at('a.csv'), '--at', '3,2', at('b.txt'), ...CPU]);
  expect(result).toMatchObject({
    input: [at('a.csv'), at('b.txt')],
    points: 4,
    values: [expect.closeTo(plane(3, 2), 9)],
  });
  expect((await trispline(['grid', at('a.csv'), at('b.txt'), '-o', at('b.txt'), '--format', 'csv'])).stderr).toMatch(
    /would replace/,
  );
  expect(await trispline(['grid', at('a.csv'), '-o', '-', '--size', '800', '600'])).toMatchObject({ status: 2 });
});

test('tiles carry a system with no code to the output, and must agree on it', async () => {
  const geoKeys = { 1024: 1, 3072: 32767, 3075: 11, 3078: [29.5] };
  const at = folderWith({
    'a.tif': tile(0, { geoKeys }),
    'b.tif': tile(2, { geoKeys }),
    'c.tif': tile(4, { epsg: 32633 }),
  });
  await resultOf(['grid', at('a.tif'), at('b.tif'), '-o', at('out.tif'), '--size', '4', ...CPU]);
  expect((await readData(readFileSync(at('out.tif')))).geoKeys).toEqual(geoKeys);
  expect(codesOf(await resultOf(['contour', at('a.tif'), '-o', at('out.geojson')]))).toContain('crs-not-stored');
  const refused = await trispline(['fit', at('a.tif'), at('c.tif'), '-o', at('out.tspl')]);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/disagree.*c\.tif is in EPSG:32633/) });
});

test('a companion among the inputs is read with its owner', async () => {
  const at = folderWith({ 'a.asc': ESRI, 'a.prj': 'PROJCS["WGS_1984_UTM_Zone_33N"]' });
  expect(await resultOf(['fit', at('a.asc'), at('a.prj'), '-o', at('out.tspl')])).toMatchObject({
    points: 4,
    epsg: 32633,
  });
});

test('across the antimeridian, queries, grids and boundaries may use either convention', async () => {
  const ring = [
    [179.5, 60],
    [-179.25, 60],
    [-179.25, 61],
    [179.5, 61],
  ];
  const at = folderWith({
    'a.csv': PACIFIC,
    'q.csv': 'lon,lat\n-179.5,60.5\n180.5,60.5\n179.5,60.5\n',
    'b.geojson': collection([feature('Polygon', [ring])]),
  });
  expect(codesOf(await resultOf(['fit', at('a.csv'), '-o', at('a.tspl')]))).toEqual(['antimeridian', 'high-latitude']);
  for (const input of ['a.csv', 'a.tspl']) {
    const rows = numbersOf((await trispline(['sample', at(input), '--at', at('q.csv'), ...CPU])).stdout);
    expect(rows.map(([x, , z]) => [x, +z.toFixed(9)])).toEqual([
      [-179.5, 1.5],
      [180.5, 1.5],
      [179.5, 0.5],
    ]);
  }
  const grid = (...args) => resultOf(['grid', at('a.csv'), '-o', at('out.csv'), '--size', '3', ...args, ...CPU]);
  expect(await grid('--bounds=-180,60,-179,61')).toMatchObject({ outside: 0, min: expect.closeTo(1, 9) });
  const bounded = await grid('--boundary', at('b.geojson'), '--geographic');
  expect([bounded.bounds, codesOf(bounded)]).toEqual([
    [179.5, 60, 180.75, 61],
    ['antimeridian', 'outside-points'],
  ]);
});

test.each([
  ['far from the data have none', (x, y) => 50 + x + y, 56, 'zero-heights'],
  ['are a shoreline if the data lead there', (x) => Math.abs(x - 4) + 0.1, 0, 'zero-heights-kept'],
])('breaklines at height 0 %s', async (_, f, expected, code) => {
  const line = feature('LineString', [
    [4, 1, 0],
    [4, 2, 0],
    [4, 3, 0],
  ]);
  const at = folderWith({ 'a.csv': tableOf(f), 'b.geojson': collection([line]) });
  const result = await resultOf(['sample', at('a.csv'), '--breaklines', at('b.geojson'), '--at', '4,2', ...CPU]);
  expect(result.values[0]).toBeCloseTo(expected, 6);
  expect(codesOf(result)).toContain(code);
});

test('sidecars go with the file that they described, and stay if it does', async () => {
  const at = folderWith({ 'a.csv': tableOf(plane), 'out.tif': 'old', 'out.tif.aux.xml': 'old', 'out.tif.ovr': 'old' });
  await trispline(['grid', at('a.csv'), '--z', 'none', '-o', at('out.tif')]);
  expect(readdirSync(at())).toHaveLength(4);
  await resultOf(['grid', at('a.csv'), '-o', at('out.tif'), '--size', '3', ...CPU]);
  expect(readdirSync(at()).toSorted()).toEqual(['a.csv', 'out.tif']);
});
