// Times the frames of one spline, with the default settings, and prints the mean of each kind in seconds.
import { interpolate } from 'trispline';
import { createGpu } from 'trispline/gpu';
import { createView } from 'trispline/view';
import { heightsAt, makePoints } from './inputs.mjs';
import { bestOf } from './measure.mjs';

const SIZE = { width: 1280, height: 720 };
const FRAMES = 6;
const ROUNDS = 2;

const { layout, count } = JSON.parse(process.argv[2]);
const xy = makePoints(layout, count);
const spline = interpolate(xy, heightsAt(xy));
const gpu = await createGpu();

let [longestBlock, lastTick] = [0, performance.now()];
function tick() {
  longestBlock = Math.max(longestBlock, (performance.now() - lastTick) / 1000);
  lastTick = performance.now();
}
const ticker = setInterval(tick, 1);
const { seconds: first, result: view } = await bestOf(1, () => createView(SIZE, { gpu, spline }));
tick();
clearInterval(ticker);

/** It circles and zooms in, from a surface that just fills the picture's width. No two steps are the same. */
function cameraAt(step) {
  const angle = 0.7 * step;
  const [x, y] = [0.5 + 0.02 * Math.cos(angle), 0.5 + 0.15 * Math.sin(angle)];
  return { x, y, span: 0.54 - 0.02 * (step % FRAMES), bearing: 40 * step };
}

async function perFrame(draw) {
  await draw(-1);
  const { seconds } = await bestOf(ROUNDS, async (round) => {
    for (let frame = 0; frame < FRAMES; frame++) await draw(round * FRAMES + frame);
  });
  return seconds / FRAMES;
}

/** A time counts only if the pixels have the colours of the CPU's values. */
async function checkPixels() {
  view.set({ lighting: false, legend: false });
  const { data, width, height } = await view.read();
  const { range, table } = view.legend;
  let right = 0;
  let seen = 0;
  for (let pixel = 0; pixel < width * height; pixel += 4999) {
    const probe = view.probe((pixel % width) + 0.5, Math.floor(pixel / width) + 0.5);
    if (!probe) continue;
    const entry = Math.max(0, Math.min(255, Math.floor((256 * (probe.value - range[0])) / (range[1] - range[0]))));
    seen++;
    if ([0, 1, 2, 3].every((k) => Math.abs(data[4 * pixel + k] - table[4 * entry + k]) <= 4)) right++;
  }
  if (seen < 50 || right < 0.97 * seen) throw new Error(`The picture is wrong: ${right} of ${seen} pixels agree.`);
  view.set({ lighting: 'auto', legend: true });
}

async function frames(mode) {
  const seconds = await perFrame((step) => {
    view.set({ mode, camera: cameraAt(step) });
    return view.draw();
  });
  await checkPixels();
  return seconds;
}

const surface = gpu.upload(spline);
function gridAt(step) {
  const { x, y, span } = cameraAt(step);
  const half = [(span * SIZE.width) / SIZE.height / 2, span / 2];
  return surface.grid({ ...SIZE, bounds: [x - half[0], y - half[1], x + half[0], y + half[1]] });
}

const [map, relief] = [await frames('2d'), await frames('3d')];
const [grid, sameGrid] = [await perFrame(gridAt), await perFrame(() => gridAt(0))];
const triangles = spline.mesh.triangles.length / 3;
console.log(JSON.stringify({ adapter: gpu.adapter.name, triangles, first, longestBlock, map, relief, grid, sameGrid }));
gpu.destroy();
