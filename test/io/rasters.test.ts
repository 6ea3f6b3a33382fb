// Rasters' sidecars and systems, blanks, and joining files. test/peers/geotiff.test.ts compares with GDAL.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrisplineError } from '../../src/core/errors.ts';
import { interpolate } from '../../src/index.ts';
import { mergeData, readData, writeGrid, writeSpline } from '../../src/io/index.ts';
import { systemOfWkt } from '../../src/io/wkt.ts';
import { collection, ESRI, feature, MESHES, SQUARE } from './samples.ts';
import { expectRefusal, rowsOf } from './support.ts';

const GRID = { width: 2, height: 2, bounds: [10, 20, 12, 22], values: Float64Array.of(1, 2, 3, 4) } as const;
const GRASS = 'north: 4\nsouth: 0\neast: 16\nwest: 10\nrows: 2\ncols: 3\n1 2 *\n4 5 6\n';
const CUSTOM = { 1024: 1, 2048: 4326, 3072: 32767, 3073: 'mine', 3075: 11, 3078: [29.5], 3079: [45.5] };
const beside = (files) => ({ companions: (extension) => files[extension] });
const isDataOrRefusal = (promise) => promise.then(Boolean, (error) => error instanceof TrisplineError);

/** A TIFF file whose pixel scale and tie point have become unknown tags. */
function unplacedTiff() {
  const bytes = Buffer.from(writeGrid(GRID, 'tif'));
  for (const tag of [33550, 33922]) bytes.writeUInt16LE(tag + 1, bytes.indexOf(Buffer.of(tag & 255, tag >> 8, 12, 0)));
  return bytes;
}

