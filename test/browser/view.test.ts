import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { codeBlocks, readPages } from '../docs/markdown.ts';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

/** A page with `view` on a canvas of 240 by 160. It draws z = x + 2 y over the unit square, and counts its `frames`. */
async function openView(settings = {}, options = {}) {
  const opened = await open(options);
  await opened.page.evaluate(async (settings) => {
    const { interpolateFunction, rectangleMesh } = await import('/src/index.ts');
    const { createView } = await import('/src/view/index.ts');
    document.body.innerHTML = '<canvas width="240" height="160" style="display: block"></canvas>';
    const canvas = document.querySelector('canvas');
    const spline = interpolateFunction(rectangleMesh(3), 'x + 2*y', { method: 'linear' });
    const view = await createView(canvas, { spline, lighting: false, legend: false, ...settings });
    const log = { frame: [], camera: [], probe: [], error: [] };
    for (const name of Object.keys(log)) view.on(name, (detail) => log[name].push(detail));
    const nextFrame = () => new Promise((resolve) => view.on('frame', resolve));
    Object.assign(globalThis, { canvas, spline, view, log, nextFrame });
  }, settings);
  return { ...opened, camera: () => opened.page.evaluate(() => view.camera) };
}

/** Checks a pixel of the page itself against the colour that the scale gives to the value there. */
async function expectPixelOnScale(page, left, top, ratio = 1) {
  const { data, width, channels } = decode(await page.screenshot());
  const expected = await page.evaluate(
    ([left, top]) => {
      const [x, y] = view.toData(left, top);
      const entry = Math.floor((256 * (x + 2 * y)) / 3);
      return [...view.legend.table.slice(4 * entry, 4 * entry + 3)];
    },
    [left + 0.5 / ratio, top + 0.5 / ratio],
  );
  const at = channels * ratio * (top * width + left);
  expect([...data.slice(at, at + 3)]).toEqual(expected);
}

const examples = readPages().flatMap(({ path, text }) =>
  codeBlocks(text, 'html')
    .filter(({ code }) => code.includes('createView'))
    .map(({ code }) => [path, code]),
);

test.each(examples)('the embedding example in %s draws a surface that can be probed', async (_, code) => {
  const { page, errors } = await open({ viewport: { width: 500, height: 500 } });
  const imports = { trispline: '/src/index.ts', 'trispline/view': '/src/view/index.ts' };
  await page.setContent(`<script type="importmap">${JSON.stringify({ imports })}</script>${code}`);
  await expect
    .poll(
      async () => {
        await page.mouse.move(250, 240 + Math.random());
        return page.title();
      },
      { timeout: 60_000 },
    )
    .toMatch(/^\d\.\d\d$/);
  const { data, channels } = decode(await page.screenshot({ clip: { x: 250, y: 240, width: 1, height: 1 } }));
  expect(Math.min(...data.slice(0, Math.min(channels, 3)))).toBeLessThan(200);
  expect(code.trim().split('\n').length).toBeLessThanOrEqual(10);
  expect(errors).toEqual([]);
});

test('the canvas follows its size and pixel ratio, and draws once for a burst of changes and never when idle', async () => {
  const { page, errors } = await openView({}, { deviceScaleFactor: 2, viewport: { width: 400, height: 300 } });
  const sizes = () => page.evaluate(() => [canvas.width, canvas.height, canvas.clientWidth, canvas.clientHeight]);
  const frames = () => page.evaluate(() => log.frame.length);
  await page.waitForTimeout(400);
  expect(await sizes()).toEqual([480, 320, 240, 160]);
  expect(await frames()).toBe(0);
  await expectPixelOnScale(page, 100, 50, 2);

  await page.evaluate(() => {
    for (const colours of ['magma', 'grey', 'turbo']) view.set({ colours });
    return nextFrame();
  });
  await page.mouse.move(120, 80);
  await page.waitForTimeout(400);
  expect(await frames()).toBe(1);

  await page.evaluate(() => {
    canvas.style.cssText += 'width: 150px; height: 280px';
    return nextFrame();
  });
  expect(await sizes()).toEqual([300, 560, 150, 280]);
  await expectPixelOnScale(page, 140, 100, 2);

  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setDeviceMetricsOverride', {
    width: 401,
    height: 300,
    deviceScaleFactor: 1,
    mobile: false,
  });
  await expect.poll(sizes, { timeout: 10_000 }).toEqual([150, 280, 150, 280]);
  expect(errors).toEqual([]);
});

