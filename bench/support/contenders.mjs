// Each contender runs alone, in a new process, so that it has its own adapter and its own peak of memory.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { adapterEnvironment } from '../../scripts/adapters.mjs';
import { findPython } from '../../scripts/python.mjs';
import { makePoints, writeDoubles } from './inputs.mjs';

export const ADAPTERS = { llvmpipe: 'llvmpipe', SwiftShader: 'swiftshader' };

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export function runJson(program, file, task, adapter = 'none') {
  const env = { ...process.env, ...adapterEnvironment(adapter) };
  const stdio = ['ignore', 'pipe', 'inherit'];
  const options = { env, stdio, encoding: 'utf8', maxBuffer: 2 ** 29 };
  return JSON.parse(execFileSync(program, [pathOf(file), JSON.stringify(task)], options));
}

/** `job` is one of those in trispline-jobs.mjs, on `count` points in a layout, to a grid of `side` by `side`. */
export function makeTask({ layout = 'random', count, ...rest }) {
  const points = writeDoubles('points', makePoints(layout, count));
  const queries = writeDoubles('queries', makePoints('random', 100_000, 777));
  return { side: 2048, runs: 1, ...rest, points, queries };
}

/** `backend` is 'CPU', 'Pool' or a key of ADAPTERS. */
export function runTrispline(task, backend) {
  const result = runJson(process.execPath, 'trispline-jobs.mjs', { ...task, backend }, ADAPTERS[backend]);
  if (result.backend !== backend) throw new Error(`Asked for ${backend}, but ran on ${result.backend}.`);
  return result;
}

export const runPython = (task, peer) => runJson(findPython(), '../peers/scientific.py', { ...task, peer });

export const runScript = (task, name) => runJson(process.execPath, `../peers/${name}.mjs`, task);

/** A time counts only if the same nodes were inside, and the values are at least about as close to the function. */
export function assertMatches(ours, peer, name) {
  const isAsAccurate = ours.medianError <= 2 * peer.medianError + 2e-7;
  if (isAsAccurate && Math.abs(ours.inside - peer.inside) <= 0.002 * peer.inside) return;
  throw new Error(`${name}: the output is wrong. Ours: ${JSON.stringify(ours)}. The peer's: ${JSON.stringify(peer)}.`);
}
