import { expect, test } from 'vitest';
import reference from '../reference/convergence.json' with { type: 'json' };
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

test('a page sweeps on the GPU, and shows the plot and a map', async () => {
  const { page, errors } = await open();
  const { max, widths } = await page.evaluate(async () => {
    const { interpolateFunction, rectangleMesh } = await import('/src/index.ts');
    const { createGpu } = await import('/src/gpu/index.ts');
    const { errorMapToPng, sweep, sweepToSvg } = await import('/src/sweep/index.ts');
    const gpu = await createGpu();
    const result = await sweep({ gpu, functions: ['franke', 'x < 0.3 && y > 0'], methods: ['argyris'], width: 100 });
    const surface = gpu.upload(interpolateFunction(rectangleMesh(2), 'franke'));
    const map = await surface.errorMap('franke', { width: 300, height: 300 });
    const widthOf = async (contents, type) => {
      const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([contents], { type })) });
      await image.decode();
      return image.naturalWidth;
    };
    const widths = [await widthOf(sweepToSvg(result), 'image/svg+xml'), await widthOf(errorMapToPng(map), 'image/png')];
    return { max: result.rows[0].max, widths };
  });
  expect(max).toBeCloseTo(reference.maxError.argyris[0], 4);
  expect(Math.min(...widths)).toBeGreaterThan(300);
  expect(errors).toEqual([]);
});
