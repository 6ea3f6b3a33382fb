import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const cacheRoot = fileURLToPath(new URL('../node_modules/.cache/trispline', import.meta.url));

/** A folder that `fill` makes once. It appears whole or not at all, so processes may race for it. */
export function cachedFolder(name, fill) {
  const folder = join(cacheRoot, name);
  if (existsSync(folder)) return folder;
  mkdirSync(cacheRoot, { recursive: true });
  const draft = mkdtempSync(`${folder}.draft-${process.pid}-`);
  try {
    fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    // Vite refuses to build while another process does. That one's folder will serve.
    while (!existsSync(folder) && isBeingFilled(name))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

function isBeingFilled(name) {
  const drafts = readdirSync(cacheRoot).filter((entry) => entry.startsWith(`${name}.draft-`));
  return drafts.some((entry) => {
    try {
      // Signal 0 only asks whether the process is alive.
      return process.kill(Number(entry.split('-').at(-2)), 0);
    } catch {
      return false;
    }
  });
}
