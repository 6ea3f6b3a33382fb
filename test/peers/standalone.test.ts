// standalone.js is pruned, reordered and renamed. Each of its results must still be the source's, bit for bit.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { viteBuild } from '../support/built.ts';

const folder = mkdtempSync(join(tmpdir(), 'trispline-standalone-'));
const open = useBrowser();

beforeAll(() => viteBuild('--mode', 'standalone', '--outDir', folder));
afterAll(() => rmSync(folder, { recursive: true }));

test('standalone.js does all that the source does, and each unpacks the splines of the other', async () => {
  const { page, errors } = await open({ reducedMotion: 'reduce' });
  await page.route('**/standalone.js', (route) => route.fulfill({ path: join(folder, 'standalone.js') }));
  const json = await page.evaluate(async () => {
    const { tour } = await import('/test/support/tour.ts');
    const entries = await Promise.all([
      import('/src/index.ts'),
      import('/src/gpu/index.ts'),
      import('/src/view/index.ts'),
    ]);
    const [source, standalone] = [Object.assign({}, ...entries), await import('/standalone.js')];
    return JSON.stringify([await tour(source, standalone), await tour(standalone, source)]);
  });
  const [expected, found] = JSON.parse(json);
  expect(Object.keys(expected).length).toBeGreaterThan(150);
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  // Whole results would fill the log.
  const differing = Object.keys(expected).filter(
    (name) => JSON.stringify(found[name]) !== JSON.stringify(expected[name]),
  );
  expect(differing).toEqual([]);
  expect(errors).toEqual([]);
}, 240_000);
