import { expect } from 'vitest';
import { errorMap } from '../../src/index.ts';

/**
 * Holds a GPU's error map to the CPU's: the same nodes inside, each within the stated resolution and 1% of the maximum,
 * and every figure within 1%. Returns the GPU's.
 */
export async function expectTrueMap(gpu, spline, reference, options) {
  const surface = gpu.upload(spline);
  const map = await surface.errorMap(reference, options).finally(() => surface.destroy());
  const expected = errorMap(spline, reference, options);
  let worst = 0;
  for (let node = 0; node < expected.values.length; node++) {
    const isOutside = Number.isNaN(map.values[node]) && Number.isNaN(expected.values[node]);
    if (!isOutside) worst = Math.max(worst, Math.abs(map.values[node] - expected.values[node]));
  }
  expect(worst).toBeLessThanOrEqual(Math.min(map.resolution, 0.01 * expected.max));
  expect(map.resolution).toBeLessThan(0.02 * expected.max);
  expect(map.inside).toBe(expected.inside);
  for (const figure of ['max', 'mean', 'rms']) expect(Math.abs(map[figure] / expected[figure] - 1)).toBeLessThan(0.01);

  const [i, j] = [map.width, map.height].map((side, axis) => {
    const [low, high] = [map.bounds[axis], map.bounds[2 + axis]];
    return Math.round(((map.at[axis] - low) / (high - low)) * (side - 1));
  });
  expect(Math.abs(map.values[j * map.width + i]) / map.max).toBeCloseTo(1, 6);
  return map;
}

/** A window on the deepest dip of Franke's function, where errors are largest, `cells` of a mesh wide. */
export function windowOnDip(meshCells, cells = 4) {
  const reach = cells / meshCells / 2;
  return [0.4445 - reach, 0.7779 - reach, 0.4445 + reach, 0.7779 + reach];
}
