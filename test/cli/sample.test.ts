import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, numbersOf, plane, resultOf, tableOf, trispline } from './support.ts';

const near = (rows) => rows.map((row) => row.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 9))));

function sampler(queries = '') {
  const at = folderWith({ 'in.csv': tableOf(plane), 'at.csv': queries });
  return { at, args: ['sample', at('in.csv'), '--backend', 'cpu', '--at'] };
}

test('each query keeps its row, with NaN outside or where it has no position', async () => {
  const { at, args } = sampler('well,y,x\na,1,2\nb,50,50\nc,,\nd,4,8\n');
  const result = await resultOf([...args, at('at.csv'), '-o', at('out.csv'), '--gradients']);
  expect(result).toMatchObject({ backend: 'cpu', queries: 4, outside: 2 });
  const csv = readFileSync(at('out.csv'), 'utf8');
  expect(csv).toMatch(/^x,y,z,dzdx,dzdy\n/);
  expect(numbersOf(csv)).toEqual(
    near([
      [2, 1, 9, 3, -4],
      [50, 50, NaN, NaN, NaN],
      [NaN, NaN, NaN, NaN, NaN],
      [8, 4, 15, 3, -4],
    ]),
  );
});

test('one point needs no file, and the result goes to stdout', async () => {
  const { args } = sampler();
  expect(numbersOf((await trispline([...args, '2,1'])).stdout)).toEqual(near([[2, 1, 9]]));
  expect(numbersOf((await trispline([...args, '-'], { stdin: '2 1\n' })).stdout)).toEqual(near([[2, 1, 9]]));
  const { values, gradients } = await resultOf([...args, '2,1', '--gradients']);
  expect([values, gradients]).toEqual(near([[9], [3, -4]]));
});

test('the queries have their own column options', async () => {
  const { at, args } = sampler('9,9,1,2\n');
  expect(await trispline([...args, at('at.csv')])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--at-x and --at-y/),
  });
  expect([(await resultOf([...args, at('at.csv'), '--at-x', '4', '--at-y', '3'])).values]).toEqual(near([[9]]));
});
