// Runs one task of support/contenders.mjs with `gdal_grid -a linear`. Its time includes reading a GeoPackage.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { heightsAt, readDoubles, scratchPath } from '../support/inputs.mjs';
import { bestOf, checkValues, nodeOf } from '../support/measure.mjs';

const { points, side } = JSON.parse(process.argv[2]);
const xy = readDoubles(points);
const [table, layer, raster] = ['points.csv', 'points.gpkg', 'grid.raw'].map(scratchPath);
const run = (program, ...args) => execFileSync(program, args.map(String), { encoding: 'utf8' });

writeFileSync(
  table,
  ['WKT,id', ...Array.from(heightsAt(xy), (z, p) => `POINT Z (${xy[2 * p]} ${xy[2 * p + 1]} ${z}),${p}`)].join('\n'),
);
run('ogr2ogr', layer, table);
const [low, high] = [-0.5 / (side - 1), 1 + 0.5 / (side - 1)];
const window = ['-txe', low, high, '-tye', low, high, '-outsize', side, side];
const { seconds } = await bestOf(1, () =>
  run('gdal_grid', '-q', '-a', 'linear:radius=0:nodata=nan', ...window, '-of', 'ENVI', layer, raster),
);

const northUp = (n) => [nodeOf(side)(n)[0], 1 - nodeOf(side)(n)[1]];
const version = /[\d.]+/.exec(run('gdal_grid', '--version'))[0];
console.log(JSON.stringify({ version, seconds, ...checkValues(readDoubles(raster), northUp) }));
