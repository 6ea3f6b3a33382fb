import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { type PreviewServer, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { cachedFolder } from '../../scripts/cache.mjs';
import { useBrowser } from './browser.ts';
import { sourceHash, viteBuild } from './built.ts';

const SUB_PATH = '/some/sub-path/';
const SMALL = { viewport: { width: 700, height: 420 }, reducedMotion: 'reduce' };
const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

const build = (outDir) => viteBuild('--outDir', outDir);

/**
 * Builds the site and serves it from a sub-path. Returns `visit`, which opens it and waits until it has drawn.
 * After each test, the console must be clean and every request must have been for one of the site's own files.
 */
export function usePlayground() {
  const open = useBrowser();
  let server: PreviewServer;
  let visits = [];
  beforeAll(async () => {
    // Vite runs one build at a time, so the files of tests share one.
    const outDir = cachedFolder(`playground-${sourceHash('index.html')}`, build);
    const address = { host: '127.0.0.1', port: 0 };
    server = await preview({ configFile: false, appType: 'mpa', base: SUB_PATH, build: { outDir }, preview: address });
  });
  afterAll(() => server?.close());
  afterEach(() => {
    const finished = visits;
    visits = [];
    for (const { errors, requests, site } of finished) {
      expect(errors).toEqual([]);
      expect(requests.filter((url) => !url.startsWith(site) && !/^(data|blob):/.test(url))).toEqual([]);
    }
  });

  return async function visit(hash = '', { isBuilt = true, ...options } = {}) {
    const { page, errors } = await open({ ...SMALL, ...CLIPBOARD, ...options });
    const site = isBuilt ? server.resolvedUrls.local[0] : new URL('/', page.url()).href;
    const requests = [];
    page.context().on('request', (request) => requests.push(request.url()));
    page.setDefaultTimeout(90_000);
    visits.push({ errors, requests, site });
    await page.goto(site + hash);
    const user = userOf(page);
    await user.idle();
    return { page, requests, ...user };
  };
}

/** What a user can do. Each action waits until the page has finished with it. */
function userOf(page) {
  const idle = () => page.waitForSelector('main[aria-busy="false"]');
  const settled = (action) => action.then(idle);
  const shown = (locator) => locator.filter({ visible: true });
  const field = (label) => shown(page.getByLabel(new RegExp(`^\\s*${label}`)));
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const stage = () => shown(page.locator('.stage > canvas:first-child')).boundingBox();
  /** A pixel of the page, from shares of the stage's width and height. */
  const place = async ([across, down]) => {
    const { x, y, width, height } = await stage();
    return [Math.round(x + across * width), Math.round(y + down * height)];
  };
  const facts = (id) =>
    page.$$eval(`${id}:not([hidden]) > div`, (rows) =>
      Object.fromEntries(rows.map((row) => [row.firstChild.textContent, row.lastChild.textContent])),
    );
  const startDrop = (files) =>
    page.evaluate(
      (listed) => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of listed) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
    );

  return {
    idle,
    field,
    facts,
    place,
    text: (selector) => page.locator(selector).innerText(),
    press: (name) => settled(click(name)),
    choose: (label, option) => settled(field(label).selectOption(option)),
    tick: (label, isTicked = true) => settled(field(label).setChecked(isTicked)),
    unfold: (title) => shown(page.locator('summary', { hasText: title })).click(),
    async type(label, text) {
      await field(label).fill(text);
      await settled(field(label).press('Enter'));
    },
    /** `files` maps names to contents. `role` answers the question that GeoJSON shapes raise. */
    async drop(files, role?) {
      await startDrop(files);
      if (role) await page.locator(`dialog [value="${role}"]`).click();
      await idle();
    },
    async drag(from, to) {
      await page.mouse.move(...(await place(from)));
      await page.mouse.down();
      await page.mouse.move(...(await place(to)), { steps: 2 });
      await settled(page.mouse.up());
    },
    /** The readout under the pointer, as numbers; undefined off the surface. */
    async probe(at) {
      const [left, top] = await place(at);
      await page.mouse.move(left + 1, top);
      await page.mouse.move(left, top);
      const { x, y, value, gradient, error } = await facts('#probe');
      return x && { x: +x, y: +y, value: +value, gradient: gradient.split(',').map(Number), error: +error };
    },
    /** Takes a screenshot, and returns a function that gives its RGB at a place. */
    async colours() {
      const { data, width, channels } = decode(await page.screenshot());
      return async (at) => {
        const [left, top] = await place(at);
        return [...data.subarray(channels * (top * width + left)).subarray(0, 3)];
      };
    },
    /** Presses a button, and gives what is then on the clipboard. */
    async copy(button) {
      await page.evaluate(() => navigator.clipboard.writeText(''));
      await settled(click(button));
      const read = () => page.evaluate(() => navigator.clipboard.readText());
      await expect.poll(read, { timeout: 60_000 }).not.toBe('');
      return read();
    },
    async download(button) {
      const [file] = await Promise.all([page.waitForEvent('download'), click(button)]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
  };
}
