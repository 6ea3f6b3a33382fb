// Takes the README's picture of the playground: node scripts/screenshot.mjs
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { chromiumOptions } from './chromium.mjs';

const MAX_BYTES = 400_000;
const root = new URL('..', import.meta.url);

const server = await createServer({ root: fileURLToPath(root), server: { host: '127.0.0.1', port: 0 } });
const browser = await chromium.launch(chromiumOptions());
try {
  await server.listen();
  const page = await browser.newPage({ viewport: { width: 1280, height: 772 } });
  page.setDefaultTimeout(120_000);
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForSelector('main[aria-busy="false"]');
  await page.mouse.move(640, 380);
  await page.waitForSelector('#probe');
  const bytes = await page.screenshot();
  if (bytes.length > MAX_BYTES) throw new Error(`The picture has ${bytes.length} bytes; the limit is ${MAX_BYTES}.`);
  writeFileSync(new URL('docs/images/playground.png', root), bytes);
} finally {
  await Promise.all([browser.close(), server.close()]);
}
