import { expect, test } from 'vitest';
import { contourBands } from '../../src/index.ts';
import { folderWith, resultOf } from '../cli/support.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { publicData } from '../support/paths.ts';
import { runPython } from '../support/python.ts';
import { terraces } from '../support/terraces.ts';
import { tool } from './gdal.ts';

/** For each surface: whether GEOS finds each band valid as one multipolygon, their areas' sum, and their union's area. */
const JUDGE = `
from osgeo import ogr
ogr.UseExceptions()
results = []
for bands in data:
    shapes = [[[list(zip(r[::2], r[1::2])) for r in rings] for rings in band] for band in bands if band]
    shapes = [ogr.CreateGeometryFromJson(json.dumps({'type': 'MultiPolygon', 'coordinates': s})) for s in shapes]
    valid, union = all(s.IsValid() for s in shapes), shapes[0]
    for s in shapes[1:] if valid else []: union = union.Union(s)
    results.append([valid, sum(s.GetArea() for s in shapes), union.GetArea()])
print(json.dumps(results))`;

test('GDAL finds the bands of terraces valid, with neither gap nor overlap', () => {
  const splines = Array.from({ length: 150 }, (_, seed) => terraces(seed));
  const bands = splines.map((spline) => contourBands(spline, { levels: [0, 1, 1.5, 2], tolerance: 0.02 }).bands);
  const results = runPython(
    JUDGE,
    bands.map((each) => each.map(({ polygons }) => polygons)),
  );
  const wrong = results.flatMap(([isValid, ...areas], seed) => {
    const whole = expectValidMesh(splines[seed].mesh);
    return isValid && areas.every((area) => Math.abs(area / whole - 1) < 1e-8)
      ? []
      : [[seed, isValid, ...areas, whole]];
  });
  expect(wrong).toEqual([]);
});

test.each([
  ['tut_ship.xyz', '--interval 1000 --max-edge auto'],
  ['independence_park_topo0.asc', '--x 3 --y 2 --z 4 --interval 2'],
  ['dem_srtm_boulder.asc', '--interval 50 --method linear'],
])('GDAL finds every band of %s valid', async (name, flags) => {
  const path = folderWith()('bands.geojson');
  const { polygons } = await resultOf([
    'contour',
    publicData(`points/${name}`),
    '--filled',
    '-o',
    path,
    ...flags.split(' '),
  ]);
  const query = 'SELECT SUM(ST_IsValid(geometry)) AS valid FROM bands';
  expect(tool('ogrinfo', '-q', '-dialect', 'SQLite', '-sql', query, path)).toContain(`valid (Integer) = ${polygons}\n`);
});
