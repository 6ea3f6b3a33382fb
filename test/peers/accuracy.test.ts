import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import scipy from '../reference/scipy-accuracy.json';
import { ACCURACY_SETS, heldOutError, shipOvershoot } from '../support/accuracy-sets.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { publicData } from '../support/paths.ts';
import { largestDifference, moved, rangeOf, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

test("on seven sets the error is nowhere over 1.05 times SciPy's, and 0.4 times in geometric mean", () => {
  const ratios = Object.entries(ACCURACY_SETS).map(([name, load]) => {
    const set = load();
    const { inside, rms } = heldOutError(set, interpolate);
    expect([set.fitted.length, inside], name).toEqual([scipy.sets[name].fitted, scipy.sets[name].tested]);
    const ratio = rms / scipy.sets[name].cloughTocherRms;
    expect(ratio, name).toBeLessThan(1.05);
    return ratio;
  });
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / 7)).toBeLessThan(0.4);
});

test('the ship soundings stay within a quarter of their range, on a fine grid', () => {
  expect(shipOvershoot(interpolate, 5000)).toBeLessThan(0.25);
});

const degenerate = (name) => JSON.parse(readFileSync(publicData(`degenerate/${name}`), 'utf8')).flat();
const FLAT = 'issue61.json';

test.each(['issue13.json', 'issue43.json', 'robustness1.json', 'robustness3.json', 'ukraine.json'])(
  '%s gives a valid surface',
  (name) => {
    for (const scale of [1e-9, 1, 1e9]) {
      const xy = moved(degenerate(name), 0, 0, scale);
      const size = Math.max(...xy.map(Math.abs));
      const values = valuesAt(xy, (x, y) => Math.sin((3 * x + 2 * y) / size));
      const spline = interpolate(xy, values);
      expectValidMesh(spline.mesh);
      expect(largestDifference(spline.sample(xy), values)).toBeLessThan(1e-9);
      const [least, most] = rangeOf(spline.grid({ width: 300, height: 300 }).values);
      expect(Math.max(-least, most)).toBeLessThan(1.5);
    }
  },
);

test(`${FLAT} is refused as collinear`, () => {
  expect(thrownBy(() => interpolate(degenerate(FLAT), [1, 2, 3])).code).toBe('collinear-points');
});
