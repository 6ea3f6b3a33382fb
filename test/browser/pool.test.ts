import { expect, test } from 'vitest';
import { ISOLATED_PATH, useBrowser } from '../support/browser.ts';

const open = useBrowser();

test.each([
  ['cross-origin isolated', ISOLATED_PATH, 2],
  ['not isolated', undefined, 1],
])('on a page that is %s, a pool gives the bits of the plain calls', async (_, path, threads) => {
  const { page, errors } = await open({ path });
  let workers = 0;
  page.on('worker', () => workers++);
  const result = await page.evaluate(async () => (await import('/test/support/pool-page.ts')).default());
  expect(result).toEqual({ threads, differences: [0, 0, 0, 0, 0], refusal: 'TrisplineError collinear-points' });
  expect(workers).toBe(threads);
  expect(errors).toEqual([]);
});

test('a worker whose script does not load rejects createPool', async () => {
  const { page } = await open();
  await page.context().route(/worker-browser/, (route) => route.fulfill({ status: 404 }));
  const start = async () => (await import('/src/parallel/index.ts')).createPool().catch(({ code }) => code);
  expect(await page.evaluate(start)).toBe('worker-failed');
});
