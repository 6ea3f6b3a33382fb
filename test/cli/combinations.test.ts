// Smoothing, where it meets several columns, a second surface and saved splines.
import { expect, test } from 'vitest';
import { approximate } from '../../src/index.ts';
import { noisyValues } from '../smoothing/support.ts';
import { pairs, randomPoints } from '../support/points.ts';
import { folderWith, resultOf, trispline } from './support.ts';

const xy = randomPoints(60);
const z = noisyValues(xy, () => 5, 0.1);
const rowsOf = (header, rest) => [header, ...pairs(xy).map((point, p) => [...point, ...rest(p)])].join('\n');
const FILES = {
  'wind.csv': rowsOf('x,y,u,v', (p) => [z[p], 10 * z[p]]),
  'after.csv': rowsOf('x,y,z,sigma', (p) => [z[p] + 2, p === 3 ? -9999 : 0.1]),
  'before.csv': rowsOf('x,y,z', (p) => [z[p]]),
  'before.xyz': rowsOf('x,y,z', (p) => [z[p]]),
  'design.obj': 'v 0 0 0\nv 1 0 0\nv 1 1 1\nv 0 1 0\nf 1 2 3\nf 1 3 4\n',
  'bay.grd': 'A bay\n1 3\n1 0 0 1\n2 2 0 1\n3 0 2 1\n1 3 1 2 3\n',
  'tide.63': 'A tide\n2 3 600 10 1\n600 10\n1 3\n2 3\n3 3\n1200 20\n1 7\n2 7\n3 7\n',
};
const argsOf = (line, at = folderWith(FILES)) =>
  line.split(' ').map((word) => (word in FILES || word.endsWith('.tspl') ? at(word) : word));
const AT = '--at 0.5,0.5 --backend cpu';

test("each column's smoothing is told", async () => {
  const { stdout, stderr } = await trispline(argsOf(`sample wind.csv --z u,v --smooth ${AT} --json`));
  const [u, v] = JSON.parse(stdout).bands.map(({ smoothing }) => smoothing.noise);
  expect(v / u).toBeCloseTo(10, 3);
  expect(stderr).toMatch(/Smoothed 'u' .*\n(.*\n)*Smoothed 'v' /);
});

test('an error in a later column names it, and keeps its advice', async () => {
  const { stderr } = await trispline(argsOf(`sample wind.csv --z u,v --range 0,9 ${AT}`));
  expect(stderr).toMatch(/error: v: Point \d+ .* pass a wider --range/);
});

test('--nodata marks gaps in the noise too', async () => {
  const { notices } = await resultOf(argsOf(`sample after.csv --noise-column sigma --nodata -9999 ${AT}`));
  expect(notices[0]).toMatchObject({ code: 'missing-points', count: 1 });
});

test.each([
  [`sample before.csv --method linear ${AT}`, 'pass --smooth. It takes the place of --method.'],
  [`sample wind.csv --z u --dx u --dy v --smooth ${AT}`, 'Set aside the derivatives'],
])('%s says what cannot go with smoothing', async (line, text) => {
  expect((await trispline(argsOf(line))).stderr).toContain(text);
});

test.each([
  ['before.xyz --smooth', 2],
  ['before.csv --noise-column sigma', 2],
  ['design.obj --smooth', 1],
])('with --base %s, %i of the surfaces are smoothed', async (rest, count) => {
  const { status, stderr } = await trispline(argsOf(`volume after.csv --nodata -9999 --base ${rest}`));
  expect([status, stderr.match(/Smoothed/g).length]).toEqual([0, count]);
});

test("a model's base is its mesh's own values, or a step of its own", async () => {
  const netOf = async (rest) => (await resultOf(argsOf(`volume bay.grd --results tide.63 --step 2 ${rest}`))).net;
  expect(await netOf('--base bay.grd')).toBeCloseTo(2 * (7 - 1), 9);
  expect(await netOf('--base bay.grd --base-step 1')).toBeCloseTo(2 * (7 - 3), 9);
});

test('compare refuses a smoothed spline, whose vertices are no measurements', async () => {
  const at = folderWith(FILES);
  await resultOf(argsOf('fit before.csv --smooth -o a.tspl', at));
  expect(await trispline(argsOf('compare a.tspl', at))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('measurements'),
  });
});

test('a smoothed surface has the notices of gaps and of unequal axes', () => {
  const codesOf = (points, f) => approximate(points.flat(), points.map(f)).notices.map(({ code }) => code);
  const square = pairs(randomPoints(400));
  const shores = square.filter(([x]) => Math.abs(x - 0.5) > 0.2);
  expect(codesOf(shores, ([x]) => x)).toEqual(['long-triangles']);
  const section = square.slice(0, 60).map(([x, y]) => [20 * x, y]);
  expect(codesOf(section, ([, y]) => y)).toContain('unequal-axes');
});
