import { expect, test } from 'vitest';
import { rectangleMesh } from '../src/index.ts';
import { createRegionMap, regionToMesh, regionToSvg } from '../src/region/index.ts';
import { star } from '../src/spaces/index.ts';
import { sweep, sweepToCsv, sweepToSvg, sweepToTable } from '../src/sweep/index.ts';

const map = createRegionMap({ size: [2, 2], degree: 1, control: [0, 0, 1, 0, 0, 1, 1, 1] });
const misspelt = { width: 2, height: 2, heigth: 9 };

test.each([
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
