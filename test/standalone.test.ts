import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseSync } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import locked from '../package-lock.json' with { type: 'json' };
import { compact } from '../scripts/standalone/compact.mjs';
import { TYPEGPU_RELEASE } from '../scripts/standalone/prune.mjs';
import pinned from './public-names.json' with { type: 'json' };
import { runNode, viteBuild } from './support/built.ts';

const folder = mkdtempSync(join(tmpdir(), 'trispline-standalone-'));
let code: string;

afterAll(() => rmSync(folder, { recursive: true }));
beforeAll(() => {
  viteBuild('--mode', 'standalone', '--outDir', folder);
  code = readFileSync(join(folder, 'standalone.js'), 'utf8');
});

test('standalone.js is under 200 kB gzipped', () => {
  expect(gzipSync(code).length).toBeLessThan(200_000);
});

// test/peers/standalone.test.ts compares all that it does with the source, in Chromium.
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

test('the lists of what standalone.js leaves out were checked against this TypeGPU', () => {
  expect(locked.packages['node_modules/typegpu'].version).toBe(TYPEGPU_RELEASE);
});

test('compacting keeps what a module does, and the names that are seen from outside', async () => {
  const many = Array.from({ length: 70 }, (_, n) => `v${n}`);
  const compacted = compact(`
    const log = [];
    let count = 1;
    const early = count;
    count++;
    const late = count;
    class Tally {
      hiddenTotal = late;
      gradientWeights = 'packed';
      keyOfTable = 'listed';
      namedInText = 'looked up';
      withValues(step) { return (this.hiddenTotal += step); }
      subarray() { return this[['namedInText'].join()]; }
    }
    log.push(early, new Tally().withValues(3), Object.keys({ keyOfTable: 0 })[0]);
    function scopes(first, { second = first } = {}) {
      class Inner { static make() { return new Inner(); } sum = first + second; }
      try { throw Inner.make(); } catch (error) { let { sum } = error; return [{ sum }, error.sum, count]; }
    }
    function crowded(list) { let [${many}] = list; return () => ${many.join('+')}; }
    function builtIns(n, named = { Int32Array }) {
      const clamped = Int32Array.of(Math.max(n, 1), Math.max(n, 2), Math.max(n, 3), Math.max(n, 4));
      return [...new Int32Array(clamped), clamped instanceof Int32Array, named.Int32Array === Int32Array];
    }
    export { Tally, log, scopes, crowded, builtIns };`);
  const { Tally, log, scopes, crowded, builtIns } = await import(
    `data:text/javascript,${encodeURIComponent(compacted)}`
  );
  expect(log).toEqual([1, 5, 'keyOfTable']);
  expect(scopes(4)).toEqual([{ sum: 8 }, 8, 2]);
  expect(crowded(many.map((_, n) => n))()).toBe((69 * 70) / 2);
  expect(builtIns(2)).toEqual([2, 2, 3, 4, true, true]);
  expect(compacted.match(/Math\.max/g)).toHaveLength(1);
  const tally = new Tally();
  expect([tally.withValues(1), tally.gradientWeights, tally.subarray()]).toEqual([3, 'packed', 'looked up']);
  expect(compacted).not.toContain('hiddenTotal');
});
