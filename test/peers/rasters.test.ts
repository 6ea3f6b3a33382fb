import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readData } from '../../src/io/index.ts';
import { gridEncoder } from '../../src/io/write.ts';
import { folderWith, plane, resultOf, tableOf } from '../cli/support.ts';
import { builtCli } from '../support/built.ts';
import { publicData } from '../support/paths.ts';
import { runPython } from '../support/python.ts';
import { gdalInfo, gdalValues, tool } from './gdal.ts';

async function gridPlane(name, ...args) {
  const at = folderWith({ 'in.csv': tableOf(plane) });
  await resultOf(['grid', at('in.csv'), '-o', at(name), '--bounds=-1,0,8,4', '--backend', 'cpu', ...args]);
  return at(name);
}

describe('others read our grids', () => {
  test.each([
    ['a.tif', '10x5', 'float64', 1],
    ['a.tif', '10x9', 'float32', 0.5],
    ['a.asc', '10x5', 'float64', 1],
    ['a.asc', '10x9', 'float32', 0.5],
  ])('GDAL: %s, %s, %s', async (name, size, type, dy) => {
    const path = await gridPlane(name, '--size', size, '--type', type);
    const { geoTransform, bands } = gdalInfo(path, '-stats');
    expect(geoTransform).toEqual([-1.5, 1, 0, 4 + dy / 2, 0, -dy]);
    expect(bands[0].metadata[''].STATISTICS_VALID_PERCENT).toBe('90');
    const points = [
      [0, 0],
      [8, 0],
      [0, 4],
      [5, 3],
    ];
    expect(gdalValues(path, points)).toEqual(points.map(([x, y]) => expect.closeTo(plane(x, y), 9)));
  });

  test.each([
    [4326, 'GEOGCRS'],
    [7844, 'GEOGCRS'],
    [32633, 'PROJCRS'],
    [4647, 'PROJCRS'],
  ])('GDAL: EPSG:%i', async (code, kind) => {
    const { wkt } = gdalInfo(await gridPlane('a.tif', '--size', '3', '--crs', `EPSG:${code}`)).coordinateSystem;
    expect(wkt).toMatch(new RegExp(`^${kind}.*ID\\["EPSG",${code}\\]\\]$`, 's'));
  });

  test('GDAL: a BigTIFF’s last row, past 4 GiB', () => {
    const side = 40_000;
    const raster = {
      width: side,
      height: side,
      bounds: [1, 1, side, side],
      rows: [0, side],
      bytesPerValue: 4,
      names: ['z'],
    } as const;
    const { header, encode } = gridEncoder('tif', raster);
    const path = folderWith()('big.tif');
    // The rows between are a hole in the file, and take no disk.
    const file = openSync(path, 'w');
    writeSync(file, header);
    writeSync(
      file,
      encode(
        new Float32Array(side).map((_, i) => i + 1),
        0,
      ),
      0,
      4 * side,
      header.length + 4 * side * (side - 1),
    );
    closeSync(file);
    expect(
      gdalValues(path, [
        [123, 1],
        [side, 1],
      ]),
    ).toEqual([123, side]);
  });

  test.each(['float32', 'float64'])('NumPy: %s', async (type) => {
    const program =
      'import numpy as np\na = np.load(data)\nprint(json.dumps([str(a.dtype), a.shape, int(np.isnan(a).sum()), float(a[1, 6])]))';
    const found = runPython(program, await gridPlane('a.npy', '--size', '10x5', '--type', type));
    expect(found).toEqual([type, [5, 10], 5, expect.closeTo(plane(5, 1), 9)]);
  });
});

