import { expect, test } from 'vitest';
import { interpolate, triangulate } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import { folderWith, trispline } from '../cli/support.ts';
import { gridPoints, moved, pairs, randomPoints, rotated, valuesAt } from '../support/points.ts';

const AUTO = { maxEdge: 'auto' };
const plane = (x, y) => x + 2 * y;
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const without = (xy, isGap) => valuesAt(xy, (x, y) => (isGap(x, y) ? [] : [x, y]));
const tracks = (count, wander) =>
  randomPoints(2000).map((r, i) => (i % 2 ? (((i >> 1) % count) + wander * r) / count : r));
const inLake = (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.27;
const lake = without(randomPoints(1500), inLake);

test.each([
  ...[40, 200, 3000].flatMap((n) => [1, 2, 3].map((seed) => [`${n} random points`, randomPoints(n, seed)])),
  ['a grid', gridPoints(30, 20)],
  ['a slanted grid of long cells', rotated(gridPoints(200, 6), 20)],
  ['straight tracks', tracks(8, 0)],
  ['wandering tracks', tracks(8, 0.1)],
  ['three tracks', tracks(3, 0.003)],
  [
    'a dense survey within a sparse one',
    Float64Array.of(...moved(randomPoints(2000), 0, 0, 0.1), ...randomPoints(100, 5)),
  ],
])('%s stay whole, and get no advice', (_, xy) => {
  const mesh = triangulate(xy, AUTO);
  expect(mesh.triangles).toEqual(triangulate(xy).triangles);
  expect(mesh.notices).toMatchObject([{ code: 'chosen-max-edge', count: 0 }]);
  expect(codesOf(interpolate(xy, valuesAt(xy, plane)))).not.toContain('long-triangles');
});

test.each([
  ['a lake', lake, [0.5, 0.5], [0.1, 0.5]],
  ['a bay', without(randomPoints(1500), (x, y) => Math.min(x, y) > 0.3), [0.55, 0.55], [0.15, 0.6]],
  ['a strait', Float64Array.of(...randomPoints(200), ...moved(randomPoints(200, 2), 6, 0)), [3, 0.5], [6.5, 0.5]],
  ['an island among tracks', without(tracks(20, 0.01), inLake), [0.5, 0.5], [0.12, 0.475]],
])('%s is left out, at the length that the notices tell', (_, xy, gap, ground) => {
  const mesh = triangulate(xy, AUTO);
  expect([mesh.locate(...gap).kind, mesh.locate(...ground).kind]).toEqual(['outside', 'face']);
  const [, length] = /^Chose (\S+) as the longest edge/.exec(mesh.notices[0].message);
  expect(triangulate(xy, { maxEdge: Number(length) }).triangles).toEqual(mesh.triangles);
  const { message, remedy } = interpolate(xy, valuesAt(xy, plane)).notices.find(
    ({ code }) => code === 'long-triangles',
  );
  expect(message).toContain(`longer than ${length} `);
  expect(remedy).toMatchObject({ option: 'maxEdge', value: 'auto' });
  expect(codesOf(interpolate(mesh, valuesAt(xy, plane)))).not.toContain('long-triangles');
});

test('with rescale, the length is chosen in the unit box', () => {
  const wide = valuesAt(lake, (x, y) => [1024 * x, y]);
  const options = { ...AUTO, rescale: true };
  expect(triangulate(wide, options).triangles).toEqual(triangulate(lake, options).triangles);
  expect(triangulate(wide, options).locate(512, 0.5).kind).toBe('outside');
});

test('new values choose the length again, after a spline file too', async () => {
  const values = valuesAt(lake, plane);
  const spline = interpolate(triangulate(lake, AUTO), values, { missing: 'drop' });
  const saved = await readSpline(writeSpline(spline));
  const sparse = values.map((value, p) => (p % 6 ? NaN : value));
  for (const each of [spline, saved]) {
    expect(each.withValues(values).mesh.triangles).toEqual(spline.mesh.triangles);
    const thinned = each.withValues(sparse);
    expect(thinned.value(0.5, 0.5)).toBeNaN();
    expect(thinned.sample(gridPoints(2, 9, [0.12, 0.2, 0.88, 0.8]))).not.toContain(NaN);
  }
});

test('the command line advises --max-edge auto, and takes it', async () => {
  const at = folderWith({ lake: ['x,y,z', ...pairs(lake).map((p) => [...p, 1])].join('\n') });
  const args = ['sample', at('lake'), '--at', '0.5,0.5', '--backend', 'cpu'];
  expect((await trispline(args)).stderr).toContain('pass --max-edge auto.');
  expect((await trispline([...args, '--max-edge', 'auto'])).stderr).toMatch(/Chose 0\.\d+ as the longest edge/);
});
