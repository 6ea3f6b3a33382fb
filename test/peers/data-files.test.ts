import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readData, readShapes } from '../../src/io/index.ts';
import { folderWith, resultOf, trispline } from '../cli/support.ts';
import { publicData } from '../support/paths.ts';
import { runPython } from '../support/python.ts';
import { gdalInfo, gdalValues } from './gdal.ts';

const PARK = 'points/independence_park_topo0.asc';

test.each([
  ['points/tut_ship.xyz', 82_970, 3, ''],
  ['points/Table_5_11.txt', 52, 3, ''],
  ['points/sic97_full.csv', 467, 3, ''],
  ['points/meuse.txt', 155, 6, '--z zinc'],
  [PARK, 1311, 4, '--x 3 --y 2 --z 4'],
  ['points/dem_srtm_boulder.asc', 144 * 144, 3, ''],
  ['points/franke100.csv', 100, undefined, '--function franke'],
  ['points/whelan36_nodes.csv', 36, undefined, '--function franke --triangles points/whelan36_delaunay_triangles.csv'],
  ['meshes/la.1.node', 860, undefined, '--function x*y'],
  ['meshes/north_sea.msh', 6565, 3, ''],
  ['meshes/pdal_1.2-with-color.obj', 911, 3, ''],
  ['meshes/terrainbook_mesh.ply', 993, 3, ''],
])('%s is gridded', async (name, points, zColumn, options) => {
  const args = options
    .split(' ')
    .filter(Boolean)
    .map((word) => (word.includes('/') ? publicData(word) : word));
  const result = await resultOf([
    'grid',
    publicData(name),
    '-o',
    folderWith()('a.tif'),
    '--size',
    '64',
    '--backend',
    'cpu',
    ...args,
  ]);
  expect([result.points, result.columns.z?.number]).toEqual([points, zColumn]);
  expect(result.inside).toBeGreaterThan(1000);
});

test('the park survey stops for its columns', async () => {
  const result = await trispline(['grid', publicData(PARK), '-o', '-']);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('--x 3 --y 2 --z 4') });
});

test('the North Sea keeps its 36 islands empty', async () => {
  const [input, path] = [publicData('meshes/north_sea.msh'), folderWith()('sea.npy')];
  const { bounds } = await resultOf(['grid', input, '-o', path, '--size', '700', '--backend', 'cpu']);
  // Euler's formula counts the holes, and Matplotlib says which nodes are at sea.
  const program = `import numpy as np
from matplotlib.tri import Triangulation
rows = [line.split() for line in open(data['input'])]
x, y = np.array([row[1:3] for row in rows if len(row) == 4], float).T
mesh = Triangulation(x, y, np.array([row[-3:] for row in rows if len(row) == 8], int) - 1)
x0, y0, x1, y1 = data['bounds']
dry = mesh.get_trifinder()(*np.meshgrid(np.linspace(x0, x1, 700), np.linspace(y0, y1, 700))) < 0
differences = (np.isnan(np.load(data['path'])) != dry)[1:-1, 1:-1]
print(json.dumps([1 - len(x) + len(mesh.edges) - len(mesh.triangles), int(differences.sum())]))`;
  expect(runPython(program, { input, path, bounds })).toEqual([36, 0]);
});

test('Lake Victoria has its 21 islands', async () => {
  const { polygons } = await readShapes(readFileSync(publicData('outlines/lake_victoria.geojson')));
  expect(polygons.map((rings) => rings.length)).toEqual([22]);
});

test.each(['cpu', 'gpu'])(
  'ship soundings on the %s lie where GDAL looks for them, and near their range',
  async (backend) => {
    const [input, path] = [publicData('points/tut_ship.xyz'), folderWith()('ship.tif')];
    expect(await resultOf(['grid', input, '-o', path, '--size', '2048x2048', '--backend', backend])).toMatchObject({
      backend,
    });
    const { xy, values } = await readData(readFileSync(input));
    const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const { size, bands } = gdalInfo(path, '-mm');
    expect(size).toEqual([2048, 2048]);
    expect(bands[0].computedMin).toBeGreaterThan(min - (max - min) / 4);
    expect(bands[0].computedMax).toBeLessThan(max + (max - min) / 4);

    // Half a cell is 250 m of sea floor. A flipped or shifted raster would miss by hundreds of metres in depth.
    const picks = Array.from({ length: 400 }, (_, k) => 200 * k);
    const found = gdalValues(
      path,
      picks.map((p) => [xy[2 * p], xy[2 * p + 1]]),
    );
    const misses = picks.map((p, k) => (Number.isNaN(found[k]) ? Infinity : Math.abs(found[k] - values[p])));
    expect(misses.sort((a, b) => a - b)[200]).toBeLessThan(10);
  },
);
