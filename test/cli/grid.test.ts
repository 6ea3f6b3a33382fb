import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readData } from '../../src/io/index.ts';
import { ELE, MESHES, NODE } from '../io/samples.ts';
import { folderWith, numbersOf, plane, resultOf, tableOf, trispline } from './support.ts';

const PLANE = tableOf(plane);
const CPU = ['--backend', 'cpu'];

async function gridOf(table, ...args) {
  const { status, stdout, stderr } = await trispline(['grid', '-', '-o', '-', ...CPU, ...args], { stdin: table });
  expect(status, stderr).toBe(0);
  return { rows: numbersOf(stdout), stderr };
}

test.each(['tif', 'asc', 'csv'])('a plane is reproduced in .%s', async (extension) => {
  const at = folderWith({ 'in.csv': PLANE });
  const output = at(`out.${extension}`);
  const result = await resultOf(['grid', at('in.csv'), '-o', output, '--size', '9x5', ...CPU]);
  expect(result).toMatchObject({ backend: 'cpu', points: 44, width: 9, height: 5, bounds: [0, 0, 8, 4], outside: 0 });
  const { xy, values } = await readData(readFileSync(output));
  expect(values).toHaveLength(45);
  for (const [i, value] of values.entries()) expect(value).toBeCloseTo(plane(xy[2 * i], xy[2 * i + 1]), 9);
});

test.each([
  [[], { width: 1024, height: 513, bounds: [0, 0, 8, 4] }],
  [['--size', '7'], { width: 7, height: 7 }],
  [['--cell', '0.1'], { width: 81, height: 41, bounds: [0, 0, 8, 4] }],
  [['--cell', '3x1'], { width: 3, height: 5, bounds: [0, 0, 6, 4] }],
  [['--cell', '1', '--bounds', '-2,0,2,1'], { width: 5, height: 2, outside: 4 }],
  [['--size', '5x1', '--bounds=0,2,8,2'], { inside: 5 }],
])('the grid of %j', async (args, expected) => {
  const at = folderWith({ 'in.csv': PLANE });
  expect(await resultOf(['grid', at('in.csv'), '-o', at('out.npy'), ...CPU, ...args])).toMatchObject(expected);
});

test('the columns, the repairs and the back end are reported', async () => {
  const { stderr } = await gridOf(`${PLANE}0,0,7\n1,1,NA\n`, '--size', '3');
  expect(stderr).toMatch(/x = 'x' \(column 1\), y = 'y' \(column 2\), z = 'z' \(column 3\)/);
  expect(stderr).toMatch(/Dropped 1 point.*Merged 1 repeated point.*CPU/s);
});

test.each([
  ['mean', 8],
  ['first', 7],
  ['last', 9],
])('--duplicates %s', async (rule, expected) => {
  const { rows } = await gridOf(`${PLANE}0,0,9\n`, '--size', '2', '--duplicates', rule);
  expect(rows[0][2]).toBeCloseTo(expected, 12);
});

test('given derivatives reproduce a quadratic', async () => {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const table = `x,y,z,dzdx,dzdy\n${corners.map(([x, y]) => [x, y, x * x + x * y, 2 * x + y, x]).join('\n')}`;
  for (const [x, y, z] of (await gridOf(table, '--size', '5')).rows) expect(z).toBeCloseTo(x * x + x * y, 12);
});

describe('slope and aspect', () => {
  test('of a plane that falls to the north-west', async () => {
    const degrees = (radians) => (radians * 180) / Math.PI;
    for (const [quantity, expected] of [
      ['slope', degrees(Math.atan(5))],
      ['aspect', 360 - degrees(Math.atan(3 / 4))],
    ]) {
      for (const [, , value] of (await gridOf(PLANE, '--size', '4', '--quantity', quantity)).rows)
        expect(value).toBeCloseTo(expected, 7);
    }
  });

  test.each([
    ['-105,40,0\n-104,40,9\n-104,41,5\n', ['one-unit-assumed']],
    ['500,400,0\n600,400,9\n600,500,5\n', []],
  ])('say so where x and y of no known system could be degrees', async (table, codes) => {
    const at = folderWith({ 'in.csv': table });
    const { notices } = await resultOf([
      'grid',
      at('in.csv'),
      '-o',
      at('a.npy'),
      '--size',
      '3',
      '--quantity',
      'slope',
      ...CPU,
    ]);
    expect(notices.map(({ code }) => code)).toEqual(codes);
  });

  test('in degrees of longitude, which are 55.800 km long at 60° north', async () => {
    const table = 'lon,lat,z\n0,59,0\n1,59,55800\n1,61,55800\n0,61,0\n';
    const { rows } = await gridOf(
      table,
      '--size',
      '3',
      '--quantity',
      'slope',
      '--crs',
      'EPSG:4326',
      '--method',
      'linear',
    );
    expect(rows[4][2]).toBeCloseTo(45, 3);
  });
});

