import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { cacheRoot } from '../../scripts/cache.mjs';
import { chromiumOptions } from '../../scripts/chromium.mjs';
import { ISOLATION_HEADERS } from '../../scripts/isolation.mjs';
import { projectRoot } from './paths.ts';

const BLANK_PATH = '/blank';
/** The blank page, cross-origin isolated. */
export const ISOLATED_PATH = `${BLANK_PATH}?isolated`;
const BLANK_PAGE = '<!doctype html><link rel="icon" href="data:,"><body style="margin: 0">';

/** Vitest renames `import()` in a test's source, so a function sent to the page needs it under that name. */
const DYNAMIC_IMPORT = 'globalThis.__vite_ssr_dynamic_import__ = (path) => import(path);';

async function serveProject() {
  const blankPage = ({ originalUrl }, response) =>
    response
      .writeHead(200, { 'content-type': 'text/html', ...(originalUrl === ISOLATED_PATH && ISOLATION_HEADERS) })
      .end(BLANK_PAGE);
  // An isolated page loads only workers that have this header.
  const workerHeaders = { 'Cross-Origin-Embedder-Policy': 'require-corp' };
  const server = await createServer({
    root: projectRoot,
    logLevel: 'error',
    cacheDir: join(cacheRoot, `vite-${process.env.VITEST_POOL_ID}`),
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null, headers: workerHeaders },
    // A cache from before a new import would reload the page in mid-test.
    optimizeDeps: { force: true },
    plugins: [
      { name: 'blank-page', configureServer: ({ middlewares }) => void middlewares.use(BLANK_PATH, blankPage) },
    ],
  });
  return server.listen();
}

/**
 * Serves the project and runs Chromium for the tests of one file. Returns `open`, which opens a page for one test:
 *
 *     const open = useBrowser();
 *     const { page, errors } = await open();
 *     await page.evaluate(async () => (await import('/src/index.ts')).interpolate(...));
 *
 * The page is blank unless `path` is given. `webgpu: false` makes it a browser without WebGPU, and other options go to
 * Playwright's `newContext`. `errors` collects uncaught errors, and console errors and warnings: WebGPU reports
 * validation failures as warnings.
 */
export function useBrowser() {
  let server: ViteDevServer;
  let browser: Browser;
  beforeAll(async () => {
    server = await serveProject();
    browser = await chromium.launch(chromiumOptions());
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  return async function open({ path = BLANK_PATH, webgpu = true, ...options } = {}) {
    const context = await browser.newContext({ baseURL: server.resolvedUrls.local[0], ...options });
    await context.addInitScript(DYNAMIC_IMPORT);
    if (!webgpu) await context.addInitScript('delete Navigator.prototype.gpu;');
    const page = await context.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) errors.push(message.text());
    });
    await page.goto(path);
    return { page, errors };
  };
}
