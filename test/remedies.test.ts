import { expect, test } from 'vitest';
import { interpolate } from '../src/index.ts';
import { readData } from '../src/io/index.ts';
import { folderWith, tableOf, trispline } from './cli/support.ts';
import { thrownBy } from './support/thrown-by.ts';

const optionsOf = (remedy) =>
  Object.fromEntries([remedy, ...(remedy.along ?? [])].map(({ option, value }) => [option, value]));
const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];
const SURVEY = Array.from({ length: 8 }, (_, p) => `${p + 1},${(p * p) % 7}.5,${(3 * p) % 5}.5,9.5`).join('\n');

test.each([
  [SQUARE, [1, 2, 3, NaN], {}, "To leave such points out, set missing to 'drop'."],
  [
    [...SQUARE, 0, 0],
    [1, 2, 3, 4, 5],
    { duplicates: 'error' },
    "To average repeated points, set duplicates to 'mean'.",
  ],
  [SQUARE, [1, 2, 3, 4], { method: 'wang', range: [0, 9] }, "Set method to 'clough-tocher'."],
  [SQUARE, [1, 2, 3, 4], { method: 'lagrange' }, "For data at points, set method to 'clough-tocher'."],
])("following an error's remedy mends the fit: %#", (xy, values, options, advice) => {
  const { message, remedy } = thrownBy(() => interpolate(xy, values, options).value(0.6, 0.2));
  expect(message).toBe(`${remedy.problem} ${advice}`);
  expect(interpolate(xy, values, { ...options, ...optionsOf(remedy) }).value(1, 0)).toBeCloseTo(2, 12);
});

test("following a reader's remedy changes what it reads", async () => {
  const { remedy } = await readData(SURVEY).catch((error) => error);
  expect((await readData(SURVEY, optionsOf(remedy))).used).toMatchObject({ x: { number: 3 }, y: { number: 2 } });
  expect((await readData(SURVEY, optionsOf(remedy.otherwise))).used).toMatchObject({
    x: { number: 2 },
    y: { number: 3 },
  });
  const table = 'x,y,z,dx,dy\n1,2,-9999,4,5\n';
  const { notices } = await readData(table);
  const mended = await readData(table, Object.assign(...notices.map((notice) => optionsOf(notice.remedy))));
  expect([mended.notices, [...mended.values], [...mended.gradients]]).toEqual([[], [NaN], [4, 5]]);
});

test.each([
  [
    'sample survey --at 1,1',
    /survey: It is not clear .* pass --x 3 --y 2 --z 4\. .* pass --x 2 --y 3 --z 4\. The columns are:\n/,
  ],
  ['sample gaps --at 1,1', /note: Took -9999 .* If it marks a gap, pass --nodata=-9999\.\n/],
  ['sample marks --at 1,1', /pass --decimal point or --decimal comma\.\n/],
  ['sample plain --at marks', /pass --at-decimal point or --at-decimal comma\.\n/],
  ['sample plain --at survey', /pass --at-x 3 --at-y 2\. /],
  ['sample plain --at 1,1 --dx 3', /Pass --dx and --dy\.\n/],
  ['sample plain --at 1,1 --max-edge 0.001', /Pass a larger --max-edge\.\n/],
  ['sample plain --at 1,1 --method wang --range 0,99', /Pass --method clough-tocher\.\n/],
  ['compare plain --method wang --range 0,99', /To rank others, pass --method\.\n/],
  // This command has no --decimal to advise.
  ['sweep --mesh marks', /may have decimals or thousands\.\n/],
])('the command line advises its own flags: %s', async (line, expected) => {
  const files = {
    survey: SURVEY,
    plain: tableOf((x) => x),
    gaps: tableOf((x) => x || -9999),
    marks: 'x\ty\tz\n1,250\t2\t3\n',
  };
  const at = folderWith(files);
  const args = line.split(' ').map((word) => (word in files ? at(word) : word));
  const { stderr } = await trispline(args[0] === 'compare' ? args : [...args, '--backend', 'cpu']);
  expect(stderr).toMatch(expected);
});