test('refuses bounds that are one point, as xmin,xmax,ymin,ymax of a square are', async () => {
  const { status, stderr } = await trispline(['grid', '-', '-o', '-', '--bounds=0,4,0,4'], { stdin: PLANE });
  expect([status, stderr]).toEqual([2, expect.stringContaining('xmin,ymin,xmax,ymax')]);
});

test('tiles hold the rows of the whole, bit for bit', async () => {
  const table = tableOf((x, y) => Math.sin(x) * y);
  const { rows } = await gridOf(table, '--size', '6x11');
  const tiles = [];
  for (const tile of ['3/3', '2/3', '1/3']) tiles.push(...(await gridOf(table, '--size', '6x11', '--tile', tile)).rows);
  expect(tiles).toEqual(rows);
});

test('a grid of several bands has them in order', async () => {
  const at = folderWith({ 'in.csv': PLANE });
  await resultOf(['grid', at('in.csv'), '-o', at('out.asc'), '--size', '600', '--type', 'float32', ...CPU]);
  const { xy, values } = await readData(readFileSync(at('out.asc')));
  expect(values).toHaveLength(360_000);
  expect(values.every((value, i) => Math.abs(value - plane(xy[2 * i], xy[2 * i + 1])) < 1e-5)).toBe(true);
});

describe('meshes', () => {
  const FLAT = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\n';

  test('either of Triangle’s files opens both', async () => {
    const at = folderWith({ 'a.1.node': NODE, 'a.1.ele': '1 3 0\n1 1 2 3\n', 'b.ele': ELE });
    for (const name of ['a.1.node', 'a.1.ele']) {
      expect(await resultOf(['grid', at(name), '-o', at('out.npy'), '--size', '2', ...CPU])).toMatchObject({
        outside: 1,
      });
    }
    const args = ['grid', at('a.1.node'), '--triangles', at('b.ele'), '-o', at('out.npy'), '--size', '2', ...CPU];
    expect(await resultOf(args)).toMatchObject({ outside: 0 });
  });

  test('a slight overhang is mended and keeps the bay empty; a second layer is refused', async () => {
    const vertices = 'v 0 0 0\nv 4 0 4\nv 4 4 4\nv 2 1 2\nv 0 4 0\nv 2 0.1 2\nf 1 2 4\nf 2 3 4\nf 1 4 5\n';
    const { rows, stderr } = await gridOf(`${vertices}f 1 2 6\n`, '--size', '5');
    expect(stderr).toMatch(/Triangles 0 and 3 overlap.*Replaced/);
    expect([rows[7][2], rows[17][2]]).toEqual([expect.closeTo(2, 9), NaN]);
    const layered = `${vertices}f 1 2 4\nf 2 3 4\n`;
    expect(await trispline(['grid', '-', '-o', '-', '--size', '5', ...CPU], { stdin: layered })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--retriangulate'),
    });
    expect((await gridOf(layered, '--size', '5', '--retriangulate')).rows[17][2]).toBeCloseTo(2, 9);
  });

  test('the content decides the format', async () => {
    const at = folderWith({ 'mesh.csv': MESHES.ply });
    expect(await resultOf(['grid', at('mesh.csv'), '-o', at('out.tif'), '--size', '2', ...CPU])).toMatchObject({
      min: 1,
      max: 4,
    });
  });

  test('a mesh with no heights says so, and takes a formula or a file of values', async () => {
    expect((await gridOf(FLAT, '--size', '2')).stderr).toMatch(/no heights.*--values.*--function/);
    expect((await gridOf(FLAT, '--size', '5', '--function', 'x*y')).rows[6][2]).toBeCloseTo(1 / 16, 12);
    const at = folderWith({ 'z.txt': 'depth\n1.5\n2\n3\n4\n', 'short.txt': '1\n2\n' });
    const { rows } = await gridOf(FLAT, '--size', '2', '--values', at('z.txt'));
    expect(rows.map(([, , z]) => z)).toEqual([...[1.5, 2, 3].map((z) => expect.closeTo(z, 12)), NaN]);
    const short = await trispline(['grid', '-', '-o', '-', '--values', at('short.txt')], { stdin: FLAT });
    expect(short).toMatchObject({ status: 1, stderr: expect.stringMatching(/2 values for 4 points/) });
  });
});