describe('we read GDAL’s', () => {
  test.each([
    '-ot Int16',
    '-ot UInt16 -co COMPRESS=LZW -co PREDICTOR=2',
    '-ot Int32 -co COMPRESS=DEFLATE -co TILED=YES -co BLOCKXSIZE=64 -co BLOCKYSIZE=32',
    '-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3',
    '-ot Float32 -co COMPRESS=LZW -co PREDICTOR=2',
    '-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3',
    '-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=2',
    '-ot Float64 -co COMPRESS=ZSTD -co BIGTIFF=YES',
    '-ot Float32 -co COMPRESS=LERC',
    '-ot Byte -scale -co COMPRESS=PACKBITS',
    '-ot UInt16 -co NBITS=12',
    '-ot Int16 -co ENDIANNESS=BIG',
    '-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2',
    '-ot Float64 -b 1 -b 1 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2 -co TILED=YES',
    '-ot Int16 -a_scale 0.5 -a_offset 100',
    '-mo AREA_OR_POINT=Point -a_srs EPSG:4326',
    '-a_ullr 0 0 144 288',
    '-b 1 -b 1 -co INTERLEAVE=BAND',
    '-b 1 -b 1 -co COMPRESS=LZW -co PREDICTOR=2',
    '-of COG',
    '-of AAIGrid -ot Float32',
  ])('%s', async (options) => {
    const at = folderWith();
    tool(
      'gdal_translate',
      '-a_nodata',
      '2588',
      ...options.split(' '),
      publicData('points/dem_srtm_boulder.asc'),
      at('a'),
    );
    tool('gdal_translate', '-b', '1', '-unscale', '-ot', 'Float64', '-of', 'XYZ', at('a'), at('a.xyz'));
    const nodata = gdalInfo(at('a')).bands[0].noDataValue;
    const expected = readFileSync(at('a.xyz'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const { xy, values } = await readData(readFileSync(at('a')), { z: 3 });
    expect(values).toHaveLength(144 * 144);
    const agrees = ([x, y, z], i) =>
      Math.hypot(x - xy[2 * i], y - xy[2 * i + 1]) < 1e-9 && Object.is(values[i], z === nodata ? NaN : z);
    expect(expected.filter((row, i) => !agrees(row, i)).slice(0, 3)).toEqual([]);
  });

  test('an internal mask', async () => {
    const at = folderWith({ 'a.asc': 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 5\n5 6\n' });
    tool(
      'gdal_translate',
      '--config',
      'GDAL_TIFF_INTERNAL_MASK',
      'YES',
      '-mask',
      'mask',
      '-a_nodata',
      'none',
      at('a.asc'),
      at('a.tif'),
    );
    expect([...(await readData(readFileSync(at('a.tif')))).values]).toEqual([NaN, 6]);
  });
});

test('tiles run under GNU parallel and joined by GDAL equal the whole', async () => {
  const at = folderWith();
  const args = ['grid', publicData('points/sic97_full.csv'), '--size', '3001x1503', '--backend', 'cpu'];
  await resultOf([...args, '-o', at('whole.tif')]);
  const tiles = ['1', '2', '3'];
  tool(
    'parallel',
    '-q',
    '-j2',
    process.execPath,
    builtCli(),
    ...args,
    '--tile',
    '{}/3',
    '-o',
    at('{}.tif'),
    ':::',
    ...tiles,
  );
  tool('gdalbuildvrt', at('joined.vrt'), ...tiles.map((tile) => at(`${tile}.tif`)));
  for (const name of ['whole.tif', 'joined.vrt']) tool('gdal_translate', '-of', 'ENVI', at(name), at(`${name}.raw`));
  const [whole, joined] = ['whole.tif', 'joined.vrt'].map(
    (name) => new Float64Array(new Uint8Array(readFileSync(at(`${name}.raw`))).buffer),
  );
  expect(joined).toHaveLength(3001 * 1503);
  expect(joined.findIndex((value, i) => !Object.is(value, whole[i]))).toBe(-1);
  expect(gdalInfo(at('joined.vrt')).geoTransform).toEqual(
    gdalInfo(at('whole.tif')).geoTransform.map((term) => expect.closeTo(term, 6)),
  );
});
