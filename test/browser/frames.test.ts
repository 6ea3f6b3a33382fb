// How a canvas keeps up with changes that come on every tick.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

/** A page with an empty `view` on a tiny canvas. `everyTick` calls a function on each tick until it gives true. */
async function openView() {
  const opened = await open();
  await opened.page.evaluate(async () => {
    const { createView } = await import('/src/view/index.ts');
    document.body.innerHTML = '<canvas width="16" height="16" style="display: block"></canvas>';
    const view = await createView(document.querySelector('canvas'), { lighting: false, legend: false });
    const everyTick = (step) =>
      new Promise((resolve) => {
        const run = (tick) => {
          const next = requestAnimationFrame(() => run(tick + 1));
          if (step(tick)) resolve(cancelAnimationFrame(next));
        };
        run(0);
      });
    Object.assign(globalThis, { view, everyTick }, await import('/src/index.ts'));
  });
  return opened;
}

test('200,000 triangles with new values on every tick animate, and end on the last', async () => {
  const { page, errors } = await openView();
  const { triangles, shown, last } = await page.evaluate(async () => {
    const mesh = rectangleMesh(317);
    const level = (value) => ({
      values: new Float64Array(318 ** 2).fill(value),
      gradients: new Float64Array(2 * 318 ** 2),
    });
    const spline = interpolate(mesh, level(0));
    view.set({ colours: 'grey', colourRange: [0, 256] });
    // What the canvas holds, without asking the view to draw.
    const copy = new OffscreenCanvas(16, 16).getContext('2d', { willReadFrequently: true });
    const shown = [];
    const texture = GPUCanvasContext.prototype.getCurrentTexture;
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      queueMicrotask(() => {
        copy.drawImage(this.canvas, 0, 0);
        shown.push(copy.getImageData(8, 8, 1, 1).data[0]);
      });
      return texture.call(this);
    };
    let entry = 0;
    await everyTick((tick) => {
      entry = 3 * tick;
      view.set({ spline: spline.withValues(level(entry + 0.5)) });
      return shown.length >= 3 || tick === 80;
    });
    const during = shown.length;
    const last = view.legend.table[4 * entry];
    await everyTick((tick) => shown.at(-1) === last || tick === 600);
    return { triangles: mesh.triangles.length / 3, shown: { during, all: shown }, last };
  });
  expect(triangles).toBeGreaterThan(200_000);
  expect(shown.during).toBeGreaterThanOrEqual(3);
  expect(shown.all, 'each lighter than the last').toEqual([...new Set(shown.all)].sort((a, b) => a - b));
  expect(shown.all.at(-1)).toBe(last);
  expect(errors).toEqual([]);
});

test('two frames are in flight and no more, a zoom waits for no compiler, and a huge canvas is capped', async () => {
  const { page, errors } = await openView();
  const counts = await page.evaluate(async () => {
    view.set({ spline: interpolateFunction(rectangleMesh(1), 'x', { method: 'linear' }) });
    await view.draw();
    const { device } = view.gpu;
    /** Holds back the answers of a real method, until the result is called. */
    function delay(owner, name) {
      const { promise, resolve } = Promise.withResolvers();
      const call = owner[name].bind(owner);
      owner[name] = (...args) => Promise.all([call(...args), promise]).then(([answer]) => answer);
      return resolve;
    }
    let [submitted, drawn] = [0, 0];
    const texture = GPUCanvasContext.prototype.getCurrentTexture;
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      submitted++;
      return texture.call(this);
    };
    view.on('frame', () => drawn++);
    const until = (isDone) => everyTick((tick) => isDone() || tick === 600);

    const finish = delay(device.queue, 'onSubmittedWorkDone');
    await everyTick((tick) => view.set({ camera: { span: 1 + tick / 10 } }) || tick === 6);
    const inFlight = submitted;
    finish();
    await until(() => drawn === 3);

    const compile = delay(device, 'createRenderPipelineAsync');
    view.set({ camera: { x: 0.3, y: 0.6, span: 1e-5 } });
    await until(() => drawn === 4);
    const whileCompiling = drawn;
    compile();
    await until(() => drawn === 5);
    const afterCompiling = drawn;

    const canvas = document.querySelector('canvas');
    // Only the size is wanted, and a software adapter would take seconds to fill it.
    const sized = new Promise((resolve) => {
      GPUCanvasContext.prototype.getCurrentTexture = () => {
        resolve([canvas.width, canvas.height]);
        return device.createTexture({
          size: [16, 16],
          format: navigator.gpu.getPreferredCanvasFormat(),
          usage: GPUTextureUsage.RENDER_ATTACHMENT,
        });
      };
    });
    canvas.style.cssText += 'width: 7000px; height: 7000px';
    return { inFlight, whileCompiling, afterCompiling, pixels: await sized };
  });
  expect(counts).toEqual({ inFlight: 2, whileCompiling: 4, afterCompiling: 5, pixels: [4096, 4096] });
  expect(errors).toEqual([]);
});
