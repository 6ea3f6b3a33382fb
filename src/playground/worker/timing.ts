// How fast this device fills a grid. The spline is always the same, so that devices can be compared.
import { createGpu } from '../../gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh, TrisplineError } from '../../index.ts';
import { medianTimes } from '../median-time.ts';
import type { Report } from './progress.ts';

const SHAPE = { width: 1024, height: 1024 };
const CELLS = 100;

/** Rates are in samples a second. */
export async function timeSampling({ hasGpu }: { hasGpu: boolean }, report: Report) {
  const spline = interpolateFunction(rectangleMesh(CELLS), 'franke');
  const rateOf = async (work: () => unknown) => (1000 * SHAPE.width * SHAPE.height) / (await medianTimes(work)).total;
  report({ label: 'Timing the CPU' });
  const result = {
    ...SHAPE,
    triangles: 2 * CELLS ** 2,
    points: spline.mesh.xy.length / 2,
    cpu: await rateOf(() => spline.grid(SHAPE)),
    gpu: undefined,
  };
  if (!hasGpu) return result;
  report({ label: 'Timing the GPU' });
  const gpu = await createGpu();
  try {
    const surface = gpu.upload(spline);
    const [{ values }, expected] = [await surface.grid(SHAPE), spline.grid(SHAPE).values];
    if (!values.every((value, n) => Math.abs(value - expected[n]) < 1e-4)) {
      throw new TrisplineError('gpu-failed', 'The GPU’s grid differs from the CPU’s, so its time would mean nothing.');
    }
    const rate = await rateOf(() => surface.grid(SHAPE));
    // The window moves, so that nothing is reused.
    let shift = 0;
    const grid = await medianTimes(async () => {
      (await surface.gridBuffer({ ...SHAPE, bounds: [1e-6 * ++shift, 0, 1, 1] })).values.destroy();
    });
    const heights = spline.sample(spline.mesh.xy);
    surface.update(interpolate(spline.mesh, heights));
    const refit = await medianTimes(() => surface.setValues(heights).then(() => gpu.context.workDone()));
    return { ...result, gpu: { rate, grid, values: refit } };
  } finally {
    gpu.destroy();
  }
}
