import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readGlb } from '../support/models.ts';
import { folderWith, plane, resultOf, tableOf, trispline } from './support.ts';

test('contour writes each multiple of the interval, in the named system', async () => {
  const at = folderWith({ 'p.csv': tableOf(plane) });
  const args = ['--interval', '10', '--tolerance', '0.01', '--crs', 'EPSG:32633'];
  const result = await resultOf(['contour', at('p.csv'), '-o', at('c.geojson'), ...args]);
  expect(result).toMatchObject({ backend: 'cpu', lines: 4, levels: [0, 10, 20, 30], tolerance: 0.01 });
  const { crs, features } = JSON.parse(readFileSync(at('c.geojson'), 'utf8'));
  expect(crs.properties.name).toBe('urn:ogc:def:crs:EPSG::32633');
  for (const { properties, geometry } of features) {
    for (const [x, y] of geometry.coordinates) expect(plane(x, y)).toBeCloseTo(properties.level, 8);
  }
});

test('contour says when a level is never met', async () => {
  const args = ['contour', '-', '-o', '-', '--levels=-5,900'];
  const { status, stdout, stderr } = await trispline(args, { stdin: tableOf(plane) });
  expect([status, JSON.parse(stdout).features.length]).toEqual([0, 1]);
  expect(stderr).toContain('1 of the levels');
});

test('model writes a valid GLB, and points out values in another unit', async () => {
  const at = folderWith({ 'p.csv': tableOf((x) => 1000 * x) });
  const result = await resultOf(['model', at('p.csv'), '-o', at('m.glb'), '--subdivisions', '2']);
  expect(result).toMatchObject({ facets: 4 * 82, offset: [4, 2, 4000], notices: [{ code: 'tall-model' }] });
  expect((await readGlb(readFileSync(at('m.glb')))).offset).toEqual([4, 2, 4000]);
  expect((await resultOf(['model', at('p.csv'), '-o', at('m.obj'), '--z-scale', '0.001'])).notices).toEqual([]);
});

test.each([
  ['contour -o - --interval 0', 'above zero'],
  ['contour -o - --interval 1 --levels 2', 'cannot be used with'],
  ['contour -o - --levels 1,,2', 'parted by commas'],
  ['contour -o lines.shp', 'ogr2ogr'],
  ['model -o surface.stl', '.glb or .obj'],
  ['model -o - --subdivisions 1.5', 'whole number'],
])('%s is bad usage', async (args, words) => {
  const result = await trispline([...args.split(' '), '-'], { stdin: tableOf(plane) });
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
});
