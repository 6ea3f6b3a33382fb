import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { folderWith } from '../cli/support.ts';
import { builtModule, runCli } from '../support/built.ts';
import { franke, pairs, randomPoints } from '../support/points.ts';

const { readData } = builtModule('io/index');
const { createPool } = builtModule('parallel/index');

let pool: unknown;
beforeAll(async () => {
  pool = await createPool({ threads: 2 });
});
afterAll(() => pool.destroy());

const PADDING = 'a'.repeat(300);
/** About 2.4 MB, which is several blocks. */
const ROWS = pairs(randomPoints(7000)).map(([x, y], p) => `${x},${y},${p},${PADDING}`);
const ODDITIES = [
  '# a remark',
  '',
  '0.5,0.25,NA,gap',
  'Total,1,2,3',
  '0.5,0.5,oops,x',
  '1,2,3,"never closed',
  // It is longer than a block, so a block starts within it.
  `0.1,0.2,3,"${'words\n'.repeat(150_000)}"`,
  `0.1,0.2,3,"${'1,2,3,4\n'.repeat(150_000)}"`,
];

async function* inChunks(text, size) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const outcomeOf = (reading) =>
  reading.then(
    ({ xy, values, notices }) => ({ xy: xy.join(), values: values.join(), notices }),
    ({ code, message }) => ({ code, message }),
  );

test('a pool reads a table as one thread does, with the same notices, errors and line numbers', async () => {
  const oddities = fc.array(fc.tuple(fc.integer({ min: 1000, max: ROWS.length }), fc.constantFrom(...ODDITIES)), {
    maxLength: 3,
  });
  const property = fc.asyncProperty(
    oddities,
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 20_000, max: 2 ** 20 }),
    fc.boolean(),
    async (inserted, lineEnd, size, isEnded) => {
      const lines = inserted.reduce((all, [at, line]) => all.toSpliced(at, 0, line), ROWS);
      const text = ['A survey', 'x,y,z,remark', ...lines, ...(isEnded ? [''] : [])].join(lineEnd);
      const expected = await outcomeOf(readData(text));
      if (inserted.length === 0) expect(expected.values).toBe([...ROWS.keys()].join());
      expect(await outcomeOf(pool.readData(inChunks(text, size)))).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 18, numRuns: 30, endOnFailure: true, examples: [[[], '\n', 65_536, true]] });
});

test('a command starts a pool for large input, unless --threads is 1, and writes the same bytes', () => {
  const rows = pairs(randomPoints(100_000)).map(([x, y]) => `${x},${y},${franke(x, y)}\n`);
  const path = folderWith({
    'points.csv': `x,y,z\n${rows.join('')}`,
    'watch.cjs': "process.on('worker', () => console.log('worker'));",
  });
  const [one, three] = ['1', '3'].map((threads) =>
    runCli(['grid', path('points.csv'), '-o', path(`${threads}.tif`), '--backend', 'cpu', '--threads', threads], {
      env: { NODE_OPTIONS: `--require ${JSON.stringify(path('watch.cjs'))}` },
    }),
  );
  expect(one).toMatchObject({ status: 0, stdout: '' });
  expect(three).toMatchObject({ status: 0, stdout: 'worker\n'.repeat(3) });
  expect(readFileSync(path('3.tif')).equals(readFileSync(path('1.tif')))).toBe(true);
  expect(runCli(['grid', path('points.csv'), '-o', path('0.tif'), '--threads', '0']).status).toBe(2);
});
