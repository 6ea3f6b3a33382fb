import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { cachedFolder } from '../../scripts/cache.mjs';
import { projectRoot } from './paths.ts';

const BUILD_SCRIPTS = ['scripts/simd.mjs', 'scripts/bundle-programs.mjs'];

/** Stands for the library's source, and any `others` of the project's files. */
export function sourceHash(...others) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (!statSync(path).isDirectory()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  const inputs = ['src', 'shaders', 'package.json', 'package-lock.json', 'vite.config.ts', ...BUILD_SCRIPTS, ...others];
  for (const path of inputs.map((name) => join(projectRoot, name)).filter(existsSync)) add(path);
  return hash.digest('hex').slice(0, 16);
}

/** Runs `vite build` on the project. Vite allows one at a time, so this waits for any other test's to end. */
export function viteBuild(...args) {
  const command = [join(projectRoot, 'node_modules/vite/bin/vite.js'), 'build', ...args];
  for (let tries = 1; ; tries++) {
    const { status, stderr } = runNode(command, { cwd: projectRoot, env: { NODE_ENV: 'production' } });
    if (status === 0) return;
    if (!stderr.includes('Found another Vite build') || tries === 40) throw new Error(stderr);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
  }
}

function build(folder) {
  viteBuild('--mode', 'library', '--outDir', join(folder, 'dist'));
  copyFileSync(join(projectRoot, 'package.json'), join(folder, 'package.json'));
}

let built: string;

/** A folder with package.json and dist/, less the declarations. It is built once for each state of the source. */
export function builtPackage() {
  built ??= cachedFolder(`build-${sourceHash()}`, build);
  return built;
}

/** A built module, such as `io/index`. Node runs it ten times as fast as the test runner runs numerical source. */
export const builtModule = (name) => createRequire(import.meta.url)(join(builtPackage(), 'dist', `${name}.js`));

/** The path of the built command, to be run with `process.execPath`. */
export const builtCli = () => join(builtPackage(), 'dist/cli/main.js');

/** Lets programs in a folder import 'trispline'. */
export function linkPackage(folder) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(builtPackage(), join(folder, 'node_modules/trispline'), 'junction');
}

/** Runs Node to its end, and returns { status, signal, stdout, stderr }. `env` adds to the current environment. */
export function runNode(args, { env = {}, ...options } = {}) {
  const { FORCE_COLOR: _, ...inherited } = process.env;
  const defaults = { encoding: 'utf8', timeout: 100_000, maxBuffer: 2 ** 28, env: { ...inherited, ...env } };
  const result = spawnSync(process.execPath, args, { ...defaults, ...options });
  if (result.error) throw result.error;
  return result;
}

/** Runs the built command as `runNode` does. */
export const runCli = (args, options = {}) => runNode([builtCli(), ...args], options);
