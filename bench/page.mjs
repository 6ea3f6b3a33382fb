// The first frame of two million triangles on a canvas in Chromium, and how long it holds up the page.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { chromiumOptions } from '../scripts/chromium.mjs';
import { heightsAt, makePoints } from './support/inputs.mjs';
import { formatTime, printHeader, printRow } from './support/measure.mjs';

const xy = makePoints('random', 1e6);
const script = (path) => ({ contentType: 'text/javascript', body: readFileSync(new URL(path, import.meta.url)) });
const FILES = {
  '/': { contentType: 'text/html', body: '<canvas style="width: 1280px; height: 720px"></canvas>' },
  '/standalone.js': script('../dist/standalone.js'),
  '/frames.mjs': script('support/frames.mjs'),
  '/xy': { body: Buffer.from(xy.buffer) },
  '/values': { body: Buffer.from(heightsAt(xy).buffer) },
};

async function inPage() {
  const { createGpu, createView, interpolate } = await import('/standalone.js');
  const { checkPixels, timeWithBlocks } = await import('/frames.mjs');
  const doubles = async (path) => new Float64Array(await (await fetch(path)).arrayBuffer());
  const spline = interpolate(await doubles('/xy'), await doubles('/values'));
  const gpu = await createGpu();
  const pause = () => new Promise((resolve) => setTimeout(resolve, 200));
  await pause();

  // The browser reports every task of over 50 ms.
  const tasks = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  const { seconds, longestBlock, result } = await timeWithBlocks(async () => {
    const view = await createView(document.querySelector('canvas'), { gpu, spline });
    await view.draw();
    return view;
  });
  await pause();
  observer.disconnect();
  await checkPixels(result);
  const longestTask = Math.max(50, ...tasks.map(({ duration }) => duration)) / 1000;
  return { adapter: gpu.adapter.name, triangles: spline.mesh.triangles.length / 3, seconds, longestTask, longestBlock };
}

const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1300, height: 740 } });
  // Every request is answered here, so none reaches a socket.
  await page.route('**/*', (route) => route.fulfill(FILES[new URL(route.request().url()).pathname] ?? { status: 404 }));
  await page.goto('http://127.0.0.1/');
  const { adapter, triangles, seconds, longestTask, longestBlock } = await page.evaluate(inPage);
  printHeader(['Adapter, in Chromium', 'Triangles', 'First frame', 'Longest task', 'Longest block']);
  printRow([adapter, triangles.toLocaleString('en-US'), ...[seconds, longestTask, longestBlock].map(formatTime)]);
} finally {
  await browser.close();
}
