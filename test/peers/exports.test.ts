import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, resultOf } from '../cli/support.ts';
import { readGlb } from '../support/models.ts';
import { publicData } from '../support/paths.ts';
import { tool } from './gdal.ts';

const survey = () => publicData('points/Table_5_11.txt');

/** The lines as GDAL reads them. */
function gdalLines(path, field) {
  const rows = tool('ogr2ogr', '-f', 'CSV', '/vsistdout/', path, '-lco', 'GEOMETRY=AS_WKT', '-select', field);
  return [...rows.matchAll(/LINESTRING \((.*)\)","?([^"\n]+)/g)].map(([, points, level]) => ({
    level: Number(level),
    points: points.split(',').map((point) => point.split(' ').map(Number)),
  }));
}

function distanceToLines(lines, [x, y]) {
  let least = Infinity;
  for (const { points } of lines) {
    for (let i = 1; i < points.length; i++) {
      const [px, py] = [x - points[i][0], y - points[i][1]];
      const [ex, ey] = [points[i - 1][0] - points[i][0], points[i - 1][1] - points[i][1]];
      const t = Math.min(Math.max((px * ex + py * ey) / (ex * ex + ey * ey) || 0, 0), 1);
      least = Math.min(least, Math.hypot(px - t * ex, py - t * ey));
    }
  }
  return least;
}

test('GDAL reads our contours, and draws the same ones from our grid', async () => {
  const at = folderWith();
  const args = ['--interval', '25', '--tolerance', '0.001', '--crs', 'EPSG:32633'];
  const { lines } = await resultOf(['contour', survey(), '-o', at('ours.geojson'), ...args]);
  const info = tool('ogrinfo', '-so', '-al', at('ours.geojson'));
  for (const words of ['Line String', `Feature Count: ${lines}`, 'UTM zone 33N', 'level: Real']) {
    expect(info).toContain(words);
  }
  await resultOf(['grid', survey(), '-o', at('grid.tif'), '--cell', '0.01', '--backend', 'cpu']);
  tool('gdal_contour', '-q', '-i', '25', '-a', 'level', at('grid.tif'), at('theirs.shp'));
  const [ours, theirs] = ['ours.geojson', 'theirs.shp'].map((name) => gdalLines(at(name), 'level'));
  expect(ours).toHaveLength(lines);
  for (const [from, to] of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    const distances = from.flatMap(({ level, points }) => {
      const same = to.filter((line) => line.level === level);
      return points.filter((_, i) => i % 7 === 3).map((point) => distanceToLines(same, point));
    });
    distances.sort((a, b) => a - b);
    // The tail is on the boundary, where GDAL has cells with no value.
    expect(distances[Math.floor(0.95 * distances.length)]).toBeLessThan(0.001);
  }
});

test.each([['points/tut_ship.xyz'], ['meshes/terrainbook_mesh.ply'], ['meshes/north_sea.msh']])(
  'the model of %s passes the Khronos validator',
  async (name) => {
    const at = folderWith();
    const { facets } = await resultOf(['model', publicData(name), '-o', at('m.glb'), '--subdivisions', '2']);
    expect((await readGlb(readFileSync(at('m.glb')))).facets).toHaveLength(3 * facets);
  },
);
