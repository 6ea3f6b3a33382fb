// Files that GDAL writes, and the conversions that refusals advise.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readData, readShapes } from '../../src/io/index.ts';
import { folderWith, numbersOf, trispline } from '../cli/support.ts';
import { rowsOf } from '../io/support.ts';
import { publicData } from '../support/paths.ts';
import { tool } from './gdal.ts';

const ROWS = [
  [10, 50, 3.5],
  [11, 50, 4.5],
  [11, 51, 7.5],
  [10, 51, 6.5],
];
const POINTS = `WKT,ele\n${ROWS.map((row) => `POINT Z (${row.join(' ')}),${row[2]}\n`).join('')}`;
const GRID = 'ncols 2\nnrows 2\nxllcenter 10\nyllcenter 50\ncellsize 1\n6.5 7.5\n3.5 4.5\n';
const FROM_CSV = ['-oo', 'KEEP_GEOM_COLUMNS=NO', '-oo', 'AUTODETECT_TYPE=YES', '-a_srs', 'EPSG:4326'];
const distinct = (rows) => [...new Set(rows.map(String))].sort();

/** Runs the command that the refusal of a file advises, and gives what it wrote. */
async function follow(path, at) {
  const error = await readData(readFileSync(path)).catch((thrown) => thrown);
  expect(error.code).toBe('unsupported');
  const [name, ...words] = /: ((?:ogr2ogr|gdal_translate) .*?)\.?$/.exec(error.message)[1].split(' ');
  const output = at(words.find((word) => word.startsWith('out.')));
  tool(name, ...words.map((word) => (word.startsWith('in.') ? path : word.startsWith('out.') ? output : word)));
  return readFileSync(output);
}

test.each([
  ['a.shp.zip', 'ESRI Shapefile'],
  ['a.gpkg', 'GPKG'],
])("GDAL's %s gives its points and their system", async (name, driver) => {
  const at = folderWith({ 'a.csv': POINTS });
  tool('ogr2ogr', '-f', driver, ...FROM_CSV, '-nlt', 'MULTIPOINTZ', at(name), at('a.csv'));
  for (const z of ['z', 'ele']) expect(await rowsOf(readFileSync(at(name)), { z })).toEqual(ROWS);
  expect((await readData(readFileSync(at(name)))).epsg).toBe(4326);
});

test("GDAL's workbook gives its rows", async () => {
  const at = folderWith({ 'a.csv': `x,y,z\n${ROWS.join('\n')}\n` });
  tool('ogr2ogr', '-oo', 'AUTODETECT_TYPE=YES', at('a.xlsx'), at('a.csv'));
  expect(await rowsOf(readFileSync(at('a.xlsx')))).toEqual(ROWS);
});

test("the counties as GDAL's shapefile are those of the GeoPackage", async () => {
  const [at, source] = [folderWith(), publicData('formats/nc.gpkg')];
  tool('ogr2ogr', at('nc.shp'), source);
  const [ours, theirs] = await Promise.all([at('nc.shp'), source].map((path) => readShapes(readFileSync(path))));
  expect(ours.polygons).toEqual(theirs.polygons);
});

test('layers of a GeoPackage and a shapefile shape a surface on the command line', async () => {
  const box = (x0, x1) => `WKT,id\n"POLYGON ((${x0} 50,${x1} 50,${x1} 51,${x0} 51,${x0} 50))",1\n`;
  const at = folderWith({
    'a.csv': POINTS,
    'west.csv': box(10, 10.6),
    'east.csv': box(10.6, 11),
    'gap.csv': box(10.2, 10.3),
    'at.csv': 'x,y\n10.1,50.5\n10.25,50.5\n10.8,50.5\n',
  });
  for (const name of ['a', 'west', 'east'])
    tool(
      'ogr2ogr',
      '-append',
      ...FROM_CSV,
      '-nlt',
      name === 'a' ? 'POINTZ' : 'POLYGON',
      at('site.gpkg'),
      at(`${name}.csv`),
    );
  tool('ogr2ogr', ...FROM_CSV, at('gap.shp'), at('gap.csv'));
  const args = [
    'sample',
    at('site.gpkg'),
    '--at',
    at('at.csv'),
    '--backend',
    'cpu',
    '--boundary',
    at('site.gpkg'),
    '--holes',
    at('gap.shp'),
  ];
  expect((await trispline(args)).stderr).toMatch(/'west' \(2\) and 'east' \(3\)\. .* pass --boundary-layer/);
  const values = numbersOf((await trispline([...args, '--boundary-layer', 'west'])).stdout).map((row) => row[2]);
  expect(values[0]).toBeCloseTo(3.5 + 0.1 + 1.5, 9);
  expect(values.slice(1).map(Boolean)).toEqual([false, false]);
});

