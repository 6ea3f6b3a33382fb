// Times the frames of one spline, with the default settings, and prints the mean of each kind in seconds.
import { interpolate } from 'trispline';
import { createGpu } from 'trispline/gpu';
import { createView } from 'trispline/view';
import { checkPixels, timeWithBlocks } from './frames.mjs';
import { heightsAt, makePoints } from './inputs.mjs';
import { bestOf } from './measure.mjs';

const SIZE = { width: 1280, height: 720 };
const FRAMES = 6;
const ROUNDS = 2;

const { layout, count } = JSON.parse(process.argv[2]);
const xy = makePoints(layout, count);
const spline = interpolate(xy, heightsAt(xy));
const gpu = await createGpu();

const { seconds: first, longestBlock, result: view } = await timeWithBlocks(() => createView(SIZE, { gpu, spline }));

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

async function frames(mode) {
  const seconds = await perFrame((step) => {
    view.set({ mode, camera: cameraAt(step) });
    return view.draw();
  });
  await checkPixels(view);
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
