import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { projectRoot } from './paths.ts';

export const INSTALL_TIMEOUT = 600_000;

/** Runs a command as a user's shell would, without the variables that Vitest sets. */
export function attempt(cwd, command, ...args) {
  const env = { ...process.env, FORCE_COLOR: undefined, NODE_ENV: undefined };
  return spawnSync(command, args, { cwd, encoding: 'utf8', env });
}

export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Copies the work tree as it stands, so that changes not yet committed are tested too. */
export function copyWorkTree(folder) {
  const files = run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && existsSync(join(projectRoot, name)))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    cpSync(join(projectRoot, file), join(folder, file));
  }
  return folder;
}

/** A copy that can be built while another test builds the checkout itself. */
export function buildableCopy(folder) {
  copyWorkTree(folder);
  for (const at of ['.', ...manifest.workspaces])
    symlinkSync(join(projectRoot, at, 'node_modules'), join(folder, at, 'node_modules'), 'junction');
  return folder;
}
