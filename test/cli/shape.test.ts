import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNumberedLines } from '../../src/io/readers/breaklines.ts';
import { openText } from '../../src/io/text/encoding.ts';
import { pairs } from '../support/points.ts';
import { folderWith, plane, resultOf, tableOf, trispline } from './support.ts';

const ring = (x0, y0, x1, y1) => pairs([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]);
const geometry = (type, ...coordinates) => JSON.stringify({ type, coordinates });
const valley = (x) => Math.abs(x - 4);
// Point, northing, easting, height; the numbers are not those of the rows.
const survey = [...tableOf(valley).trim().split('\n').slice(1), '4,0,0', '4,4,0'].map((row, i) => {
  const [x, y, z] = row.split(',');
  return `${100 + 2 * i},${y},${x},${z},GROUND\r\n`;
});
const FILES = {
  'plane.csv': tableOf(plane),
  'valley.csv': tableOf(valley),
  'valley-with-floor.csv': `${tableOf(valley)}4,0,0\n4,4,0\n`,
  'survey.csv': survey.join(''),
  'gappy.csv': `${tableOf(plane)}4,2,NA\n`,
  'steps.csv': tableOf((x) => +(x > 4)),
  'triangle.obj': 'v 0 0 1\nv 1 0 2\nv 0 1 3\nf 1 2 3\n',
  'field.json': geometry('Polygon', ring(1, 1, 9, 3), ring(2, 1.5, 3, 2.5)),
  'lake.json': geometry('Polygon', ring(4, 1.2, 7, 2.8), ring(5, 1.5, 6, 2.5)),
  'bow.json': geometry('Polygon', pairs([0, 0, 4, 4, 4, 0, 0, 4, 0, 0])),
  'far.json': geometry('Polygon', ring(100, 100, 101, 101)),
  'floor.json': geometry('LineString', [4, -1], [4, 5]),
  'trench.json': geometry('LineString', [4, 0, -3], [4, 4, -3]),
  'floor.brk': '# the valley floor\r\n188-190\r\n',
  'rows.brk': '45 - 46\n',
  'unknown.brk': '188-191\n',
  'broken.brk': '188-190\n188,190\n',
};
const argumentsOf = (line, path = folderWith(FILES)) =>
  line.split(' ').map((word) => (/\.[a-z]+$/.test(word) ? path(word) : word));
const sample = (line) => resultOf(['sample', '--backend', 'cpu', ...argumentsOf(line)]);

test.each([
  ['plane.csv --boundary field.json --at 8.5,2', plane(8.5, 2)],
  ['plane.csv --boundary field.json --at 0.5,2', null],
  ['plane.csv --boundary field.json --at 2.5,2', null],
  ['plane.csv --boundary field.json --holes lake.json --at 4.5,2', null],
  ['plane.csv --boundary field.json --holes lake.json --at 5.5,2', plane(5.5, 2)],
  ['plane.csv --boundary field.json --outside nearest --at 0.5,2', plane(1, 2)],
  ['plane.csv --max-edge 3 --at 4,0', null],
  ['plane.csv --rescale --at 4,1', plane(4, 1)],
  ['gappy.csv --missing mask --at 4,2.01', null],
  ['valley.csv --breaklines floor.json --at 4.1,2', 0.1],
  ['valley.csv --breaklines trench.json --at 4,0', -3],
  ['valley-with-floor.csv --breaklines rows.brk --at 4.1,2', 0.1],
  ['survey.csv --x 3 --y 2 --z 4 --breaklines floor.brk --at 4.1,2', 0.1],
])('%s', async (line, expected) => {
  expect((await sample(line)).values).toEqual([expected === null ? null : expect.closeTo(expected, 8)]);
});

test.each([
  ['--range=0,inf', true, false],
  ['--range=,1', false, true],
  ['--range=-Infinity,1', false, true],
  ['--range 0,1', true, true],
])('%s bounds a grid', async (flag, isAbove, isBelow) => {
  const { min, max } = await resultOf(argumentsOf(`grid steps.csv -o steps.npy --size 80 --backend cpu ${flag}`));
  expect([min >= 0, max <= 1]).toEqual([isAbove, isBelow]);
});

test('lines that miss the points are pointed out', async () => {
  expect((await sample('plane.csv --holes far.json --at 1,1')).notices).toMatchObject([{ code: 'distant-lines' }]);
});

test.each([
  ['plane.csv --boundary bow.json', 1, 'crosses segment 2 of boundary[0] at (2, 2)'],
  ['plane.csv --boundary far.json', 1, 'misses the points'],
  ['plane.csv --boundary absent.json', 1, 'no such file'],
  ['plane.csv --holes lake.json', 2, 'needs --boundary'],
  ['plane.csv --range 0,1', 1, 'outside the range'],
  ['plane.csv --range 1,0', 2, 'minimum first'],
  ['plane.csv --boundary field.json -o field.json', 2, 'field.json'],
  ['triangle.obj --max-edge 2', 2, '--retriangulate'],
  ['survey.csv --x 3 --y 2 --z 4 --breaklines unknown.brk', 1, 'through 191, but no point'],
  ['survey.csv --x 3 --y 2 --z 4 --breaklines broken.brk', 1, 'broken.brk: Line 2'],
])('%s is refused', async (line, status, message) => {
  const result = await trispline(argumentsOf(`sample ${line} --at 1,1`));
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test('numbered lines are read in any encoding, spacing and line ending', async () => {
  const lines = fc.array(fc.array(fc.nat(), { minLength: 2 }), { minLength: 1 });
  const spelling = fc.tuple(
    fc.constantFrom('-', ' - '),
    fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    fc.constantFrom('utf8', 'utf16le'),
  );
  const property = fc.asyncProperty(lines, spelling, async (numbers, [dash, ending, encoding]) => {
    const bytes = Buffer.from(`\ufeff${numbers.map((line) => line.join(dash)).join(ending)}`, encoding);
    expect(await readNumberedLines(await openText(bytes))).toEqual(numbers);
  });
  await fc.assert(property, { numRuns: 40 });
});
