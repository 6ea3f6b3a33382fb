import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';

const open = useBrowser();

test('a page reads dropped files, gzipped or GeoTIFF', async () => {
  const { page, errors } = await open({ webgpu: false });
  const found = await page.evaluate(async () => {
    const { readData, writeGrid } = await import('/src/io/index.ts');
    const table = new File(['x;y;Höhe\n1;2;3,5\n'], 'a.csv');
    const tiff = writeGrid({ width: 2, height: 1, bounds: [0, 0, 1, 0], values: Float32Array.of(7, 8) }, 'tif');
    const sources = [table, table.stream().pipeThrough(new CompressionStream('gzip')), new File([tiff], 'a.tif')];
    return Promise.all(sources.map(async (source) => [...(await readData(source)).values]));
  });
  expect(found).toEqual([[3.5], [3.5], [7, 8]]);
  expect(errors).toEqual([]);
});
