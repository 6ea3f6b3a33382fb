// Takes each example's picture for the gallery.
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { chromiumOptions } from '../chromium.mjs';
import { exampleNames } from './frame.mjs';

/** A picture with nothing drawn on it compresses to less than this. */
const BLANK_BYTES = 4000;

const server = await (await createServer({ logLevel: 'error', server: { host: '127.0.0.1', port: 0 } })).listen();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({
    viewport: { width: 662, height: 700 },
    deviceScaleFactor: 0.8,
    reducedMotion: 'reduce',
  });
  page.setDefaultTimeout(120_000);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : exampleNames()) {
    await page.goto(`${server.resolvedUrls.local[0]}examples/${name}/`);
    const shoot = (path) => page.locator('canvas, #plot svg').first().screenshot({ path, type: 'jpeg', quality: 80 });
    for (let tries = 0; (await shoot()).length < BLANK_BYTES; tries++) {
      if (tries > 60) throw new Error(`The example ${name} drew nothing.`);
      await page.waitForTimeout(1000);
    }
    await page.waitForTimeout(2000);
    await shoot(`examples/${name}/picture.jpg`);
  }
} finally {
  await Promise.all([browser.close(), server.close()]);
}
