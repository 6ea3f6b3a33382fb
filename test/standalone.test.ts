import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseSync } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import pinned from './public-names.json' with { type: 'json' };
import { runNode, viteBuild } from './support/built.ts';

const folder = mkdtempSync(join(tmpdir(), 'trispline-standalone-'));
let code: string;

afterAll(() => rmSync(folder, { recursive: true }));
beforeAll(() => {
  viteBuild('--mode', 'standalone', '--outDir', folder);
  code = readFileSync(join(folder, 'standalone.js'), 'utf8');
});

// The goal is 200 kB, which the file misses. Until it is met, this stops the file from growing unnoticed.
test('standalone.js is under 230 kB gzipped', () => {
  expect(gzipSync(code).length).toBeLessThan(230_000);
});

// test/peers/examples.test.ts runs it on the GPU, in Chromium.
test('standalone.js imports nothing, needs no `process` and has the exports of three entries', () => {
  const { staticImports, dynamicImports } = parseSync('standalone.js', code).module;
  expect([...staticImports, ...dynamicImports]).toEqual([]);
  expect(readFileSync(join(folder, 'standalone.licenses.md'), 'utf8')).toContain('typegpu');

  // The plane z = 1 + 2x + 3y is 2.75 at (0.5, 0.25).
  const program = `const code = fs.readFileSync('standalone.js', 'base64');
    const { log } = console;
    delete globalThis.process;
    import('data:text/javascript;base64,' + code).then((all) => {
      log(Object.keys(all).join(' '));
      log(all.interpolate([0, 0, 1, 0, 0, 1, 1, 1], [1, 3, 4, 6]).value(0.5, 0.25).toFixed(6));
    }).catch((error) => log(error.message));`;
  const names = ['.', './gpu', './view'].flatMap((entry) => pinned.exports[entry].values.split(' '));
  expect(runNode(['--eval', program], { cwd: folder }).stdout).toBe(`${names.sort().join(' ')}\n2.750000\n`);
});