describe('sidecars', () => {
  test('any world file places the cells, also rotated', async () => {
    const numbers = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(numbers, fc.constantFrom('tfw', 'wld'), async ([a, d, b, e, c, f], extension) => {
      fc.pre(a * e !== b * d);
      const { xy } = await readData(unplacedTiff(), beside({ [extension]: [a, d, b, e, c, f].join('\r\n') }));
      expect([...xy]).toEqual([c, f, c + a, f + d, c + b, f + e, c + a + b, f + d + e]);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  test('tags outrank a world file, and a bad one is named', async () => {
    expect((await rowsOf(writeGrid(GRID, 'tif'), beside({ tfw: '1 0 0 -1 0 0' })))[0]).toEqual([10, 22, 3]);
    await expectRefusal(readData(unplacedTiff(), beside({ tfw: '1 0 0' })), 'invalid-file', /world file/);
  });

  test('any damage to an .aux.xml gives data or a TrisplineError', async () => {
    const band =
      '<PAMRasterBand band="1"><NoDataValue>4</NoDataValue><Offset>5</Offset><Scale>2</Scale></PAMRasterBand>';
    const xml = `<PAMDataset><GeoTransform>0, 2, 0, 8, 0, -2</GeoTransform>${band}</PAMDataset>`;
    const read = (text) => rowsOf(writeGrid(GRID, 'tif'), beside({ 'tif.aux.xml': text }));
    expect((await read(xml)).slice(0, 2)).toEqual([
      [1, 7, 11],
      [3, 7, NaN],
    ]);
    const cut = (at, length) => isDataOrRefusal(read(xml.slice(0, at) + xml.slice(at + length)));
    await fc.assert(fc.asyncProperty(fc.nat(xml.length), fc.nat(9), cut));
  });

  test.each([
    ['PROJCS["WGS_1984_UTM_Zone_33S",GEOGCS["GCS_WGS_1984"]]', 32733],
    [
      'COMPD_CS["a",PROJCS["b [x]",GEOGCS["c",AUTHORITY["EPSG","4269"]],AUTHORITY["EPSG","26910"]],VERT_CS["d",AUTHORITY["EPSG","5703"]]]',
      26910,
    ],
    ['PROJCS["mine",GEOGCS["c",AUTHORITY["EPSG","4269"]],UNIT["metre",1,AUTHORITY["EPSG","9001"]]]', undefined],
  ])('a .prj of %s', async (prj, epsg) => {
    expect((await readData(ESRI, beside({ prj }))).epsg).toBe(epsg);
    fc.assert(
      fc.property(fc.nat(prj.length), (end) => [epsg, undefined].includes(systemOfWkt(prj.slice(0, end)).epsg)),
    );
  });
});

describe('coordinate systems', () => {
  test('one with no code survives a grid and a spline file, until a code replaces it', async () => {
    const { geoKeys, epsg } = await readData(writeGrid(GRID, 'tif', { geoKeys: CUSTOM }));
    expect({ geoKeys, epsg }).toEqual({ geoKeys: CUSTOM });
    const spline = interpolate([0, 0, 1, 0, 0, 1], [1, 2, 3]);
    expect((await readData(writeSpline(spline, { geoKeys }))).geoKeys).toEqual(CUSTOM);
    expect((await readData(writeGrid(GRID, 'tif', { geoKeys, epsg: 32633 }))).epsg).toBe(32633);
  });

  test.each([
    ['urn:ogc:def:crs,crs:EPSG::26910,crs:EPSG::5703', 26910],
    ['EPSG:26910+5703', 26910],
    ['urn:ogc:def:crs:EPSG:6.6:26910', 26910],
    ['http://www.opengis.net/def/crs/EPSG/0/26910', 26910],
    ['urn:ogc:def:crs,crs:OGC:1.3:CRS84,crs:EPSG::5703', 4326],
    ['urn:ogc:def:crs,crs:ESRI::102003,crs:EPSG::5703', undefined],
  ])('GeoJSON in %s', async (name, code) => {
    const { epsg, notices } = await readData(
      collection([feature('MultiPoint', SQUARE)], { crs: { properties: { name } } }),
    );
    expect([epsg, notices.map((notice) => notice.code)]).toEqual([code, code ? [] : ['unknown-crs']]);
  });

  test('a GeoTIFF takes the horizontal part of a compound code', async () => {
    expect((await readData(writeGrid(GRID, 'tif', { epsg: 7415 }))).epsg).toBe(28992);
  });
});

describe('GRASS grids', () => {
  test('cells lie between the edges, from the north', async () => {
    expect((await rowsOf(GRASS)).slice(1, 4)).toEqual([
      [13, 3, 2],
      [15, 3, NaN],
      [11, 1, 4],
    ]);
    const angles =
      'north: 40:30N\nsouth: 40N\neast: 105W\nwest: 106W\nrows: 1\ncols: 2\nnull: -1\nmultiplier: 2\n-1 4\n';
    expect(await rowsOf(angles)).toEqual([
      [-105.75, 40.25, NaN],
      [-105.25, 40.25, 8],
    ]);
  });

  test('a short or huge one is refused', async () => {
    await expectRefusal(readData(GRASS.replace('4 5 6', '')), 'invalid-file', /cut short/);
    await expectRefusal(readData(GRASS.replace('rows: 2', 'rows: 2000000000')), 'limit-exceeded', /limit/);
  });

  test('any values, wrapped anywhere, come back; any damage gives data or a TrisplineError', async () => {
    const cells = fc.array(fc.tuple(fc.integer(), fc.constantFrom(' ', '\n', '\t')), { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(
      cells,
      fc.nat(GRASS.length),
      fc.constantFrom(...'-:0 \n*'),
      async (list, at, letter) => {
        const { values } = await readData(GRASS.replace(/1 2.*/s, list.flat().join('')));
        expect([...values]).toEqual(list.map(([value]) => value));
        return isDataOrRefusal(readData(GRASS.slice(0, at) + letter + GRASS.slice(at + 1)));
      },
    );
    await fc.assert(property);
  });
});

test.each(['1.70141e+38', '1.701410009187828e38', '-3.4028235e38', '-3.4e38', '9.96921e36', '-1.7976931348623157e308'])(
  '%s is a gap, with a notice',
  async (blank) => {
    const { values, notices } = await readData(`0 0 1\n1 1 ${blank}\n`, { nodata: -1 });
    expect([[...values], notices]).toMatchObject([[1, NaN], [{ code: 'blank-values', count: 1 }]]);
  },
);

describe('mergeData', () => {
  const merge = async (...sources) => mergeData(await Promise.all(sources.map((source) => readData(source))));
  const inSystem = (system) => writeGrid(GRID, 'tif', system);

  test('files keep their own columns, and share a system', async () => {
    const data = await merge('y,x,z,zx,zy\n2,1,3,0,0\n', inSystem({ epsg: 32633 }));
    expect([[...data.xy.slice(0, 4)], [...data.values]]).toEqual([
      [1, 2, 10, 22],
      [3, 3, 4, 1, 2],
    ]);
    expect(data).toMatchObject({ epsg: 32633, gradients: undefined, notices: [{ code: 'unshared-data' }] });
  });

  test('meshes keep their triangles, and longitudes join across files', async () => {
    expect([...(await merge(MESHES.obj, MESHES.ply)).triangles.slice(6)]).toEqual([4, 5, 6, 4, 6, 7]);
    expect([...(await merge('lon,lat,z\n179,1,1', 'lon,lat,z\n-179,2,1')).xy]).toEqual([179, 1, 181, 2]);
  });

  test.each([
    [inSystem({ epsg: 32633 }), inSystem({ epsg: 32634 })],
    [inSystem({ epsg: 32633 }), inSystem({ geoKeys: CUSTOM })],
    [inSystem({ geoKeys: CUSTOM }), inSystem({ geoKeys: { ...CUSTOM, 3078: [30] } })],
    [inSystem({ epsg: 32633 }), 'lon,lat,z\n1,2,3'],
    ['x,y,z\n500000,4100000,3', 'lon,lat,z\n1,2,3'],
  ])('systems that disagree are refused: %#', (first, second) =>
    expectRefusal(merge(first, second), 'invalid-file', /systems disagree: file \d is in/),
  );
});

test('a compressed GeoTIFF is smaller, and reads back to the same bits', async () => {
  const values = Float32Array.from({ length: 300 * 20 }, (_, i) => (i % 97 ? Math.sin(i / 300) : NaN));
  const grid = { width: 300, height: 20, bounds: [0, 0, 299, 19], values } as const;
  const [plain, packed] = [writeGrid(grid, 'tif'), await writeGrid(grid, 'tif', { compress: true, epsg: 32633 })];
  expect(packed.length).toBeLessThan(plain.length);
  const [expected, found] = await Promise.all([readData(plain), readData(packed)]);
  expect([found.xy, found.values, found.epsg]).toEqual([expected.xy, expected.values, 32633]);
  expect(() => writeGrid(grid, 'asc', { compress: true })).toThrow("'tif' to be compressed");
});
