import { expect, test, vi } from 'vitest';
import { writeAroundCentroid } from '../../src/elements/clough-tocher-centroid.ts';
import { interpolate } from '../../src/index.ts';
import { patchLength, writePatches } from '../../src/patches/patches.ts';
import { clusteredPoints, moved, randomValues } from '../support/points.ts';

vi.mock('../../src/elements/clough-tocher-centroid.ts', { spy: true });

test('the written-out patches are the general ones bit for bit', () => {
  const { fit, mesh } = interpolate(moved(clusteredPoints(500), 500_000, 6_500_000, 1000), randomValues(500));
  const count = mesh.triangles.length / 3;
  const table = () => {
    const numbers = new Float64Array(count * patchLength(fit.patches));
    writePatches(fit.patches, numbers, 0, count);
    return numbers;
  };
  const quick = table();
  expect(writeAroundCentroid).toHaveReturnedWith(true);
  expect(writeAroundCentroid).toHaveReturnedWith(false);
  writeAroundCentroid.mockReturnValue(false);
  expect(quick).toEqual(table());
});
