import { expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import { franke, haltonPoints, pairs, shuffled } from '../support/points.ts';
import { folderWith, resultOf, trispline } from './support.ts';

const rowsOf = (count, f = franke) => pairs(haltonPoints(count)).map(([x, y]) => [x, y, ...[f(x, y)].flat()]);
const fileOf = (rows, header = 'x,y,z') => folderWith({ 'a.csv': [header, ...rows].join('\n') })('a.csv');

test('on smooth data a quintic ranks first of the interpolants, and linear last', async () => {
  const { status, stdout } = await trispline(['compare', fileOf(rowsOf(500)), '--folds', '2']);
  const lines = stdout.trimEnd().split('\n');
  expect([status, lines.length, new Set(lines.map((line) => line.length)).size]).toEqual([0, 10, 1]);
  expect(lines[0]).toMatch(/^Method +Derivatives +RMS error/);
  expect(lines[1]).toMatch(/ 1\.00$/);
  expect(lines.filter((line) => !line.startsWith('smooth '))[1]).toMatch(/^(argyris|wang) +auto /);
  expect(lines[9]).toMatch(/^linear +- /);
});

test('with a fold for each point, the errors are those of leaving one out', async () => {
  const rows = rowsOf(30);
  const errors = rows
    .map(([x, y, z], p) => {
      const rest = rows.toSpliced(p, 1);
      return Math.abs(
        interpolate(
          rest.flatMap((row) => row.slice(0, 2)),
          rest.map((row) => row[2]),
        ).value(x, y) - z,
      );
    })
    .filter(Number.isFinite);
  const result = await resultOf(['compare', fileOf(rows), '--folds', '40', '--method', 'clough-tocher']);
  expect(result).toMatchObject({ points: 30, tested: errors.length, backend: 'cpu' });
  expect(result.ranking).toEqual([
    {
      method: 'clough-tocher',
      derivatives: 'auto',
      rms: expect.closeTo(Math.hypot(...errors) / Math.sqrt(errors.length), 12),
      mean: expect.closeTo(errors.reduce((sum, error) => sum + error) / errors.length, 12),
      max: expect.closeTo(Math.max(...errors), 12),
    },
  ]);
});

test('neither the order of the rows, a repeated row nor a gap gives a point away', async () => {
  const rows = rowsOf(80);
  const rmsOf = async (table) => (await resultOf(['compare', fileOf(table), '--method', 'zhan'])).ranking[0].rms;
  expect(await rmsOf(shuffled([...rows, ...rows, [0.5, 0.5, 'NaN']]))).toBeCloseTo(await rmsOf(rows), 12);
});

test("the input's own derivatives are used, unless estimators are named", async () => {
  const file = fileOf(
    rowsOf(40, (x, y) => [x * y, y, x]),
    'x,y,z,dzdx,dzdy',
  );
  const args = ['compare', file, '--dx', 'dzdx', '--dy', 'dzdy', '--method', 'powell-sabin'];
  expect((await resultOf(args)).ranking).toMatchObject([{ derivatives: 'given', max: expect.closeTo(0, 12) }]);
  const { ranking } = await resultOf([...args, '--derivatives', 'all']);
  expect(ranking.map(({ derivatives }) => derivatives).slice(2)).toEqual(['minimum-energy']);
});

test('methods that cannot keep to a range are left out, with a notice', async () => {
  const { ranking, notices } = await resultOf([
    'compare',
    fileOf(rowsOf(40)),
    '--range',
    '0,inf',
    '--method',
    'wang,linear',
  ]);
  expect(ranking).toMatchObject([{ method: 'linear', derivatives: null }]);
  expect(notices).toMatchObject([{ code: 'skipped-method', message: expect.stringContaining('wang') }]);
});

test.each([
  [3, [], 1, 'Give more points'],
  [30, ['--folds', '1'], 2, 'from 2 to 1000'],
  [30, ['--method', 'linear,lagrange'], 2, 'some of linear, clough-tocher'],
])('%i points with %j are refused', async (count, flags, status, message) => {
  expect(await trispline(['compare', fileOf(rowsOf(count)), ...flags])).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
