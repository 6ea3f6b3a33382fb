// What the readers of point clouds, GIS files and meshes do with files that are cut, corrupted or boastful.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { readData } from '../../src/io/index.ts';
import { geoPackageOf, shpOf, wkbOf, workbookOf, zipOf } from './builders/gis.ts';
import { lasOf, lazOf } from './builders/las.ts';
import * as build from './builders/meshes.ts';
import { expectRefusal } from './support.ts';

const points = [0, 1, 2, 3, 4].map((k) => [1000 + k, 2000 + k * k, 5 + k]);
const MESH = { points, cells: [0, 1, 2].map((k) => [k, k + 1, k + 2]) };
const CLOUD = points.map((xyz) => ({ xyz }));
const SHAPEFILE = shpOf(15, [[points, points.slice(1)]]);

/** Each file, with how many bytes at its start and at its end a cut may fall in without being known for one. */
const FILES = {
  LAS: [lasOf(CLOUD, { format: 6, extended: [['LASF_Projection', 2112, 'text']] }), 4, 0],
  LAZ: [lazOf(CLOUD, { format: 3 }), 4, 0],
  COPC: [lazOf(CLOUD, { format: 7, repeats: 2 }), 4, 0],
  shapefile: [SHAPEFILE, 4, 0],
  zip: [zipOf({ 'a.shp': SHAPEFILE }), 4, 0],
  GeoPackage: [await geoPackageOf({ a: ['POINT', points.map((point) => [wkbOf(1001, point)])] }), 16, 0],
  XLSX: [workbookOf({ a: [['x', 'y', 'z'], ...points] }), 4, 0],
  LandXML: [build.landXmlOf(build.surfaceOf(MESH)), 50, 0],
  ADCIRC: [build.fort14Of(MESH), 66, 21],
  '2DM': [build.sms2dmOf(MESH), 6, 2],
  'text STL': [build.textStlOf(MESH), 20, 1],
  'binary STL': [build.binaryStlOf(MESH), 134, 0],
  'text VTK': [build.legacyVtkOf(MESH), 16, 1],
  'binary VTK': [build.legacyVtkOf(MESH, { isBinary: true, hasOffsets: true }), 16, 1],
  'base64 VTU': [build.vtuOf([MESH], { format: 'binary' }), 10, 0],
  'compressed VTU': [build.vtuOf([MESH], { format: 'raw', isCompressed: true }), 10, 1],
};
const NAMES = Object.keys(FILES);
const numRunsOf = (name) => (/LAZ|COPC|GeoPackage/.test(name) ? 4 : 14);

test.each(NAMES)('%s that is cut short is refused as such', (name) => {
  const [file, start, end] = FILES[name];
  const bytes = Buffer.from(file);
  const property = fc.asyncProperty(fc.integer({ min: start, max: bytes.length - end - 1 }), (length) =>
    expectRefusal(readData(bytes.subarray(0, length)), 'invalid-file', /cut short/),
  );
  return fc.assert(property, { seed: 15, numRuns: numRunsOf(name) });
});

test.each(NAMES)('%s with wrong bytes gives points or a plain error', (name) => {
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 1, 32, 45, 57, 127, 255)), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(changes, async (list) => {
    const bytes = Buffer.from(FILES[name][0]);
    for (const [at, byte] of list) bytes[at % bytes.length] = byte;
    const result = await readData(bytes).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(TrisplineError);
    else expect(result.triangles?.some((corner) => 2 * corner >= result.xy.length)).toBeFalsy();
  });
  return fc.assert(property, { seed: 15, numRuns: numRunsOf(name) });
});

test('a 2DM file that is cut among its last elements shows it by its unused nodes', async () => {
  const text = `MESH2D\n${points.map((point, p) => `ND ${p + 1} ${point.join(' ')}\n`).join('')}E3T 1 1 2 3 1\n`;
  expect((await readData(text)).notices).toMatchObject([{ code: 'unused-nodes', count: 2 }]);
  await expectRefusal(readData(text.slice(0, -2)), 'invalid-file', /cut short/);
});

const altered = (name, at, count) => Buffer.from(FILES[name][0]).fill(0x7f, at, at + count);
test.each([
  [/points/, build.fort14Of(MESH).replace('3 5!', '3 900000000!')],
  [/STL facets/, build.binaryStlOf(MESH, 4e9)],
  [/points/, `${build.legacyVtkOf(MESH)}`.replace('POINTS 5', 'POINTS 900000000')],
  [/VTK cells/, `${build.legacyVtkOf(MESH)}`.replace('CELLS 3', 'CELLS 900000000')],
  [/points/, `${build.vtuOf([MESH])}`.replace('Points="5', 'Points="900000000')],
  [
    /compressed VTK array/,
    ((bytes) => bytes.fill(0x7f, bytes.indexOf(' _') + 2, bytes.indexOf(' _') + 10))(
      Buffer.from(FILES['compressed VTU'][0]),
    ),
  ],
  [/shapefile/, altered('shapefile', 24, 4)],
  [/GeoPackage/, altered('GeoPackage', 28, 4)],
])('a header that announces too much is refused, gzipped too: %s', async (noun, file) => {
  for (const source of [file, gzipSync(file)]) await expectRefusal(readData(source), 'limit-exceeded', noun);
});

test.each([
  ['<?xml version="1.0"?>\n<kml xmlns="urn:x"/>', /KML\. Convert/],
  ['\ufeff<gpx version="1.1">', /GPX\. Convert/],
  ['999\r\nA note\r\n  0\r\nSECTION\r\n', /DXF/],
  ['DSAA\n11 3\n', /Surfer/],
  ['100079 1000 4 LONG/LAT\n1 0 0 5 1\n2 1 0 5 1\n', /MIKE mesh, which is not read\.$/],
  ['CDF\x01\0\0 cf_role mesh_topology', /UGRID mesh in netCDF, which is not read\.$/],
  [`\0\0\0P${'SERAFIN '.padStart(80)}\0\0\0P`, /Selafin/],
  [zipOf({ 'doc.kml': '<kml>', 'files/pin.png': '' }), /KML/],
  ['<VTKFile type="PUnstructuredGrid">', /only lists other files/],
])('another format is refused by name: %#', (file, message) => expectRefusal(readData(file), 'unsupported', message));
