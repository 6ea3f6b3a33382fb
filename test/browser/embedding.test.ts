import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

/** A page with a `canvas` of 60 by 40. With `flat(value)` a view is black all over for 0, and white for 1. */
async function openCanvas() {
  const opened = await open({ viewport: { width: 60, height: 40 } });
  await opened.page.evaluate(async () => {
    const { interpolate } = await import('/src/index.ts');
    const { createView } = await import('/src/view/index.ts');
    document.body.innerHTML = '<canvas width="60" height="40" style="display: block; background: red"></canvas>';
    const flat = (value) => ({
      spline: interpolate([-9, -9, 9, -9, 0, 9], [value, value, value], { method: 'linear' }),
      camera: { bounds: [0, 0, 1, 1] },
      ...{ colours: 'grey', colourRange: [0, 1], lighting: false, legend: false },
    });
    Object.assign(globalThis, { createView, flat, canvas: document.querySelector('canvas') });
  });
  const colour = async () => [...decode(await opened.page.screenshot()).data.slice(0, 3)];
  return { ...opened, expectColour: (expected) => expect.poll(colour, { timeout: 30_000 }).toEqual(expected) };
}

test('a view outlives others on its canvas, whichever drew last, and a signal ends one at any time', async () => {
  const { page, errors, expectColour } = await openCanvas();
  const codes = await page.evaluate(async () => {
    globalThis.ending = new AbortController();
    const stale = await createView(canvas, flat(1));
    globalThis.live = await createView(canvas, { ...flat(0), signal: ending.signal });
    await stale.draw();
    stale.destroy();
    // With a GPU at hand the view exists at once, and is aborted in its first frame.
    const aborted = [undefined, live.gpu].map((gpu) => {
      const controller = new AbortController();
      const created = createView(canvas, { ...flat(1), gpu, signal: controller.signal });
      controller.abort();
      return created;
    });
    const all = [...aborted, ...[AbortSignal.abort(), {}].map((signal) => createView(canvas, { signal }))];
    return (await Promise.allSettled(all)).map(({ reason }) => reason?.code);
  });
  expect(codes).toEqual(['cancelled', 'cancelled', 'cancelled', 'invalid-argument']);
  await expectColour([0, 0, 0]);
  const state = () => page.evaluate(() => [canvas.getAttribute('tabindex'), canvas.style.touchAction]);
  expect(await state()).toEqual(['0', 'none']);
  await expect(page.evaluate(() => live.resize({ width: 9, height: 9 }))).rejects.toThrow('sized by CSS');

  await page.evaluate(() => ending.abort());
  await expect(page.evaluate(() => live.draw())).rejects.toThrow('destroyed');
  await expectColour([255, 0, 0]);
  expect(await state()).toEqual([null, '']);
  expect(errors).toEqual([]);
});

// The worker example does the same off the main thread, in test/peers/examples.test.ts.
test('a view on an OffscreenCanvas draws unasked, and follows `resize` and the size that its canvas is given', async () => {
  const { page, errors, expectColour } = await openCanvas();
  const sizes = await page.evaluate(async () => {
    const offscreen = canvas.transferControlToOffscreen();
    globalThis.view = await createView(offscreen, flat(0));
    const sizes = async () => [(await view.read()).width, offscreen.height, ...view.toScreen(0.5, 1)];
    const first = await sizes();
    view.resize({ width: 20, height: 30, pixelRatio: 2 });
    const second = await sizes();
    offscreen.width = 100;
    return [first, second, await sizes()];
  });
  const expected = [
    [60, 40, 30, 0],
    [40, 60, 10, 5],
    [100, 60, 25, 0],
  ];
  expect(sizes).toEqual(expected.map((row) => row.map((number) => expect.closeTo(number, 9))));
  await page.evaluate(() => view.set(flat(1)));
  await expectColour([255, 255, 255]);
  expect(errors).toEqual([]);
});
