import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The path of a public data file, such as 'points/tut_ship.xyz'. Only test/peers may depend on these. */
export function sharedData(name) {
  const path = join(projectRoot, '../shared/data', name);
  if (!existsSync(path)) throw new Error(`${path} is missing. This test needs the data folder beside the checkout.`);
  return path;
}

/** An empty folder outside the checkout, removed when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trispline-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
