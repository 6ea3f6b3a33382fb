// Every example, on the packed package, installed outside the checkout. Expected colours come from the function that
// the examples' data sample, and from d3's scales.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rgb } from 'd3-color';
import * as scales from 'd3-scale-chromatic';
import { createServer, type PreviewServer, preview, type ViteDevServer } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { height, points } from '../../examples/data.js';
import manifest from '../../package.json' with { type: 'json' };
import { exampleNames } from '../../scripts/examples/frame.mjs';
import { codeBlocks } from '../docs/markdown.ts';
import { useBrowser } from '../support/browser.ts';
import { buildableCopy, INSTALL_TIMEOUT, run } from '../support/checkout.ts';
import { projectRoot } from '../support/paths.ts';
import { inkedBox, isInked, screenOf } from '../support/screen.ts';

const LIBRARIES = ['react', 'react-dom', 'three', 'maplibre-gl', '@observablehq/plot', 'typegpu', 'd3-scale-chromatic'];
const WAIT = { timeout: 60_000, interval: 500 };
const manual = readFileSync(join(projectRoot, 'docs/embedding.md'), 'utf8');

const workspace = mkdtempSync(join(tmpdir(), 'trispline-examples-'));
const app = join(workspace, 'app');
const open = useBrowser();
let bundler: ViteDevServer;
let files: PreviewServer;

beforeAll(async () => {
  run(buildableCopy(join(workspace, 'checkout')), 'npm', 'pack', '--pack-destination', workspace);
  cpSync(join(projectRoot, 'examples'), app, { recursive: true });
  const versions = { ...manifest.dependencies, ...manifest.devDependencies };
  const dependencies = Object.fromEntries(LIBRARIES.map((name) => [name, versions[name]]));
  const withoutDawn = JSON.parse(codeBlocks(manual, 'json')[0].code);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ type: 'module', dependencies, ...withoutDawn }));
  run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', `../trispline-${manifest.version}.tgz`);
  const address = { host: '127.0.0.1', port: 0 };
  const settings = { root: app, configFile: false, logLevel: 'error' };
  // React mounts twice only in development.
  bundler = await (await createServer({ ...settings, server: { ...address, watch: null } })).listen();
  files = await preview({ ...settings, appType: 'mpa', build: { outDir: '.' }, preview: address });
}, INSTALL_TIMEOUT);

afterAll(async () => {
  await Promise.all([bundler?.close(), files?.close()]);
  rmSync(workspace, { recursive: true, force: true });
}, INSTALL_TIMEOUT);

let visited = {};
afterEach(() => {
  const { errors = [], strangers = [] } = visited;
  visited = {};
  // The software driver remarks on a screenshot of WebGL.
  expect(errors.filter((text) => !/GPU stall due to ReadPixels/.test(text))).toEqual([]);
  expect(strangers).toEqual([]);
});

async function visit(name, server = bundler) {
  const { page, errors } = await open({ viewport: { width: 560, height: 640 }, reducedMotion: 'reduce' });
  const [site] = server.resolvedUrls.local;
  const requests = [];
  const strangers = [];
  page.context().on('request', (request) => {
    requests.push(request.url().replace(site, '/'));
    if (!/^(\/|data:|blob:)/.test(requests.at(-1))) strangers.push(request.url());
  });
  visited = { errors, strangers };
  await page.goto(`${site}${name}/`, { timeout: WAIT.timeout });
  return { page, requests };
}

const channelsOf = (css) => Object.values(rgb(css)).slice(0, 3);
const onScale = (scale) => (value) => channelsOf(scale(value));
const unit = (colour) => colour.map((channel) => (255 * channel) / Math.hypot(...colour));

/** Whether a pixel has the colour of a value, give or take 0.02. Light may change its brightness, but not its hue. */
function shows(pixel, value, colourOf, isLit) {
  const seen = isLit ? unit(pixel) : pixel;
  return [-0.02, -0.01, 0, 0.01, 0.02].some((slack) => {
    const wanted = isLit ? unit(colourOf(value + slack)) : colourOf(value + slack);
    return wanted.every((channel, n) => Math.abs(channel - seen[n]) <= 8);
  });
}

/** Clear of the dots that some examples draw at the data. */
const PROBES = Array.from({ length: 100 }, (_, n) => [0.09 + 0.09 * (n % 10), 0.1 + 0.09 * Math.floor(n / 10)]).filter(
  ([x, y]) => points.every((point) => Math.hypot(x - point[0], y - point[1]) > 0.016),
);

