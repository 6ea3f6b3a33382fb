import { execFileSync } from 'node:child_process';

export const tool = (name, ...args) =>
  execFileSync(name, args, { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });

export const gdalInfo = (path, ...args) => JSON.parse(tool('gdalinfo', '-json', ...args, path));

/** What GDAL finds in a raster at each [x, y]. */
export function gdalValues(path, points) {
  const input = points.map(([x, y]) => `${x} ${y}\n`).join('');
  const args = ['-valonly', '-geoloc', '-b', '1', '--config', 'AAIGRID_DATATYPE', 'Float64', path];
  return execFileSync('gdallocationinfo', args, { input, encoding: 'utf8' }).trim().split('\n').map(Number);
}
