// Runs one task of errors.mjs on one back end, and prints its times, peak of memory and figures as JSON.
import { errorMap, interpolate, interpolateFunction, rectangleMesh } from '../../dist/index.js';
import { sweep } from '../../dist/sweep/index.js';
import { bestOf } from './measure.mjs';

const { backend, cells, side, runs, levels } = JSON.parse(process.argv[2]);
const { createGpu } = backend === 'CPU' ? {} : await import('../../dist/gpu/index.js');
let gpu;

/** From values alone, as SciPy starts. The first call also finds the device and compiles the kernels. */
async function figures() {
  gpu ??= await createGpu?.();
  const mesh = rectangleMesh(cells);
  const atVertices = interpolateFunction(mesh, 'franke', { method: 'linear' }).sample(mesh.xy);
  const spline = interpolate(mesh, atVertices);
  const options = { width: side, height: side, values: false };
  const surface = gpu?.upload(spline);
  return surface
    ? surface.errorMap('franke', options).finally(() => surface.destroy())
    : errorMap(spline, 'franke', options);
}

async function lastRow() {
  gpu ??= await createGpu?.();
  return (await sweep({ methods: ['clough-tocher'], levels, width: side, gpu })).rows.at(-1);
}

const first = await bestOf(1, levels ? lastRow : figures);
const seconds = Math.min(first.seconds, (await bestOf((runs ?? 1) - 1, figures)).seconds);
if ((gpu?.adapter.name ?? 'CPU') !== backend) throw new Error(`Asked for ${backend}, but ran on ${gpu.adapter.name}.`);
console.log(
  JSON.stringify({ ...first.result, first: first.seconds, seconds, peakBytes: 1024 * process.resourceUsage().maxRSS }),
);
gpu?.destroy();