/**
 * Waits until an element shows the data's function, at 85% of the probes: contours cover some. `pixels` are where
 * the probes should be. By default the picture is a map of the unit square.
 */
function expectSurface(locator, colourOf, { isLit = false, time = 0, pixels } = {}) {
  async function share() {
    const screen = await screenOf(locator);
    const [left, top, across, down] = inkedBox(screen);
    const right = PROBES.filter(([x, y], n) => {
      const pixel = screen.at(...(pixels?.[n] ?? [left + x * across, top + (1 - y) * down]));
      return shows(pixel, height(x, y, time), (value) => colourOf(value, x, y), isLit);
    });
    return right.length / PROBES.length;
  }
  return expect.poll(share, WAIT).toBeGreaterThan(0.85);
}

test('every example has a test, a place in the gallery and a row in the manual', () => {
  const [tests, gallery] = [import.meta.filename, join(app, 'index.html')].map((path) => readFileSync(path, 'utf8'));
  const isListed = (name) =>
    tests.includes(`'${name}'`) && gallery.includes(`"./${name}/"`) && manual.includes(`(../examples/${name}/)`);
  expect(exampleNames().filter((name) => !isListed(name))).toEqual([]);
});

test("the manual's advice leaves out Dawn", () => {
  const lock = JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8'));
  const names = Object.entries(lock.packages).map(([path, { name }]) => name ?? path.split('node_modules/').at(-1));
  expect(names).toContain('trispline');
  expect(names.filter((name) => /^webgpu$|koffi/.test(name))).toEqual([]);
});

test('a plain page draws and probes with one request', async () => {
  const { page, requests } = await visit('plain', files);
  const canvas = page.locator('canvas');
  await expect.poll(async () => inkedBox(await screenOf(canvas))[2], WAIT).toBeGreaterThan(100);
  const { at } = await screenOf(canvas);
  const found = [];
  for (const x of [150, 200, 250, 300]) {
    await canvas.hover({ position: { x, y: 215 } });
    const value = Number.parseFloat(await page.textContent('output'));
    // Highlights in 3D pale a colour, so this takes the nearest hue of the scale, which runs from -2 to 7.
    const [seen, shares] = [unit(at(x, 215)), Array.from({ length: 101 }, (_, n) => n / 100)];
    const gap = (share) => Math.hypot(...unit(channelsOf(scales.interpolateViridis(share))).map((c, n) => c - seen[n]));
    found.push({ value, shown: -2 + 9 * shares.sort((a, b) => gap(a) - gap(b))[0] });
  }
  expect(found).toEqual(found.map(({ value }) => ({ value, shown: expect.closeTo(value, 0) })));
  const values = found.map(({ value }) => value);
  expect(Math.max(...values) - Math.min(...values)).toBeGreaterThan(1);
  expect(requests).toEqual(['/plain/', '/node_modules/trispline/dist/standalone.js']);
});

test('standalone.js, which leaves out much of TypeGPU, still does each kind of work on the GPU', async () => {
  const { page } = await visit('plain', files);
  const found = await page.evaluate(async () => {
    const { createGpu, interpolate } = await import('/node_modules/trispline/dist/standalone.js');
    const gpu = await createGpu();
    const surface = gpu.upload(interpolate([0, 0, 1, 0, 0, 1, 1, 1], [0, 0, 0, 0]));
    await surface.setValues([1, 3, 4, 6]);
    const size = { width: 3, height: 3 };
    const shader = gpu.device.createShaderModule({ code: surface.shader().code });
    return [
      (await surface.grid(size)).values[4],
      (await surface.sample([0.5, 0.25]))[0],
      (await surface.errorMap('2*x + 3*y', size)).max,
      (await shader.getCompilationInfo()).messages.length,
    ];
  });
  // The plane is z = 1 + 2x + 3y.
  expect(found).toEqual([3.5, 2.75, 1, 0].map((number) => expect.closeTo(number, 4)));
});

test('React draws under strict mode, and follows its props', async () => {
  const { page } = await visit('react');
  const canvas = page.locator('canvas');
  await expectSurface(canvas, onScale(scales.interpolateViridis), { isLit: true });
  await page.selectOption('select', 'magma');
  await expectSurface(canvas, onScale(scales.interpolateMagma), { isLit: true });
});

