// Meshes on which a walk from a cell's centre would cross thousands of triangles.
import { expect, onTestFinished, test } from 'vitest';
import { createMesh, interpolate, triangulate } from '../../src/index.ts';
import { createView } from '../../src/view/index.ts';
import { gpuRewriting } from '../support/gpu.ts';
import { comparePixels, onMap, PLAIN } from '../support/pictures.ts';
import { gridPoints, randomPoints, rotated, valuesAt } from '../support/points.ts';

const range = (count, f) => Array.from({ length: count }, (_, n) => f(n)).flat();

function fan(count, turn = 1) {
  const rim = turn === 1 ? count : count + 1;
  const xy = range(rim, (n) => [Math.cos, Math.sin].map((f) => f(0.3 + (2 * Math.PI * turn * n) / count)));
  return createMesh(
    [0, 0, ...xy],
    range(count, (n) => [0, 1 + n, 1 + ((n + 1) % rim)]),
  );
}

function comb(teeth) {
  const xy = range(teeth, (n) => [n / teeth, 0, (n + 0.7) / teeth, 0, n / teeth, 1]);
  return createMesh(
    rotated(xy, 40),
    range(3 * teeth, (n) => n),
  );
}

/** A pixel that loads more than this many texels of the index is left empty. */
const limitLoads = (most) => (code) =>
  code
    .replace('fn texel(index: i32) -> vec2i {', 'var<private> loads = 0;\n$& loads++;')
    .replace(/let hit = locate\(queryAt\(onScreen.*/, `$& if (loads > ${most}) { return vec4u(); }`);

async function check(mesh, cameras, most = 640) {
  // Steep about the origin, where the hubs are, and different in each sliver.
  const spline = interpolate(
    mesh,
    valuesAt(mesh.xy, (x, y) => Math.sin(9 * x) + Math.cos(7 * y)),
    { method: 'linear' },
  );
  const gpu = await gpuRewriting(limitLoads(most));
  const view = await createView({ width: 41, height: 41 }, { gpu, spline, ...PLAIN, colourRange: 'window' });
  onTestFinished(() => view.destroy());
  const results = [];
  for (const camera of cameras) {
    view.set({ camera });
    results.push(
      await comparePixels(
        view,
        onMap(view, (x, y) => spline.value(x, y)),
      ),
    );
  }
  return results;
}

const about = (x, y) => ['fit', ...[1e-2, 1e-3, 1e-4].map((span) => ({ x: x + span / 97, y: y + span / 89, span }))];

test.each([
  ['a fan of 40,000', () => fan(40_000), about(0, 0)],
  ['a fan with its hub on the boundary', () => fan(5000, 0.4), about(0, 0)],
  ['slanted rows of slivers', () => triangulate(rotated(gridPoints(5000, 2), 20)), about(...rotated([0.5, 0.5], 20))],
  [
    'slivers that border wide triangles',
    () => triangulate([...range(4000, (n) => [n / 4e6, 0]), ...randomPoints(40).map((v) => v - 0.5)]),
    about(0, 0),
  ],
  ['a slanted comb', () => comb(600), about(...rotated([0.5, 0.3], 40)).slice(1)],
])('the picture is right, and each pixel’s work bounded, on %s', async (_, mesh, cameras) => {
  for (const { inside, worst, spilt } of await check(mesh(), cameras)) {
    expect(inside).toBeGreaterThan(200);
    expect(worst).toBeLessThan(0.6);
    expect(spilt).toBe(0);
  }
});

test('a pixel over the limit would be noticed', async () => {
  expect((await check(fan(2000), about(0, 0).slice(-1), 8))[0].worst).toBeNaN();
});

test('the relief of a fan has no notch in its rim', async () => {
  const drawn = [];
  for (const mesh of [fan(40_000), fan(100)]) {
    const spline = interpolate(
      mesh,
      valuesAt(mesh.xy, (x) => x),
      { method: 'linear' },
    );
    const camera = { x: 0, y: 0, z: 0, span: 2.6, pitch: 20 };
    const view = await createView(
      { width: 240, height: 240 },
      { spline, ...PLAIN, mode: '3d', exaggeration: 0.1, camera },
    );
    onTestFinished(() => view.destroy());
    drawn.push((await view.read()).data.filter((_, n) => n % 4 === 3));
  }
  const [fine, coarse] = drawn;
  // A pixel that the rim barely crosses may fall either way.
  const isWithin = (n) => [-240, -1, 0, 1, 240].every((step) => coarse[n + step] > 128);
  expect(coarse.filter((_, n) => isWithin(n)).length).toBeGreaterThan(20_000);
  expect(fine.filter((opacity, n) => isWithin(n) && opacity < 128)).toHaveLength(0);
});
