import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { triangulate } from '../../src/index.ts';
import { readData, readShapes } from '../../src/io/index.ts';
import { folderWith, resultOf } from '../cli/support.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { publicData } from '../support/paths.ts';
import { pairs, randomPoints, valuesAt } from '../support/points.ts';
import { fitShaped } from '../support/shaped.ts';

const areaOf = (ring) =>
  Math.abs(pairs(ring).reduce((sum, [x, y], i, all) => sum + x * all.at(i - 1)[1] - y * all.at(i - 1)[0], 0)) / 2;

test.each(['great_britain_50m', 'havana_bay_unit', 'lake_titicaca', 'lake_victoria'])(
  'the outline of %s is filled, and a plane is exact on it',
  async (name) => {
    const [[boundary, ...holes]] = (await readShapes(readFileSync(publicData(`outlines/${name}.geojson`)))).polygons;
    const [x0, y0, x1, y1] = triangulate(boundary).bounds;
    const xy = valuesAt(randomPoints(300), (x, y) => [x0 + x * (x1 - x0), y0 + y * (y1 - y0)]);
    const plane = (x, y) => 2 * x - y;
    const spline = fitShaped(xy, valuesAt(xy, plane), { boundary, holes });
    const area = holes.reduce((rest, hole) => rest - areaOf(hole), areaOf(boundary));
    expect(expectValidMesh(spline.mesh) / area).toBeCloseTo(1, 9);
    for (const [x, y] of pairs(boundary)) expect(spline.value(x, y)).toBeCloseTo(plane(x, y), 8);
  },
);

test("the park survey's breaklines are edges: half way along each, linear gives the mean of its ends", async () => {
  const [survey, breaklines] = ['asc', 'brk'].map((type) => publicData(`points/independence_park_topo0.${type}`));
  const rowsOf = (path, separator) =>
    readFileSync(path, 'latin1')
      .trim()
      .split('\n')
      .map((line) => line.split(separator).map(Number));
  const points = new Map(rowsOf(survey, ',').map(([number, y, x, z]) => [number, [x, y, z]]));
  const middles = rowsOf(breaklines, '-').flatMap((line) =>
    line.slice(1).map((end, i) => points.get(end).map((number, k) => (number + points.get(line[i])[k]) / 2)),
  );
  const at = folderWith({ 'at.csv': `x,y,z\n${middles.join('\n')}` })('at.csv');
  const options = '--x 3 --y 2 --z 4 --method linear --backend cpu'.split(' ');
  const { values } = await resultOf(['sample', survey, '--breaklines', breaklines, '--at', at, ...options]);
  expect(values).toEqual(middles.map(([, , z]) => expect.closeTo(z, 6)));
});

test('on the ship tracks, maxEdge leaves the peninsula dry and a range keeps the sea floor under water', async () => {
  const { xy, values } = await readData(readFileSync(publicData('points/tut_ship.xyz')));
  const spline = fitShaped(xy, values, { maxEdge: 0.4, range: [-7708, -9] });
  const depths = spline.grid({ width: 500, height: 500 }).values.filter(Number.isFinite);
  expect(depths.length).toBeGreaterThan(100_000);
  expect(depths.every((depth) => depth >= -7708 && depth <= -9)).toBe(true);
  expect(spline.value(248.5, 25.3)).toBeNaN();
});

test.each([
  // Three places on the peninsula, then open sea between tracks.
  ['tut_ship.xyz', {}, [246.5, 27.6, 248.5, 25.3, 250.1, 23.5], [246.1, 20.5, 248.6, 20.6, 245.3, 25.4, 253.6, 21.4]],
  ['meuse.txt', { z: 'zinc' }, [180700, 331400, 180300, 332560], [179800, 331700, 179950, 330600]],
])("maxEdge: 'auto' finds the gaps in %s", async (name, columns, gaps, ground) => {
  const { xy, values } = await readData(readFileSync(publicData(`points/${name}`)), columns);
  const spline = fitShaped(xy, values, { maxEdge: 'auto' });
  expect(spline.sample(gaps).every(Number.isNaN)).toBe(true);
  expect(spline.sample(ground).every(Number.isFinite)).toBe(true);
});