test('three.js has each colour at its height', async () => {
  const { page } = await visit('three');
  const canvas = page.locator('canvas');
  await expect.poll(async () => inkedBox(await screenOf(canvas))[2], WAIT).toBeGreaterThan(100);
  const pixels = await canvas.evaluate(
    async ({ clientWidth, clientHeight }, places) => {
      const { camera } = await import('/three/main.js');
      const seen = places.map((point) => camera.position.clone().fromArray(point).project(camera));
      return seen.map(({ x, y }) => [((1 + x) / 2) * clientWidth, ((1 - y) / 2) * clientHeight]);
    },
    PROBES.map(([x, y]) => [x, y, 0.25 * height(x, y)]),
  );
  await expectSurface(canvas, onScale(scales.interpolateTurbo), { isLit: true, pixels });
});

test('the layer over MapLibre is aligned from zoom 0 to 22, and after a resize', async () => {
  const { page } = await visit('maplibre');
  const element = page.locator('#map');
  const jump = (camera, places) =>
    page.evaluate(
      async ([camera, places]) => {
        const { map } = await import('/maplibre/main.js');
        map.resize().jumpTo(camera);
        return places.map((place) => map.project(place)).map(({ x, y }) => [x, y]);
      },
      [camera, places],
    );
  const places = PROBES.map(([x, y]) => [-10 + 60 * x, 36 + 34 * y]);
  await page.addStyleTag({ content: '.maplibregl-control-container { display: none }' });
  const pixels = await jump({ center: [20, 56], zoom: 2.1 }, places);
  await page.evaluate(async () => {
    const { map } = await import('/maplibre/main.js');
    if (!map.loaded()) await map.once('idle');
    map.removeLayer('stations');
  });
  await expectSurface(
    element,
    onScale((value) => scales.interpolateRdBu(1 - value)),
    { pixels },
  );

  // At 70° north Mercator stretches threefold. The data's corner there must be within two pixels of its place.
  for (const zoom of [0, 5, 11, 17, 22]) {
    if (zoom === 11) await page.setViewportSize({ width: 380, height: 640 });
    const [[left, top]] = await jump({ center: [50 - 20 / 2 ** zoom, 70 - 9 / 2 ** zoom], zoom }, [[50, 70]]);
    async function cover() {
      const { at } = await screenOf(element);
      const pixels = [at(left - 9, top + 2), at(left - 2, top + 9), at(left - 9, top - 2), at(left + 2, top + 9)];
      return pixels.map(isInked);
    }
    await expect.poll(cover, { ...WAIT, message: `at zoom ${zoom}` }).toEqual([true, true, false, false]);
  }
});

test('Observable Plot fills its raster and traces contours', async () => {
  const { page } = await visit('plot');
  await page.addStyleTag({ content: '[aria-label*="axis"], [aria-label="dot"] { display: none }' });
  await expectSurface(page.locator('#plot svg'), onScale(scales.interpolateCividis));
  expect(await page.locator('[aria-label="contour"] path').count()).toBeGreaterThanOrEqual(9);
});

test('a worker draws, and draws again at a new size', async () => {
  const { page } = await visit('worker');
  const canvas = page.locator('canvas');
  await expectSurface(canvas, onScale(scales.interpolateMagma), { isLit: true });
  // A picture that was only stretched would no longer be square.
  await page.setViewportSize({ width: 316, height: 640 });
  const sides = async () => inkedBox(await screenOf(canvas)).slice(2);
  await expect.poll(sides, WAIT).toEqual([0, 1].map(() => expect.closeTo(0.92 * 300, -0.7)));
  expect(await canvas.evaluate(({ width, height }) => [width, height])).toEqual([300, 420]);
});

test.each([
  ['wgsl', [0, 0.3, 0.7], [1, 0.9, 0.2]],
  ['typegpu', [0.3, 0.1, 0.7], [1, 0.7, 0.3]],
])('the shader in %s has the value and the gradient', async (name, low, high) => {
  const { page } = await visit(name);
  await expectSurface(page.locator('canvas'), (value, x, y) => {
    const light = 0.8 + (0.06 * (height(x + 1e-6, y - 1e-6) - height(x, y))) / 1e-6;
    return low.map((start, n) => 255 * light * (start + value * (high[n] - start)));
  });
});

test('a time series shows the readings of its time, also after playing', async () => {
  const { page } = await visit('time-series');
  const canvas = page.locator('canvas');
  const colourOf = onScale(scales.interpolateTurbo);
  await expectSurface(canvas, colourOf, { isLit: true });
  const now = async () => Number(await page.inputValue('#time'));
  await page.check('#play');
  await expect.poll(now, WAIT).toBeGreaterThan(0.7);
  await page.uncheck('#play');
  await expectSurface(canvas, colourOf, { isLit: true, time: await now() });
});
