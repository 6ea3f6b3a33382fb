import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../src/cli/program.ts';
import { temporaryFolder } from '../support/paths.ts';

function recorder(isTTY) {
  const chunks = [];
  const write = (chunk, done) => {
    chunks.push(Buffer.from(chunk));
    done?.();
  };
  return { isTTY, write, text: () => Buffer.concat(chunks).toString() };
}

/** Runs the command line in this process, and returns { status, stdout, stderr }. */
export async function trispline(args, { stdin = '', isTTY = false } = {}) {
  const [stdout, stderr] = [recorder(false), recorder(isTTY)];
  async function* input() {
    yield Buffer.from(stdin);
  }
  const status = await run(args, { stdin: input(), stdout, stderr });
  return { status, stdout: stdout.text(), stderr: stderr.text() };
}

/** The `--json` result of a run that must succeed. */
export async function resultOf(args) {
  const { status, stdout, stderr } = await trispline([...args, '--json']);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Puts files in a temporary folder, and returns the function from a name to its path there. */
export function folderWith(files = {}) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = '') => join(folder, name);
}

export const plane = (x, y) => 3 * x - 4 * y + 7;

/** A table of `f` at the corners of [0, 8] x [0, 4] and at points within. */
export function tableOf(f) {
  const inner = Array.from({ length: 40 }, (_, i) => [8 * (((i + 1) * 0.7549) % 1), 4 * (((i + 1) * 0.5698) % 1)]);
  const rows = [[0, 0], [8, 0], [8, 4], [0, 4], ...inner].map(([x, y]) => `${x},${y},${f(x, y)}\n`);
  return `x,y,z\n${rows.join('')}`;
}

/** The numbers of a CSV with a header. */
export const numbersOf = (csv) =>
  String(csv)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
