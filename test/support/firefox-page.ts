// What scripts/firefox.mjs runs for test/peers/firefox.test.ts.
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { createView } from '../../src/view/index.ts';
import { disagreement } from './agreement.ts';
import { comparePixels, onMap, PLAIN } from './pictures.ts';
import { franke, largestDifference, randomPoints, valuesAt } from './points.ts';

const SIZE = { width: 96, height: 64 };
const TICKS = 180;
const sites = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(200));
const spline = interpolate(sites, valuesAt(sites, franke));

async function compareSurface(gpu) {
  const surface = gpu.upload(spline);
  gpu.context.locatesOnGpu = false;
  const options = { width: 300, height: 200, bounds: [-0.1, -0.1, 1.1, 1.1], gradients: true };
  const [grid, expected, queries] = [await surface.grid(options), spline.grid(options), randomPoints(500, 3)];
  const samples = await surface.sample(queries);
  gpu.context.locatesOnGpu = true;
  const located = await surface.grid(options);
  return {
    located: disagreement(located.values, expected.values),
    values: disagreement(grid.values, expected.values),
    gradients: disagreement(grid.gradients, expected.gradients),
    samples: disagreement(samples, spline.sample(queries)),
    locatedSamples: disagreement(await surface.sample(queries), spline.sample(queries)),
  };
}

async function compareFrames(view) {
  const settings = { spline, contours: true, background: '#ffffff', camera: { x: 0.5, y: 0.5, span: 0.5 } };
  view.set(settings);
  const litMap = largestDifference(drawOnCpu(SIZE, settings).picture.data, (await view.read()).data);
  view.set({ ...PLAIN, contours: false, background: 'transparent', camera: 'fit' });
  const map = await comparePixels(
    view,
    onMap(view, (x, y) => spline.value(x, y)),
  );
  // From close by, so that there is no outline.
  view.set({ mode: '3d', camera: { x: 0.5, y: 0.5, span: 0.2, pitch: 20 } });
  const relief = await comparePixels(view, (left, top) => view.probe(left, top)?.value ?? Number.NaN);
  view.set({
    mode: '2d',
    spline: interpolateFunction(rectangleMesh(260), 'x*y'),
    camera: { x: 0.5, y: 0.5, span: 0.5 },
  });
  const large = await comparePixels(
    view,
    onMap(view, (x, y) => x * y),
  );
  return { litMap, map, relief, large };
}

/** Changes the camera on every tick, in the usual loop, which asks for the next tick first. */
async function countFrames(view) {
  view.set({ spline });
  await view.draw();
  let frames = 0;
  view.on('frame', () => frames++);
  await new Promise((resolve) => {
    const step = (tick) => {
      if (tick === TICKS) return resolve();
      requestAnimationFrame(() => step(tick + 1));
      view.set({ camera: { span: 1 + tick / TICKS } });
    };
    step(0);
  });
  return { frames, ticks: TICKS };
}

export default async function run() {
  document.body.innerHTML = `<canvas width="${SIZE.width}" height="${SIZE.height}"></canvas>`;
  const gpu = await createGpu();
  const errors = [];
  gpu.device.addEventListener('uncapturederror', ({ error }) => errors.push(error.message));
  const view = await createView(document.querySelector('canvas'), { gpu });
  view.on('error', (error) => errors.push(error.message));
  return {
    browser: navigator.userAgent,
    surface: await compareSurface(gpu),
    pictures: await compareFrames(view),
    pace: await countFrames(view),
    errors,
  };
}
