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

test.each(['name,x,y\nA,,\nB,2,1', 'x,y\nNA,NA\n2,1', 'NaN NaN\n2 1'])(
  'a first query with no position keeps its row: %j',
  async (queries) => {
    const { at, args } = sampler(queries);
    expect(numbersOf((await trispline([...args, at('at.csv')])).stdout)).toEqual(
      near([
        [NaN, NaN, NaN],
        [2, 1, 9],
      ]),
    );
  },
);

test('a first query with a word for a number is no title', async () => {
  const { at, args } = sampler('name,x,y\nA,about 3,1\nB,2,1\nC,4,1');
  expect(await trispline([...args, at('at.csv')])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 2/i),
  });
});

test.each(['depth\nNaN\n0\n4\n8', 'NA\n0\n4\n8', 'name,depth\nA,\nB,0\nC,4\nD,8'])(
  'a file of values may start with a gap: %j',
  async (values) => {
    const at = folderWith({ 'in.csv': 'x,y\n9,9\n0,0\n4,0\n0,4', 'values.csv': values });
    const result = await resultOf([
      'sample',
      at('in.csv'),
      '--values',
      at('values.csv'),
      '--at',
      '1,1',
      '--backend',
      'cpu',
    ]);
    expect([result.values]).toEqual(near([[3]]));
  },
);

test.each([
  [1, []],
  [50, ['slivers']],
])('a mesh of triangles %d times as long as wide has the notices %j', async (length, codes) => {
  const at = folderWith({ 'in.obj': `v 0 0 1\nv ${length} 0 2\nv ${length} 1 3\nv 0 1 4\nf 1 2 3\nf 1 3 4\n` });
  const { notices } = await resultOf(['sample', at('in.obj'), '--at', '0.5,0.5', '--backend', 'cpu']);
  expect(notices.map(({ code }) => code)).toEqual(codes);
});
