import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { values } from '../../examples/data.js';
import { builtCli, runCli } from '../support/built.ts';
import { projectRoot, temporaryFolder } from '../support/paths.ts';
import { codeBlocks, readPages, trisplineCommands } from './markdown.ts';
import { writeStandIns } from './stand-ins.ts';

const blocks = readPages()
  .flatMap(({ path, text }) =>
    codeBlocks(text, 'sh', 'bash').map(({ code, line }) => [`${path}:${line}`, trisplineCommands(code)]),
  )
  .filter(([, commands]) => commands.length > 0);

/** Runs commands in turn in one folder, so that one can read what another wrote, and returns what went wrong. */
function failures(commands) {
  const cwd = temporaryFolder();
  const env = { ...process.env, NODE: process.execPath, CLI: builtCli(), SLURM_ARRAY_TASK_ID: '1' };
  return commands.flatMap((command) => {
    writeStandIns(cwd, command);
    const script = `set -o pipefail; trispline() { "$NODE" "$CLI" "$@"; }; ${command}`;
    const { status, stderr } = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
    return status === 0 ? [] : [`${command}\n${stderr}`];
  });
}

test.each(blocks)('the commands at %s run', (_, commands) => {
  expect(failures(commands)).toEqual([]);
});

test("the README's command works on the bundled sample, and stays near its heights", () => {
  const cwd = temporaryFolder();
  symlinkSync(join(projectRoot, 'examples'), join(cwd, 'examples'), 'junction');
  const [, [command]] = blocks.find(([place]) => place.startsWith('README.md'));
  const { points, min, max, outside } = JSON.parse(runCli([...command.split(' ').slice(1), '--json'], { cwd }).stdout);
  expect([points, outside]).toEqual([424, 0]);
  // The heights are 100 times those of examples/data.js.
  const [low, high] = [Math.min(...values), Math.max(...values)];
  expect(Math.abs(min - 100 * low)).toBeLessThan(2);
  expect(Math.abs(max - 100 * high)).toBeLessThan(2);
});

test('every kind of stand-in is read, and a wrong flag is caught', () => {
  const inputs = ['a.csv', 'a.tsv', 'a.txt', 'a.xyz', 'a.obj', 'a.ply', 'a.asc', 'a.tif'];
  const commands = [...inputs, 'a.csv --no-such-flag'].map((input) => `trispline grid ${input} -o out.tif --size 8x8`);
  expect(failures(commands)).toEqual([expect.stringContaining('--no-such-flag')]);
});