test.each([
  ['kml', 'KML'],
  ['gpx', 'GPX'],
  ['gml', 'GML'],
  ['dxf', 'DXF'],
])('the advice for %s works', async (extension, driver) => {
  const at = folderWith({ 'a.csv': POINTS });
  tool('ogr2ogr', '-f', driver, ...FROM_CSV, '-nlt', 'POINTZ', at(`a.${extension}`), at('a.csv'));
  expect(await rowsOf(await follow(at(`a.${extension}`), at))).toEqual(ROWS);
});

test('the advice for Selafin works', async () => {
  const words = (type, ...numbers) =>
    Buffer.concat(
      numbers.map((number) => {
        const bytes = Buffer.alloc(4);
        bytes[`write${type}BE`](number);
        return bytes;
      }),
    );
  const [whole, real] = ['Int32', 'Float'].map(
    (type) =>
      (...numbers) =>
        words(type, ...numbers),
  );
  const column = (k) => real(...ROWS.map((row) => row[k]));
  const head = ['SERAFIN '.padStart(80), whole(1, 0), 'BOTTOM'.padEnd(32), whole(1, ...Array(9).fill(0))];
  const records = [
    ...head,
    whole(2, 4, 3, 1),
    whole(1, 2, 3, 1, 3, 4),
    whole(1, 2, 3, 4),
    column(0),
    column(1),
    real(0),
    column(2),
  ];
  const at = folderWith({
    'a.slf': Buffer.concat(records.flatMap((each) => [whole(each.length), Buffer.from(each), whole(each.length)])),
  });
  expect(await rowsOf(await follow(at('a.slf'), at))).toEqual(ROWS);
});

test.each([
  ['grd', 'GSAG'],
  ['grd', 'GSBG'],
  ['grd', 'GS7BG'],
  ['nc', 'netCDF'],
  ['gpkg', 'GPKG'],
])('the advice for a %s raster works: %s', async (extension, driver) => {
  const at = folderWith({ 'a.asc': GRID });
  tool('gdal_translate', '-of', driver, '-a_srs', 'EPSG:4326', at('a.asc'), at(`a.${extension}`));
  expect(distinct(await rowsOf(await follow(at(`a.${extension}`), at)))).toEqual(distinct(ROWS));
});

test('the advice for arcs works', async () => {
  const at = folderWith({ 'a.csv': 'WKT,id\n"CIRCULARSTRING (0 0,1 1,2 0)",1\n' });
  tool('ogr2ogr', ...FROM_CSV, at('a.gpkg'), at('a.csv'));
  const [line] = (await readShapes(await follow(at('a.gpkg'), at))).lines;
  expect(line.length).toBeGreaterThan(20);
  for (let k = 0; k < line.length; k += 2) expect(Math.hypot(line[k] - 1, line[k + 1])).toBeCloseTo(1, 6);
});

test.each([
  ['simple_surfer_masked.grd', 33],
  // Each of 343 faces is a closed ring.
  ['shafts_small.dxf', 343 * 4],
  ['kml_example.kml', 1],
])('the advice works on %s', async (name, least) => {
  const converted = await follow(publicData(`formats/${name}`), folderWith());
  const { xy } = await readData(converted, { z: false, layer: name.endsWith('kml') ? 1 : undefined });
  expect(xy.length / 2).toBeGreaterThanOrEqual(least);
});
