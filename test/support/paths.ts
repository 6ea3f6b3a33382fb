import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, TestRunner } from 'vitest';
import { dataFolder, NO_DATA } from '../../scripts/public-data.mjs';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The path of a public data file, such as 'points/tut_ship.xyz', for test/peers alone. With no data, the test is skipped. */
export function publicData(name) {
  if (!dataFolder) {
    TestRunner.getCurrentTest()?.context.skip(NO_DATA);
    throw new Error(NO_DATA);
  }
  const path = join(dataFolder, name);
  if (!existsSync(path)) throw new Error(`${path} is missing. test/public-data.json says where it comes from.`);
  return path;
}

/** An empty folder outside the checkout, removed when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trispline-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
