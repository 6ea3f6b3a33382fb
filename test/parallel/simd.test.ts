import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileSimd } from '../../scripts/simd.mjs';
import { builtModule } from '../support/built.ts';
import { temporaryFolder } from '../support/paths.ts';
import { clusteredPoints, gridPoints, moved, randomPoints, randomValues } from '../support/points.ts';

const { triangulate } = builtModule('index');
const { fitGradients } = builtModule('derivatives/fitted-gradients');
const { pairedGradients } = builtModule('parallel/simd/paired-gradients');

const circle = Array.from({ length: 300 }, (_, n) => [Math.cos(n / 48), Math.sin(n / 48)]).flat();

test.each([
  ['an odd count of random points', randomPoints(1001)],
  ['clusters at a survey offset', moved(clusteredPoints(800), 500_000, 6_500_000, 1000)],
  ['a lattice', gridPoints(21, 17)],
  ['two lines, where pivots fail', gridPoints(60, 2)],
  ['the hub of a fan', [...circle, 0, 0]],
  ['three points', [0, 0, 1, 0, 0, 1]],
])('the kernel gives the bits of its source on %s', (_, xy) => {
  const mesh = triangulate(xy).triangulation;
  const values = randomValues(mesh.xy.length / 2);
  const [paired, plain] = [pairedGradients(), fitGradients].map((pass) => {
    const input = { mesh, values, gradients: new Float64Array(2 * values.length), weightCount: new Int32Array(1) };
    pass(input, 0, 1);
    pass(input, 1, values.length);
    return [input.gradients, input.weightCount];
  });
  expect(plain[0].some((slope) => slope !== 0)).toBe(true);
  expect(paired).toEqual(plain);
});

function compiled(body) {
  const file = join(temporaryFolder(), 'kernel.ts');
  writeFileSync(file, `export function run(a: Float64Array, count: Index): boolean { ${body} }`);
  return compileSimd(file);
}

test('each lane is computed alone, and a test must hold in both', async () => {
  const bytes = await compiled('for (let i = 0; i < count; i++) a[i] = Math.sqrt(a[i]) - i; return a[0] > 2;');
  const { run, memory } = (await WebAssembly.instantiate(bytes)).instance.exports;
  const numbers = new Float64Array(memory.buffer, 0, 5);
  numbers.set([9, 16, 25, 36, 49]);
  expect(run(0, 2)).toBe(1);
  expect([...numbers]).toEqual([3, 4, 4, 5, 49]);
  numbers.set([9, 1]);
  expect(run(0, 1)).toBe(0);
});

test.each([
  'a[0] = Math.max(a[1], 2);',
  'a[0] = a[1] % 2;',
  'a[0] -= 1;',
  'a[0] = -a[1];',
  'while (count) a[0] = 1;',
  'if (a[0] < 1) return false;',
  'if (a[0] > 1) a[0] = 1;',
  'a[a[0]] = 1;',
])('the compiler refuses %s', async (code) => {
  await expect(compiled(`${code} return true;`)).rejects.toThrow(/cannot compile/);
});
