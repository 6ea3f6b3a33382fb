import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { writeOutput } from '../../src/cli/output.ts';
import { Terminal } from '../../src/cli/terminal.ts';
import { builtCli } from '../support/built.ts';
import { folderWith, plane, tableOf, trispline } from './support.ts';

const FILES = {
  'in.csv': tableOf(plane),
  'line.csv': '0,0,1\n1,1,2\n2,2,3\n',
  'gap.csv': `${tableOf(plane)}1,1,\n`,
  'old.csv': 'old',
};

function expectUntouched(at) {
  expect(readdirSync(at()).sort()).toEqual(Object.keys(FILES).sort());
  for (const [name, content] of Object.entries(FILES)) expect(readFileSync(at(name), 'utf8')).toBe(content);
}

test('--version and --help', async () => {
  expect(await trispline(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect(await trispline(['grid', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--cell.*Examples:/s),
  });
  expect(await trispline([])).toMatchObject({ status: 2, stderr: expect.stringMatching(/Usage:/) });
});

test.each([
  ['gird in.csv', 2, /Did you mean grid/],
  ['grid in.csv', 2, /--output/],
  ['grid in.csv -o old.csv --size 0x5', 2, /1024x768/],
  ['grid in.csv -o old.csv --size 2000000x5', 2, /limit of 1,000,000/],
  ['grid in.csv -o old.csv --size 5 --cell 1', 2, /cannot be used with/],
  ['grid in.csv -o old.csv --cell 1e-9', 2, /past the limit/],
  ['grid in.csv -o old.csv --cell 50', 2, /units of x and y/],
  ['grid in.csv -o old.csv --bounds 3,0,1,1', 2, /xmin,ymin,xmax,ymax/],
  ['grid in.csv -o old.csv --method cubic', 2, /clough-tocher/],
  ['grid in.csv -o old.csv --z depth', 2, /in\.csv: There is no column 'depth'/],
  ['grid in.csv -o old.csv --tile 0/4', 2, /from 1 to n/],
  ['grid in.csv -o old.csv --size 3 --tile 1/4', 2, /3 rows/],
  ['grid in.csv -o old.csv --bounds 0,0,5e5,6e6 --crs EPSG:4326', 2, /does not reproject/],
  ['grid in.csv -o old.png', 2, /\.tif/],
  ['grid in.csv -o in.csv', 2, /would replace the input/],
  ['grid in.csv -o - --json', 2, /stdout/],
  ['grid none.csv -o old.csv', 1, /Cannot read .*none\.csv: there is no such file/],
  ['grid in.csv -o none/out.csv', 1, /Cannot write/],
  ['grid in.csv -o old.csv/out.csv', 1, /^error: Cannot write .* is not a folder/],
  ['grid line.csv -o old.csv', 1, /line/],
  ['grid gap.csv -o old.csv --missing error', 1, /NaN/],
  ['grid in.csv -o old.csv --size 1000000 --format tif', 1, /needs 8000\.00 GB/],
])('%s ends with %i and changes nothing', async (line, status, message) => {
  const at = folderWith(FILES);
  const args = line.split(' ').map((word) => (/\.(csv|png)$/.test(word) ? at(word) : word));
  const result = await trispline([...args, '--backend', 'cpu']);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/\n +at /);
  expectUntouched(at);
});

describe('output', () => {
  test('a failure halfway leaves the old file', async () => {
    const at = folderWith(FILES);
    function* failing() {
      yield 'new';
      throw new Error('halfway');
    }
    await expect(writeOutput(at('old.csv'), failing(), new Terminal(process))).rejects.toThrow('halfway');
    expectUntouched(at);
  });

  test('a link stays a link, and a private file stays private', async () => {
    const at = folderWith(FILES);
    chmodSync(at('old.csv'), 0o600);
    symlinkSync(at('old.csv'), at('link.csv'));
    await writeOutput(at('link.csv'), ['new'], new Terminal(process));
    expect(lstatSync(at('link.csv')).isSymbolicLink()).toBe(true);
    expect([readFileSync(at('old.csv'), 'utf8'), statSync(at('old.csv')).mode & 0o777]).toEqual(['new', 0o600]);
  });

  const startLongRun = (at, output) =>
    spawn(process.execPath, [builtCli(), 'grid', at('in.csv'), '-o', output, '--size', '3000', '--backend', 'cpu']);

  test.each(['SIGINT', 'SIGTERM'] as const)('%s leaves the old file and no other', async (signal) => {
    const at = folderWith(FILES);
    const child = startLongRun(at, at('old.csv'));
    await vi.waitUntil(() => readdirSync(at()).some((name) => name.endsWith('.tmp')), {
      timeout: 20_000,
      interval: 10,
    });
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expectUntouched(at);
  });

  test('a closed pipe ends the run quietly', async () => {
    const child = startLongRun(folderWith(FILES), '-');
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([status, stderr.join('')]).toEqual([0, expect.not.stringMatching(/error|EPIPE/i)]);
  });
});

test.each([true, false])('a bar is drawn for long work on a terminal only: %s', async (isTTY) => {
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => 1000 * now++);
  const { stderr } = await trispline(['grid', '-', '-o', '-', '--size', '3', '--backend', 'cpu'], {
    stdin: FILES['in.csv'],
    isTTY,
  });
  clock.mockRestore();
  expect(/Gridding █+ 100%.*\r/.test(stderr)).toBe(isTTY);
});
