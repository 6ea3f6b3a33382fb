import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readData, writeGrid } from '../../src/io/index.ts';
import { ESRI } from '../io/samples.ts';
import { temporaryFolder } from '../support/paths.ts';
import { findPython, runPython } from '../support/python.ts';

const WIDTH = 37;
const GRID = { width: 2, height: 2, bounds: [0, 0, 1, 1], values: new Float64Array(4) } as const;

function read(path, options = {}) {
  const companions = (extension) => {
    const beside = path.replace(/tif$/, extension);
    return existsSync(beside) ? readFileSync(beside) : undefined;
  };
  return readData(readFileSync(path), { ...options, companions });
}

/** Whether GDAL finds in each file the horizontal part of the system of another file, or of some well-known text. */
const SAME_SYSTEMS = `
from osgeo import gdal, osr
def is_same(path, name):
    expected, found = osr.SpatialReference(), gdal.Open(path).GetSpatialRef()
    expected.SetFromUserInput(gdal.Open(name).GetProjection() if name.endswith('.tif') else name)
    expected.StripVertical()
    return found is not None and found.ExportToProj4() == expected.ExportToProj4()
print(json.dumps([name for path, name in data if not is_same(path, name)]))`;

test('every kind of GeoTIFF gives the values, places and system that GDAL finds', { timeout: 180_000 }, async () => {
  const folder = temporaryFolder();
  const script = join(import.meta.dirname, 'geotiffs.py');
  const files = JSON.parse(execFileSync(findPython(), [script, folder], { encoding: 'utf8', maxBuffer: 2 ** 26 }));
  expect(files.length).toBeGreaterThan(1000);
  const faults = [];
  const copies = new Map();
  for (const { path, band, transform, system, case: name } of files) {
    const data = await read(path, band > 1 ? { z: `band ${band}` } : {}).catch((error) => error);
    const expected = new Float64Array(new Uint8Array(readFileSync(`${path}.values`)).buffer);
    const [x0, xi, xj, y0, yi, yj] = transform;
    const wrong = expected.findIndex((value, p) => {
      const [i, j] = [(p % WIDTH) + 0.5, Math.floor(p / WIDTH) + 0.5];
      const isPlaced = data.xy?.[2 * p] === x0 + i * xi + j * xj && data.xy[2 * p + 1] === y0 + i * yi + j * yj;
      return !isPlaced || !Object.is(data.values[p] + 0, value + 0);
    });
    if (wrong >= 0)
      faults.push(`${name}: ${data.message ?? `cell ${wrong} is ${data.values[wrong]}, not ${expected[wrong]}`}`);
    else if (system) copies.set(JSON.stringify([system, data.epsg, data.geoKeys]), [path, data]);
  }
  expect({ count: faults.length, first: faults.slice(0, 12) }).toEqual({ count: 0, first: [] });

  const written = [...copies.values()].map(([source, { epsg, geoKeys }], k) => {
    writeFileSync(join(folder, `copy-${k}.tif`), writeGrid(GRID, 'tif', { epsg, geoKeys }));
    return [join(folder, `copy-${k}.tif`), source];
  });
  expect(written.length).toBeGreaterThanOrEqual(8);
  expect(runPython(SAME_SYSTEMS, written)).toEqual([]);
});

test('a .prj with no code reaches GDAL through our GeoTIFF', async () => {
  const prj =
    'PROJCS["mine",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],' +
    'UNIT["Degree",0.0174532925199433]],PROJECTION["Mollweide"],PARAMETER["Central_Meridian",12.5],UNIT["Meter",1.0]]';
  const { geoKeys } = await readData(ESRI, { companions: (extension) => (extension === 'prj' ? prj : undefined) });
  const path = join(temporaryFolder(), 'a.tif');
  writeFileSync(path, writeGrid(GRID, 'tif', { geoKeys }));
  expect(runPython(SAME_SYSTEMS, [[path, prj]])).toEqual([]);
});
