import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, resultOf } from '../cli/support.ts';
import { builtCli } from '../support/built.ts';
import { franke, pairs, randomPoints } from '../support/points.ts';
import { runPython } from '../support/python.ts';
import { gdalInfo } from './gdal.ts';

const TABLE = ['x,y,u <&> µ,v', ...pairs(randomPoints(80)).map(([x, y]) => [x, y, franke(x, y), x * y])].join('\n');
const ARE_EQUAL = `
import numpy as np
from osgeo import gdal
gdal.UseExceptions()
expected = np.load(data[0])[::-1]
expected = np.moveaxis(np.atleast_3d(expected), 2, 0).squeeze()
print(json.dumps([bool(np.array_equal(gdal.Open(path).ReadAsArray(), expected, equal_nan=True)) for path in data[1:]]))`;

test.each([
  ['3,4', '--size 600x530'],
  ['3,4', '--size 300x700 --type float32 --tile 2/2'],
  ['3', '--size 5x3'],
  // Bands of rows that are no multiple of a tile's height.
  ['3', '--size 7001x620 --type float32'],
])('GDAL reads columns %s at %s to the bit, in strips and in compressed tiles', async (z, flags) => {
  const at = folderWith({ 'p.csv': TABLE });
  const args = ['grid', at('p.csv'), '--z', z, '--backend', 'cpu', '--crs', 'EPSG:32633', ...flags.split(' ')];
  await resultOf([...args, '-o', at('a.npy')]);
  await resultOf([...args, '-o', at('plain.tif')]);
  await resultOf([...args, '-o', at('packed.tif'), '--compress']);
  expect(runPython(ARE_EQUAL, ['a.npy', 'plain.tif', 'packed.tif'].map(at))).toEqual([true, true]);
  const [plain, packed] = [gdalInfo(at('plain.tif')), gdalInfo(at('packed.tif'))];
  expect(packed).toMatchObject({ geoTransform: plain.geoTransform, coordinateSystem: plain.coordinateSystem });
  expect(packed.metadata.IMAGE_STRUCTURE).toMatchObject({ COMPRESSION: 'DEFLATE', PREDICTOR: '3' });
  expect(packed.bands.map(({ description }) => description)).toEqual(z === '3' ? [undefined] : ['u <&> µ', 'v']);
});

test('a pipe gets the same compressed file', async () => {
  const at = folderWith({ 'p.csv': TABLE });
  const args = [
    'grid',
    at('p.csv'),
    '--z',
    '3,4',
    '--size',
    '300',
    '--backend',
    'cpu',
    '--compress',
    '--format',
    'tif',
  ];
  await resultOf([...args, '-o', at('a.tif')]);
  const piped = execFileSync(process.execPath, [builtCli(), ...args, '-o', '-'], { stdio: 'pipe', maxBuffer: 2 ** 24 });
  expect(piped.equals(readFileSync(at('a.tif')))).toBe(true);
});
