// `grid --margin`. What a part should give is always that of a run on all the points.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boundsOf } from '../../src/core/grid.ts';
import { lasOf, OFFSET, placed } from '../io/builders/las.ts';
import { CASES, covers, differences, gridOf, tryCase, writeTable } from '../support/parts.ts';
import { temporaryFolder } from '../support/paths.ts';
import { seededRandom } from '../support/random.ts';
import { survey } from '../support/surveys.ts';
import { folderWith, trispline } from './support.ts';

const GRID = ['--bounds=0,0,100,100', '--size', '81x81'];
const codesOf = ({ notices }) => notices.map(({ code }) => code);

/** Grids all the points, and gives that with a function that grids a part. */
async function wholeOf(rows, flags, header?: string) {
  const folder = temporaryFolder();
  const args = [writeTable(folder, rows, header), ...flags];
  const partOf = (tile, margin, ...more) => gridOf(folder, [...args, '--tile', tile, '--margin', margin, ...more]);
  return { whole: await gridOf(folder, args), partOf };
}

test('every node that a part is sure of is that of the whole, whatever the margin', async () => {
  const folder = temporaryFolder();
  let [sure, changed] = [0, 0];
  const property = fc.asyncProperty(CASES, async (each) => {
    const found = await tryCase(folder, each);
    const { unsure, tied, status } = found.part;
    expect(covers(tied, found.wrong)).toBe(true);
    expect(found.blanked).toBeLessThanOrEqual(unsure.nodes);
    expect([status, found.kept.status]).toEqual([unsure.nodes > 0 ? 3 : 0, 0]);
    sure += found.sure;
    changed += found.changed.length;
  });
  await fc.assert(property, { numRuns: 40 });
  // Doubting every node would pass, and so would margins that cut nothing.
  expect(sure).toBeGreaterThan(10_000);
  expect(changed).toBeGreaterThan(1000);
});

test.each([
  ['scattered', 2.5],
  ['clusters', 2],
  ['tracks', 2.5],
  ['lattice', 1.5],
])('with ten edges of margin, the parts of %s are sure of every node, and join to the whole', async (layout, edge) => {
  const { whole, partOf } = await wholeOf(survey(layout, 'smooth', 10_000, 1), [...GRID, '--max-edge', edge]);
  let top = whole.height;
  for (const tile of ['1/3', '2/3', '3/3']) {
    const part = await partOf(tile, 10 * edge);
    expect(part).toMatchObject({ status: 0, unsure: { nodes: 0 }, tied: { nodes: 0 }, totalPoints: whole.points });
    expect(part.points).toBeLessThan(whole.points);
    expect(differences(part, whole)).toEqual([]);
    expect(part.rows[1]).toBe(top);
    [top] = part.rows;
  }
  expect(top).toBe(0);
});

test('a small margin is reported, with one that is enough', async () => {
  const { whole, partOf } = await wholeOf(survey('scattered', 'smooth', 10_000, 2), [...GRID, '--max-edge', 3]);
  const part = await partOf('2/4', 3);
  expect([part.status, codesOf(part)]).toEqual([3, expect.arrayContaining(['unsure-nodes'])]);
  expect(covers(part.unsure, differences(part, whole))).toBe(true);
  const wider = await partOf('2/4', part.unsure.margin);
  expect([wider.status, differences(wider, whole)]).toEqual([0, []]);
  expect(wider.points).toBeLessThan(whole.points);
});

test('a far peak widens the range that overshoot is judged by, and the part says so', async () => {
  // Two lines that see only the feet of the ridge between them.
  const random = seededRandom(3);
  const rows = Array.from({ length: 400 }, (_, p) => {
    const [x, y] = [48 + 4 * (p % 2) + 0.2 * random(), (p + random()) / 4];
    return [x, y, 4 - (x - 50.1) ** 2 + 0.01 * Math.sin(y)];
  });
  const { whole, partOf } = await wholeOf(rows.with(-1, [52, 100, 1000]), [...GRID, '--max-edge', 5]);
  const part = await partOf('8/8', 60, '--unsure', 'keep');
  const changed = differences(part, whole);
  expect(changed.length).toBeGreaterThan(0);
  expect(covers(part.unsure, changed)).toBe(true);
  expect(part.notices.at(-1).message).toMatch(/overshoots/);
});

test('two points that only the whole merges are reported as a tie', async () => {
  const far = survey('scattered', 'smooth', 3000, 5, [0, 1e6]);
  const rows = [...survey('scattered', 'smooth', 3000, 4), [50.3, 50.3, 0], [50.3 + 1e-7, 50.3, 1], ...far];
  const { whole, partOf } = await wholeOf(rows, [...GRID, '--max-edge', 6]);
  const part = await partOf('1/1', 60);
  const changed = differences(part, whole);
  expect([part.status, codesOf(part).at(-1)]).toEqual([0, 'tied-nodes']);
  expect(changed.length).toBeGreaterThan(0);
  expect(covers(part.tied, changed)).toBe(true);
});

