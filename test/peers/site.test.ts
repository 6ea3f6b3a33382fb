// What `npm run build` leaves in site/, served from a sub-path.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type PreviewServer, preview } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import pinned from '../public-names.json' with { type: 'json' };
import { useBrowser } from '../support/browser.ts';
import { buildableCopy, INSTALL_TIMEOUT, run } from '../support/checkout.ts';
import { inkedBox, screenOf } from '../support/screen.ts';

const checkout = mkdtempSync(join(tmpdir(), 'trispline-site-'));
const outDir = join(checkout, 'site');
const read = (path) => readFileSync(join(outDir, path), 'utf8');
const open = useBrowser();
let server: PreviewServer;

beforeAll(async () => {
  buildableCopy(checkout);
  writeFileSync(join(checkout, 'docs/fresh.md'), '# A fresh page\n\n## Its section\n\nA `quagga` grazes.\n');
  run(checkout, 'npm', 'run', 'build');
  const address = { host: '127.0.0.1', port: 0 };
  server = await preview({ configFile: false, appType: 'mpa', base: '/a/b/', build: { outDir }, preview: address });
}, INSTALL_TIMEOUT);

afterAll(async () => {
  await server?.close();
  rmSync(checkout, { recursive: true, force: true });
});

test('each link leads to a file and an anchor of the site, and only a plain link leaves it', () => {
  const root = 'http://site.invalid/a/b/';
  const pages = readdirSync(outDir, { recursive: true }).filter((path) => path.endsWith('.html'));
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/<(\w+)[^<>]*? (?:href|src)="([^"]*)"/g)].map(([, tag, link]) => ({ page, tag, link })),
  );
  function isBroken({ page, tag, link }) {
    if (link.startsWith('data:') || tag === 'use' || (tag === 'a' && /^https?:/.test(link))) return false;
    const [address, anchor] = decodeURI(new URL(link, root + page).href).split('#');
    const path = address.replace(/\/$/, '/index.html').slice(root.length);
    if (!address.startsWith(root) || !existsSync(join(outDir, path))) return true;
    return Boolean(anchor) && path !== 'index.html' && !read(path).includes(`id="${anchor}"`);
  }
  expect(links.length).toBeGreaterThan(1000);
  expect(links.filter(isBroken)).toEqual([]);
});

test('the manual has each page of docs/, and the reference each export', () => {
  const pages = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
  expect(pages.filter((name) => !existsSync(join(outDir, 'manual', name.replace(/md$/, 'html'))))).toEqual([]);
  for (const [subpath, { values, types }] of Object.entries(pinned.exports)) {
    const index = read(`manual/modules/${subpath.replace('.', 'trispline').replace('/', '_')}.html`);
    const names = `${values} ${types}`.trim().split(' ');
    expect(names.filter((name) => !index.includes(`.${name}.html"`))).toEqual([]);
  }
});

test('the playground leads to the examples and the manual, whose search finds sections and exports', async () => {
  const [site] = server.resolvedUrls.local;
  const { page, errors } = await open({ viewport: { width: 900, height: 640 } });
  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  const follow = (name) => page.getByRole('link', { name }).filter({ visible: true }).first().click();
  await page.goto(`${site}#tab=sweep`);

  // These three load files of their own, which a sub-path could lose.
  for (const name of ['A plain page', 'In a worker', 'MapLibre']) {
    await follow('Examples');
    await follow(name);
    const width = async () => inkedBox(await screenOf(page.locator('canvas').first()))[2];
    await expect.poll(width, { timeout: 60_000, interval: 500 }).toBeGreaterThan(50);
  }
  await follow('Manual');
  for (const [words, path] of [
    ['quagga', 'fresh.html#its-section'],
    ['createView', 'functions/trispline_view.createView.html'],
  ]) {
    await page.click('#tsd-search-trigger');
    await page.fill('#tsd-search-input', words);
    await page.locator('#tsd-search-results a').first().click();
    await page.waitForURL(`${site}manual/${path}`);
  }
  await page.waitForLoadState();
  expect(
    await page
      .getByRole('link', { name: 'Playground' })
      .first()
      .evaluate(({ href }) => href),
  ).toBe(site);
  expect(errors.filter((text) => !/GPU stall due to ReadPixels/.test(text))).toEqual([]);
  expect(requests.filter((url) => !url.startsWith(site) && !/^(data|blob):/.test(url))).toEqual([]);
});
