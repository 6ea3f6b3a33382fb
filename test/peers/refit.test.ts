// The slower sweeps of what test/gpu samples: new values of every kind, and error maps of every method on small triangles.
import { expect, test } from 'vitest';
import { DATA_METHODS } from '../../src/elements/methods.ts';
import { interpolate } from '../../src/index.ts';
import { expectTrueMap } from '../support/error-maps.ts';
import { useGpu } from '../support/gpu.ts';
import { clusteredPoints, gridPoints, moved, randomPoints, rotated } from '../support/points.ts';
import { fieldAt, probesOf, REFIT_CASES, REFIT_FIELDS, refitError, splineOfCase } from '../support/refit.ts';

const gpu = useGpu();

test.each(Object.entries(REFIT_CASES))(
  'on %s, the GPU fits every kind of values as the CPU does',
  async (_, fitCase) => {
    const [points] = fitCase;
    const spline = splineOfCase(fitCase, new Float64Array(points.length / 2));
    const [surface, probes] = [gpu().upload(spline), probesOf(spline.mesh)];
    for (const [name, f] of Object.entries(REFIT_FIELDS)) {
      const values = fieldAt(points, f);
      await surface.setValues(values);
      expect(await refitError(surface, spline, values, probes), name).toBeLessThan(1e-4);
    }
    surface.destroy();
  },
);

const GRID = { width: 760, height: 700 };

test.each(DATA_METHODS)('the error map of %s is true on small triangles', async (method) => {
  const xy = randomPoints(2500);
  const values = fieldAt(xy, (x, y, noise) => x * y + 1e-4 * noise);
  await expectTrueMap(gpu(), interpolate(xy, values, { method }), 'x * y', GRID);
});

test.each([
  ['survey offsets', moved(randomPoints(2500), 500_000, 6_500_000, 1000)],
  ['clusters', Float64Array.of(...clusteredPoints(1200), ...randomPoints(1500, 5))],
  ['slivers', rotated(gridPoints(400, 12), 20)],
])('so it is on %s, with rough data and in a window', async (_, xy) => {
  const spline = interpolate(xy, fieldAt(xy, REFIT_FIELDS['a little noise']));
  const [left, bottom, right, top] = spline.mesh.bounds;
  const f = `sin(3 * (x - ${left}) / ${right - left}) * (y - ${bottom}) / ${top - bottom}`;
  await expectTrueMap(gpu(), spline, f, {
    ...GRID,
    bounds: [(3 * left + right) / 4, bottom, right, (3 * top + bottom) / 4],
  });
});
