import { expect, test } from 'vitest';
import { readData } from '../../src/io/index.ts';
import { DEFAULTS } from '../../src/playground/settings.ts';
import { columnsOf, optionsOf } from '../../src/playground/worker/read.ts';

const rowsOf = (row) => [0, 1, 2, 3, 4, 5].map((p) => row(p + 1, ((p * 7) % 5) + 0.31 * p, ((p * p) % 7) + 0.17 * p));

test.each([
  ['several values', 'id,x,y,year,zinc,lead', (n, u, v) => [n, u, v, 2001, u * v, u], [2, 3, 5]],
  ['point, northing, easting', '', (n, u, v) => [n, 6.5e6 + u, 5e5 + v, u * v], [3, 2, 4]],
  ['point, easting, northing', '', (n, u, v) => [n, 5e5 + u, 6.5e6 + v, u * v], [2, 3, 4]],
  ['latitude first', '', (_, u, v) => [-36.8 + u / 1e3, 174.7 + v / 1e3, u * v], [2, 1, 3]],
  ['two pairs', 'site,lat,lon,x,y,depth', (n, u, v) => [`s${n}`, u, v, u, v, u * v], [3, 2, 6]],
  ['names that say nothing', 'a,b,c,d', (_, u, v) => [u, v, u * v, u + v], [1, 2, 3]],
  ['four rows', '', (n, u, v) => (n > 4 ? [] : [n, 6.5e6 + u, 5e5 + v, u * v]), [3, 2, 4]],
])('the likely columns of a table with %s', async (_, header, row, expected) => {
  const file = new File([[header, ...rowsOf(row)].join('\n').trim()], 'table.csv');
  const { x, y, z, delimiter, decimal, nodata, classes } = DEFAULTS;
  const reading = { x, y, z, delimiter, decimal, nodata, classes };
  const read = () => readData(file, optionsOf(reading)).catch((error) => error);
  let outcome = await read();
  expect(outcome.code).toBe('ambiguous-file');
  for (let round = 0; round < 2 && outcome.remedy; round++) {
    Object.assign(reading, (await columnsOf({ file: { file }, reading, doubt: outcome.remedy })).likely);
    outcome = await read();
  }
  expect(['x', 'y', 'z'].map((role) => outcome.used[role].number)).toEqual(expected);
});
