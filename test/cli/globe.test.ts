// Longitude and latitude, where they meet the other options.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { interpolate, triangulate } from '../../src/index.ts';
import { collection, feature } from '../io/samples.ts';
import { pairs, randomPoints } from '../support/points.ts';
import { folderWith, numbersOf, resultOf, trispline } from './support.ts';

const CPU = ['--backend', 'cpu'];
/** The value is the longitude, less 178. */
const PACIFIC = 'lon,lat,z\n178,60,0\n-178,60,4\n-178,62,4\n178,62,0\n';
const near = (numbers) => numbers.map((n) => (Number.isNaN(n) ? n : expect.closeTo(n, 9)));
const box = (x0, x1) => feature('Polygon', [pairs([x0, 60.5, x1, 60.5, x1, 61.5, x0, 61.5, x0, 60.5])]);
const pacific = () =>
  interpolate(triangulate([178, 60, -178, 60, -178, 62, 178, 62], { geographic: true }), [0, 4, 4, 0]);
const WORLD = Array.from({ length: 361 }, (_, i) => (i <= 2 ? i + 2 : i >= 358 ? i - 358 : NaN));

test("a spline's grid takes either convention, and has both ends of a surface that its edge cuts", () => {
  const grid = pacific().grid({ width: 3, height: 1, bounds: [-180, 61, -178, 61] });
  expect([[...grid.values], grid.bounds]).toEqual([near([2, 3, 4]), [-180, 61, -178, 61]]);
  expect([...pacific().grid({ width: 361, height: 1, bounds: [-180, 61, 180, 61] }).values]).toEqual(near(WORLD));
});

test('a grid of the world has both sides of the antimeridian', async () => {
  const at = folderWith({ 'a.csv': PACIFIC });
  const row = async (...flags) => {
    await resultOf([
      'grid',
      at('a.csv'),
      '-o',
      at('g.csv'),
      '--size',
      '361x1',
      '--bounds=-180,61,180,61',
      ...flags,
      ...CPU,
    ]);
    return numbersOf(readFileSync(at('g.csv'))).map(([, , z]) => z);
  };
  expect(await row()).toEqual(near(WORLD));
  expect(await row('--geographic')).toEqual(near(WORLD));
  const extended = await row('--outside', 'nearest');
  expect([extended[1], extended[10], extended[350]]).toEqual(near([3, 4, 0]));
  const { stderr } = await trispline(['grid', at('a.csv'), '-o', at('g.csv'), '--bounds=178,60,-178,62']);
  expect(stderr).toContain('write -178 as 182');
});

test('render takes bounds in either convention', async () => {
  const at = folderWith({ 'a.csv': PACIFIC });
  const args = ['render', at('a.csv'), '-o', at('a.png'), '--size', '40', '--no-legend', '--bounds=-180,60,-178,62'];
  expect((await resultOf([...args, ...CPU])).camera).toMatchObject({ x: 181, y: 61 });
});

test('a boundary may be cut in two at the antimeridian, and a hole across the globe is left whole', async () => {
  const at = folderWith({
    'a.csv': PACIFIC,
    'b.json': collection([box(179, 180), box(-180, -179)]),
    'h.json': collection([box(-5, 5)]),
  });
  const grid = (...flags) => resultOf(['grid', at('a.csv'), '-o', at('g.csv'), '--size', '5', ...flags, ...CPU]);
  const [min, max] = near([1, 3]);
  expect(await grid('--boundary', at('b.json'))).toMatchObject({
    bounds: [179, 60.5, 181, 61.5],
    outside: 0,
    min,
    max,
  });
  expect(await grid('--holes', at('h.json'))).toMatchObject({ outside: 0 });
});

test('the base of a volume may use the other convention', async () => {
  const patch = (x) => `lon,lat,z\n${x},60.5,1\n${x + 1},60.5,1\n${x + 1},61.5,1\n${x},61.5,1\n`;
  const at = folderWith({ 'a.csv': PACIFIC, 'west.csv': patch(-179.5) });
  const { net, area, shares } = await resultOf(['volume', at('a.csv'), '--base', at('west.csv')]);
  expect([net / area, shares.base]).toEqual([expect.closeTo(2, 4), expect.closeTo(1, 4)]);
  await resultOf(['fit', at('west.csv'), '-o', at('west.tspl')]);
  expect((await trispline(['volume', at('a.csv'), '--base', at('west.tspl')])).stderr).toContain("the base's points");
});

test('--geographic keeps the triangles of a mesh, and finds the nearest point on the ground', async () => {
  const at = folderWith({ 'm.obj': 'v 0 59.5 0\nv 2 59.5 0\nv 0 60.5 1\nf 1 2 3\n' });
  const sample = async (input, ...flags) =>
    (await resultOf(['sample', input, '--at', '2,60.5', ...flags, ...CPU])).values[0];
  const flags = ['--outside', 'nearest', '--geographic'];
  // On the ground the long side runs at 45 degrees, so its middle is nearest. In degrees it would be 0.2.
  expect(await sample(at('m.obj'), ...flags)).toBeCloseTo(0.5, 2);
  await resultOf(['fit', at('m.obj'), '-o', at('m.tspl'), ...flags]);
  expect(await sample(at('m.tspl'))).toBeCloseTo(0.5, 2);
});

test('on the ground, gaps are suggested only where there are some, and in metres', () => {
  const all = pairs(randomPoints(600)).map(([x, y]) => [10 + 2 * x, 60 + y]);
  const gapsOf = (points) =>
    interpolate(
      triangulate(points.flat(), { geographic: true }),
      points.map(() => 0),
    ).notices;
  expect(gapsOf(all)).toEqual([]);
  const shores = all.filter(([x]) => Math.abs(x - 11) > 0.4);
  const [, length] = /longer than (\d+) /.exec(gapsOf(shores)[0].message);
  const chosen = triangulate(shores.flat(), { geographic: true, maxEdge: 'auto' }).notices[0].message;
  expect(Number(length) / Number(/Chose (\d+) /.exec(chosen)[1])).toBeCloseTo(1, 1);
});
