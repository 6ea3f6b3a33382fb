import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linkPackage, runNode } from '../support/built.ts';
import { temporaryFolder } from '../support/paths.ts';
import { codeBlocks, firstUnmetPromise, readPages } from './markdown.ts';

const programs = readPages().flatMap(({ path, text }) =>
  codeBlocks(text, 'js', 'javascript').map(({ code, line }) => [`${path}:${line}`, code]),
);

test.each(programs)('the program at %s runs and prints what it says', (_, code) => {
  const folder = temporaryFolder();
  linkPackage(folder);
  writeFileSync(join(folder, 'example.mjs'), code);
  const { status, stdout, stderr } = runNode(['example.mjs'], { cwd: folder });
  expect(status, stderr).toBe(0);
  expect(firstUnmetPromise(code, stdout), `It printed:\n${stdout}\n`).toBeUndefined();
});
