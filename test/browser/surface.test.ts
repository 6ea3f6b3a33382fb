import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

test.each([500, 1_000_000])('in Chromium, %i points at survey offsets agree with the CPU', async (count) => {
  const { page, errors } = await open();
  const worst = await page.evaluate(async (count) => {
    const { interpolate } = await import('/src/index.ts');
    const { createGpu } = await import('/src/gpu/index.ts');
    const { disagreement } = await import('/test/support/agreement.ts');
    const { moved, randomPoints, randomValues } = await import('/test/support/points.ts');
    const place = (xy) => moved(xy, 500_000, 6_500_000, 1000);
    const spline = interpolate(place(randomPoints(count)), randomValues(count));
    const surface = (await createGpu()).upload(spline);
    const grid = await surface.grid({ width: 1200, height: 1000 });
    const queries = place(randomPoints(5000, 7));
    return Math.max(
      disagreement(grid.values, spline.grid(grid).values),
      disagreement(await surface.sample(queries), spline.sample(queries)),
    );
  }, count);
  expect(worst).toBeLessThan(1e-5);
  expect(errors).toEqual([]);
});
