import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, resultOf, tableOf, trispline } from './support.ts';

const SURFACE = ['--method', 'powell-sabin', '--crs', 'EPSG:32633'];

async function fitted() {
  const at = folderWith({ 'p.csv': tableOf((x, y) => Math.sin(x) * y) });
  const { bytes } = await resultOf(['fit', at('p.csv'), '-o', at('s.tspl'), ...SURFACE]);
  expect(readFileSync(at('s.tspl'))).toHaveLength(bytes);
  return at;
}

test.each([
  ['grid', 'tif', ['--size', '20', '--backend', 'cpu']],
  ['contour', 'geojson', []],
  ['model', 'glb', ['--subdivisions', '2']],
  ['fit', 'tspl', []],
])('%s writes the same bytes from a spline file as from its points', async (command, extension, args) => {
  const at = await fitted();
  const [direct, saved] = [at(`a.${extension}`), at(`b.${extension}`)];
  await resultOf([command, at('p.csv'), '-o', direct, ...args, ...SURFACE]);
  expect(await resultOf([command, at('s.tspl'), '-o', saved, ...args])).toMatchObject({ method: 'powell-sabin' });
  expect(readFileSync(saved).equals(readFileSync(direct))).toBe(true);
});

test('an option that would change a saved spline is refused, not ignored', async () => {
  const at = await fitted();
  for (const option of [
    ['--method', 'clough-tocher'],
    ['--function', 'x'],
  ]) {
    const { status, stderr } = await trispline(['sample', at('s.tspl'), '--at', '1,1', ...option]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${option[0]} cannot change`)]);
  }
});

test('a truncated file is named', async () => {
  const at = await fitted();
  writeFileSync(at('cut.tspl'), readFileSync(at('s.tspl')).subarray(0, 5000));
  const { status, stderr } = await trispline(['sample', at('cut.tspl'), '--at', '1,1']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cut\.tspl: The file is cut short/)]);
});
