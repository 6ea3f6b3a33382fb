// Pictures at the ends of what f32 holds.
import { describe, expect, onTestFinished, test } from 'vitest';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { createView } from '../../src/view/index.ts';
import { gpuRewriting, useGpu } from '../support/gpu.ts';
import { comparePixels, PLAIN } from '../support/pictures.ts';
import { franke, largestDifference, moved, randomPoints, valuesAt } from '../support/points.ts';

const gpu = useGpu();
const SIZE = { width: 64, height: 48 };
const sites = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(60));

async function viewOf(settings) {
  const view = await createView(SIZE, { gpu: gpu(), ...settings });
  onTestFinished(() => view.destroy());
  return view;
}

const onGpu = async (settings) => (await (await viewOf(settings)).read()).data;
const onCpu = (settings) => drawOnCpu(SIZE, settings).picture.data;

describe.each([
  ['GPU', onGpu, [1e20, 1e-20]],
  ['CPU', onCpu, [1e20, 1e-20, 1e200, 1e-200]],
])('on the %s, the size of the values does not change', (_, draw, sizes) => {
  const mesh = rectangleMesh(6);
  const CLOSE = { x: 0.31, y: 0.42, span: 1e-5 };

  test.each([
    ['slopes', { shading: 'slope' }],
    ['slopes far inside a triangle', { shading: 'slope', camera: CLOSE }],
    ['curvature', { shading: 'curvature' }],
    ['curvature far inside a triangle', { shading: 'curvature', camera: CLOSE }],
    ['light', { shading: 'hillshade' }],
    ['contours', { contours: true }],
  ])('%s', async (_, settings) => {
    const pictureAt = (size) =>
      draw({
        spline: interpolateFunction(mesh, `${size} * (sin(5*x) * cos(4*y) + x + 0.1)`),
        legend: false,
        ...settings,
      });
    const usual = await pictureAt(1);
    // One entry of a scale is up to 4 levels of a channel.
    for (const size of sizes) expect(largestDifference(await pictureAt(size), usual)).toBeLessThanOrEqual(4);
  });

  test('the light on a cliff', async () => {
    const cliff = (size) => ({
      spline: interpolateFunction(mesh, `${size} * x`),
      shading: 'hillshade',
      exaggeration: 1,
    });
    expect(largestDifference(await draw(cliff(sizes.at(-2))), await draw(cliff(1e6)))).toBeLessThanOrEqual(1);
  });
});

describe('under a compiler that regroups sums', () => {
  /** As LLVM does with fast maths: in `above`, brackets go, and the terms taken away are first added together. */
  const regroup = (code) =>
    code.replace(/(?<=fn above\([^{]*\{\s*return \().*(?=\) \*)/, (sum) => {
      const terms = `+ ${sum}`.match(/[+-] (\w+\([^)]*\)|[\w.]+)/g);
      const withSign = (sign) =>
        terms
          .filter((term) => term[0] === sign)
          .map((term) => term.slice(2))
          .join(' + ');
      // An unknown factor of 1 keeps this adapter's compiler from regrouping them again.
      return `(${withSign('+')}) * sign(origin.x) - (${withSign('-')})`;
    });
  const unfence = (code) => code.replace('fenced(value.x - origin.x)', 'value.x - origin.x');

  async function worstEntry(rewrite) {
    const spline = interpolate(
      moved(sites, 500_000, 6_500_000, 1000),
      valuesAt(sites, (x, y) => 2000 + 100 * franke(x, y)),
    );
    const camera = { x: 500_371.3, y: 6_500_402.9, span: 0.1 };
    const view = await viewOf({ ...PLAIN, gpu: await gpuRewriting(rewrite), spline, camera, colourRange: 'window' });
    return (await comparePixels(view, (left, top) => view.probe(left, top).value)).worst;
  }

  test('a deep zoom keeps its colours, and without the fence it would not', async () => {
    expect(await worstEntry(regroup)).toBeLessThan(0.6);
    expect(await worstEntry((code) => regroup(unfence(code)))).toBeGreaterThan(1);
  });
});