test('each of several columns is that of the whole, though one has no value near the part', async () => {
  const rows = survey('scattered', 'smooth', 5000, 6).map(([x, y, z]) => [x, y, y < 80 ? '' : x, z, (x * y) / 1e4]);
  const { whole, partOf } = await wholeOf(rows, [...GRID, '--max-edge', 4, '--z', 'u,v,w'], 'x,y,u,v,w');
  const part = await partOf('4/4', 45);
  expect([part.status, part.depth, differences(part, whole)]).toEqual([0, 3, []]);
  expect(codesOf(part)).toContain('empty-part');
});

test('a part far from every point is all gaps', async () => {
  const flags = ['--bounds=0,0,100,400', '--size', '11x41', '--max-edge', 20];
  const part = await (await wholeOf(survey('scattered', 'smooth', 300, 7), flags)).partOf('1/4', 50);
  expect([part.status, part.points, codesOf(part)]).toEqual([0, 0, ['empty-part']]);
  expect(new Set(part.values)).toEqual(new Set([Number.NaN]));
});

test('LAS files beyond the margin are skipped by their headers', async () => {
  const folder = temporaryFolder();
  const stored = survey('scattered', 'smooth', 4000, 9).map(([x, y, z]) => [40 * x, 20 * y, 800 * z].map(Math.round));
  const files = [0, 1, 2, 3].map((k) => {
    const points = stored.filter(([, j]) => Math.min(Math.floor(j / 500), 3) === k).map((xyz) => ({ xyz }));
    const bounds = boundsOf(points.flatMap((point) => placed(point).slice(0, 2)));
    return { path: join(folder, `${k}.las`), bytes: lasOf(points, { bounds }) };
  });
  for (const { path, bytes } of files) writeFileSync(path, bytes);
  const bounds = [OFFSET[0], OFFSET[1], OFFSET[0] + 1000, OFFSET[1] + 1000];
  const args = [...files.map(({ path }) => path), `--bounds=${bounds}`, '--cell', 10, '--max-edge', 35];
  const whole = await gridOf(folder, args);
  // With the headers alone left, to read a point of these would be an error.
  for (const { path, bytes } of files.slice(2)) writeFileSync(path, bytes.subarray(0, 227));
  const part = await gridOf(folder, [...args, '--tile', '8/8', '--margin', 350]);
  expect(part).toMatchObject({ status: 0, skippedFiles: 2, totalPoints: 4000 });
  expect(differences(part, whole)).toEqual([]);
});

describe('refuses', () => {
  const FILES = {
    'a.csv': 'x,y,z\n0,0,1\n8,0,2\n8,4,3\n0,4,5\n',
    'mesh.obj': 'v 0 0 1\nv 8 0 2\nv 0 4 3\nf 1 2 3\n',
    'pacific.csv': 'lon,lat,z\n179,0,1\n-179,0,2\n179,1,3\n-179,1,4\n',
    'other.csv': '0,1,2\n',
  };
  const PART = '--bounds=0,0,8,4 --max-edge 3 --margin 9';

  test.each([
    ['a.csv --bounds=0,0,8,4 --margin 9', /needs a length for --max-edge/],
    ['a.csv --bounds=0,0,8,4 --margin 9 --max-edge auto', /needs a length for --max-edge/],
    ['a.csv --bounds=0,0,8,4 --margin 2 --max-edge 3', /at least --max-edge, 3\. Try 30/],
    ['a.csv --bounds=0,0,8,4 --margin 0 --max-edge 3', /--margin <distance>/],
    ['a.csv --margin 9 --max-edge 3', /needs --bounds.*--bounds=0,0,8,4$/m],
    ['a.csv --unsure keep', /--unsure goes with --margin/],
    [`mesh.obj ${PART}`, /add --retriangulate/],
    ['pacific.csv --bounds=178,0,182,1 --max-edge 3 --margin 9', /more than 180 degrees/],
    ...[
      '--smooth',
      '--method argyris',
      '--derivatives minimum-energy',
      '--outside nearest',
      '--geographic',
      '--rescale',
    ]
      .concat(['boundary', 'holes', 'breaklines', 'triangles', 'values'].map((name) => `--${name} other.csv`))
      .map((flags) => [`a.csv ${PART} ${flags}`, new RegExp(`cannot go with -*${/\w+/.exec(flags)}`)]),
    [`a.csv ${PART} --method linear --quantity slope`, /cannot go with --method linear for slope/],
  ])('%s', async (line, message) => {
    const at = folderWith(FILES);
    const args = line.split(' ').map((word) => (word in FILES ? at(word) : word));
    const { status, stderr } = await trispline(['grid', ...args, '-o', at('out.npy')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  test('a saved spline', async () => {
    const at = folderWith(FILES);
    expect((await trispline(['fit', at('a.csv'), '-o', at('a.spline')])).status).toBe(0);
    const { status, stderr } = await trispline(['grid', at('a.spline'), ...PART.split(' '), '-o', at('out.npy')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot go with a saved spline/)]);
  });
});
