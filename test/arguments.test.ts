import { expect, test } from 'vitest';
import { interpolate, rectangleMesh } from '../src/index.ts';
import { readData } from '../src/io/index.ts';
import { createRegionMap, regionToMesh, regionToSvg } from '../src/region/index.ts';
import { star } from '../src/spaces/index.ts';
import { sweep, sweepToCsv, sweepToSvg, sweepToTable } from '../src/sweep/index.ts';

const map = createRegionMap({ size: [2, 2], degree: 1, control: [0, 0, 1, 0, 0, 1, 1, 1] });
const corners = [0, 0, 1, 0, 0, 1, 1, 1];
const misspelt = { width: 2, height: 2, heigth: 9 };

test.each([
  [
    'not an array of arrays',
    () =>
      interpolate(
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        [1, 2, 3],
      ),
  ],
  ['not an array of objects', () => interpolate([{ x: 0, y: 0 }], [1])],
  ['options must be an object, not [1, 2, 3, 4]', () => interpolate([0, 1, 0, 1], [0, 0, 1, 1], [1, 2, 3, 4])],
  [
    "Item 3 must be a number, as from Number(), not '4'",
    () => interpolate(corners, [1, 2, 3, '4'], { missing: 'drop' }),
  ],
  ['Item 0 must be a number', () => interpolate(corners, [1, 2, 3, 4]).sample(['0.5', '0.5'])],
  ['map must be', () => regionToSvg(map.toJSON())],
  ['map must be', () => regionToMesh(map.toJSON())],
  ['heigth', () => regionToMesh(map, misspelt)],
  ['heigth', () => map.grid(misspelt)],
  ['point must be', () => star(rectangleMesh(1), { point: 0 })],
  ['onRow must be', () => sweep({ onRow: true })],
  ['sweep must be', () => sweepToCsv(Promise.resolve())],
  ['sweep must be', () => sweepToSvg([])],
  ['sweep must be', () => sweepToTable(null)],
])('a wrong argument is named: %s (%#)', async (words, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(words),
  });
});

test('a path is told from the content of a file', async () => {
  await expect(readData('data/points.csv')).rejects.toThrow('looks like the name of a file');
});
