// How fast this device fills a grid. The spline is always the same, so that devices can be compared.
import { createGpu } from '../../gpu/index.ts';
import { interpolateFunction, rectangleMesh, TrisplineError } from '../../index.ts';
import { medianTime } from '../median-time.ts';
import type { Report } from './progress.ts';

const SHAPE = { width: 1024, height: 1024 };
const CELLS = 100;

/** In samples a second. */
export async function timeSampling({ hasGpu }: { hasGpu: boolean }, report: Report) {
  const spline = interpolateFunction(rectangleMesh(CELLS), 'franke');
  const rateOf = async (work: () => unknown) => (1000 * SHAPE.width * SHAPE.height) / (await medianTime(work));
  report({ label: 'Timing the CPU' });
  const result = { ...SHAPE, triangles: 2 * CELLS ** 2, cpu: await rateOf(() => spline.grid(SHAPE)), gpu: 0 };
  if (!hasGpu) return result;
  report({ label: 'Timing the GPU' });
  const gpu = await createGpu();
  try {
    const surface = gpu.upload(spline);
    const [{ values }, expected] = [await surface.grid(SHAPE), spline.grid(SHAPE).values];
    if (!values.every((value, n) => Math.abs(value - expected[n]) < 1e-4)) {
      throw new TrisplineError('gpu-failed', 'The GPU’s grid differs from the CPU’s, so its time would mean nothing.');
    }
    return { ...result, gpu: await rateOf(() => surface.grid(SHAPE)) };
  } finally {
    gpu.destroy();
  }
}
