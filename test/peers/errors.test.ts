import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convergenceDocs } from '../../scripts/convergence-tables.mjs';
import { METHODS } from '../../src/elements/methods.ts';
import { interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { builtPackage, linkPackage, runNode } from '../support/built.ts';
import { expectTrueMap, windowOnDip } from '../support/error-maps.ts';
import { useGpu } from '../support/gpu.ts';
import { projectRoot, publicData, temporaryFolder } from '../support/paths.ts';

const gpu = useGpu();
const MESHES = [2, 4, 8, 16, 32, 64, 128, 256].map((cells) => [cells, rectangleMesh(cells)]);

test.each(METHODS)('%s has true maps from 2 to 256 cells a side', async (method) => {
  for (const [cells, mesh] of MESHES) {
    const spline = interpolateFunction(mesh, 'franke', { method });
    await expectTrueMap(gpu(), spline, 'franke', { width: 300, height: 300 });
    // A fine mesh has too few of those nodes in each piece to be fitted. In a small window it has enough.
    const close = await expectTrueMap(gpu(), spline, 'franke', {
      width: 250,
      height: 250,
      bounds: windowOnDip(cells, 2),
    });
    expect(close.fitted).toBeGreaterThan(0.7 * close.inside);
  }
});

test('a sweep of 10,000 x 10,000 nodes takes under 500 MB', () => {
  const cwd = temporaryFolder();
  linkPackage(cwd);
  const program = `
    import { rectangleMesh } from 'trispline';
    import { createGpu } from 'trispline/gpu';
    import { sweep } from 'trispline/sweep';
    const gpu = await createGpu();
    const options = { functions: ['x^2'], methods: ['linear'], mesh: rectangleMesh(32), levels: 1, width: 10000 };
    const [{ mean }] = (await sweep({ ...options, gpu })).rows;
    console.log(JSON.stringify({ mean, peak: 1024 * process.resourceUsage().maxRSS }));
    gpu.destroy();`;
  const { mean, peak } = JSON.parse(runNode(['--input-type=module', '-e', program], { cwd }).stdout);
  expect(mean / (1 / 32 ** 2 / 6)).toBeCloseTo(0.9999, 5);
  expect(peak).toBeLessThan(500e6);
});

test('docs/convergence.md is current; if not, run `npm run docs:convergence`', async () => {
  const read = (name) => readFileSync(join(projectRoot, 'docs', name), 'utf8');
  // Every table is emptied first, so that none passes by being left alone.
  const emptied = read('convergence.md').replace(/^\|.*\n/gm, '');
  const files = await convergenceDocs(join(builtPackage(), 'dist'), emptied, publicData('points'));
  for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(text);
  expect(Object.keys(files)).toEqual(['convergence.md', 'convergence.svg']);
}, 300_000);