test('the mouse drags and zooms the map about the point under it, and probes', async () => {
  const { page, errors, camera } = await openView();
  const under = (left, top) => page.evaluate(([left, top]) => view.toData(left, top), [left, top]);
  const closeTo = (point) => point.map((number) => expect.closeTo(number, 9));
  const [start, grabbed] = [await camera(), await under(100, 60)];
  await page.mouse.move(100, 60);
  const probed = await page.evaluate(() => log.probe.at(-1));
  expect([probed.x, probed.y, probed.value, ...probed.gradient]).toEqual(
    closeTo([...grabbed, grabbed[0] + 2 * grabbed[1], 1, 2]),
  );

  await page.mouse.down();
  await page.mouse.move(140, 90, { steps: 3 });
  await page.mouse.up();
  await page.mouse.wheel(0, -400);
  await expect.poll(async () => (await camera()).span, { timeout: 10_000 }).toBeCloseTo(start.span / 2, 9);
  expect(await under(140, 90)).toEqual(closeTo(grabbed));
  expect(await page.evaluate(() => log.camera.at(-1))).toEqual(await camera());
  await page.evaluate(() => view.draw());
  await expectPixelOnScale(page, 140, 90);

  await page.mouse.move(300, 300);
  expect(await page.evaluate(() => log.probe.at(-1))).toBeUndefined();

  const before = await camera();
  await page.evaluate(() =>
    canvas.addEventListener('pointerdown', (event) => event.preventDefault(), { capture: true }),
  );
  await page.mouse.move(100, 60);
  await page.mouse.down();
  await page.mouse.move(50, 20);
  expect(await camera(), 'after dragging a claimed pointer').toEqual(before);
  expect(errors).toEqual([]);
});

test('touch and the keyboard turn, slide and zoom the 3D view', async () => {
  const { page, errors, camera } = await openView({ mode: '3d' }, { hasTouch: true });
  const session = await page.context().newCDPSession(page);
  async function gesture(from, to) {
    const send = (type, points) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await send('touchStart', from);
    await send('touchMove', to);
    await send('touchEnd', []);
  }
  const start = await camera();
  await gesture([[100, 80]], [[140, 100]]);
  const turned = await camera();
  expect(turned).toEqual({ ...start, bearing: start.bearing + 14, pitch: start.pitch - 7 });
  await gesture(
    [
      [100, 80],
      [140, 80],
    ],
    [
      [80, 80],
      [160, 80],
    ],
  );
  expect((await camera()).span).toBeCloseTo(turned.span / 2, 9);

  await page.keyboard.press('Tab');
  await page.focus('canvas');
  await page.keyboard.press('Home');
  const home = await camera();
  expect(home.span).toBeGreaterThan(0.7 * turned.span);
  for (const key of ['ArrowRight', '+', '+']) await page.keyboard.press(key);
  expect(await camera()).toMatchObject({ bearing: home.bearing - 14, span: expect.closeTo(home.span / 2, 9) });
  const [left] = await page.evaluate(() => view.toScreen(0.5, 0.5));
  await page.keyboard.press('Shift+ArrowLeft');
  expect((await page.evaluate(() => view.toScreen(0.5, 0.5)))[0]).toBeGreaterThan(left + 30);

  const last = await camera();
  await page.evaluate(() => view.set({ controls: false }));
  await page.keyboard.press('+');
  expect(await camera()).toEqual(last);
  expect(errors).toEqual([]);
});

test('a lost device is replaced unasked, and a destroyed view leaves nothing behind', async () => {
  const { page, errors } = await openView();
  const isReplaced = await page.evaluate(async () => {
    const { gpu } = view;
    gpu.device.destroy();
    await nextFrame();
    return view.gpu !== gpu;
  });
  expect(isReplaced).toBe(true);
  await expectPixelOnScale(page, 100, 50);

  const left = await page.evaluate(async () => {
    const live = new Set();
    for (const [kind, create] of [
      [GPUBuffer, 'createBuffer'],
      [GPUTexture, 'createTexture'],
    ]) {
      const [created, destroyed] = [GPUDevice.prototype[create], kind.prototype.destroy];
      GPUDevice.prototype[create] = function (descriptor) {
        return [...live.add(created.call(this, descriptor))].at(-1);
      };
      kind.prototype.destroy = function () {
        live.delete(this);
        destroyed.call(this);
      };
    }
    view.set({ spline: null });
    view.set({ spline, legend: true, overlays: ['sites'] });
    await view.read();
    const held = live.size;
    view.destroy();
    return { held, live: live.size, errors: log.error, attributes: canvas.getAttributeNames().sort() };
  });
  expect(left.held).toBeGreaterThan(5);
  expect(left).toMatchObject({ live: 0, errors: [], attributes: ['height', 'style', 'width'] });
  expect(errors).toEqual([]);
});

test("a figure takes the browser's own type, in a picture and an SVG", async () => {
  const { page, errors } = await openView({ figure: true, legend: true, title: 'Глубина <b>', label: 'µg/m³' });
  const { texts, inkAbove } = await page.evaluate(async () => {
    const svg = new DOMParser().parseFromString(await view.toSvg(), 'image/svg+xml');
    const { data, width } = await view.read();
    const inkAbove = data.subarray(0, 4 * width * 26).filter((byte, at) => at % 4 === 0 && byte < 100).length;
    return { texts: [...svg.querySelectorAll('text')].map((text) => text.textContent), inkAbove };
  });
  expect(texts).toEqual(expect.arrayContaining(['Глубина <b>', 'µg/m³', '0.5']));
  expect(inkAbove).toBeGreaterThan(100);
  expect(errors).toEqual([]);
});
