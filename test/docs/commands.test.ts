import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtCli } from '../support/built.ts';
import { temporaryFolder } from '../support/paths.ts';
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

test('every kind of stand-in is read, and a wrong flag is caught', () => {
  const inputs = ['a.csv', 'a.tsv', 'a.txt', 'a.xyz', 'a.obj', 'a.ply', 'a.asc', 'a.tif'];
  const commands = [...inputs, 'a.csv --no-such-flag'].map((input) => `trispline grid ${input} -o out.tif --size 8x8`);
  expect(failures(commands)).toEqual([expect.stringContaining('--no-such-flag')]);
});
