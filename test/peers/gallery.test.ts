import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtCli } from '../support/built.ts';
import { projectRoot, temporaryFolder } from '../support/paths.ts';

test("the gallery's commands run, and make the pictures that it shows", () => {
  const [made, shown] = [temporaryFolder(), join(projectRoot, 'docs/images/figures')];
  const env = { ...process.env, TRISPLINE_CLI: builtCli() };
  execFileSync(process.execPath, [join(projectRoot, 'scripts/gallery.mjs'), made], { env, stdio: 'pipe' });
  expect(readdirSync(made)).toEqual(readdirSync(shown));
  const wordsIn = (folder) => new Set(readFileSync(join(folder, 'air.svg'), 'utf8').match(/[^>]+(?=<\/text>)/g));
  expect(wordsIn(made)).toEqual(wordsIn(shown));
});
