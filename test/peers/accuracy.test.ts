import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { interpolate } from '../../src/index.ts';
import scipy from '../reference/scipy-accuracy.json';
import { ACCURACY_SETS, heightsOf, readRows, sitesOf } from '../support/accuracy-sets.ts';
import { expectValidMesh } from '../support/meshes.ts';
import { sharedData } from '../support/paths.ts';
import { largestDifference, moved, rangeOf, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

test("on seven sets the error is nowhere over 1.05 times SciPy's, and 0.4 times in geometric mean", () => {
  const ratios = Object.entries(ACCURACY_SETS).map(([name, load]) => {
    const { fitted, tested } = load();
    const predicted = interpolate(sitesOf(fitted), heightsOf(fitted)).sample(sitesOf(tested));
    const errors = predicted.map((value, k) => value - tested[k][2]).filter(Number.isFinite);
    expect([fitted.length, errors.length], name).toEqual([scipy.sets[name].fitted, scipy.sets[name].tested]);
    const ratio = Math.hypot(...errors) / Math.sqrt(errors.length) / scipy.sets[name].cloughTocherRms;
    expect(ratio, name).toBeLessThan(1.05);
    return ratio;
  });
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / 7)).toBeLessThan(0.4);
});

test('the ship soundings stay within a quarter of their range, on a fine grid', () => {
  const rows = readRows('tut_ship.xyz');
  const [low, high] = rangeOf(heightsOf(rows));
  const [least, most] = rangeOf(interpolate(sitesOf(rows), heightsOf(rows)).grid({ width: 5000, height: 5000 }).values);
  expect(Math.max(low - least, most - high) / (high - low)).toBeLessThan(0.25);
});

const degenerate = (name) => JSON.parse(readFileSync(sharedData(`degenerate/${name}`), 'utf8')).flat();
const FLAT = 'issue61.json';

test.each(readdirSync(sharedData('degenerate')).filter((name) => name !== FLAT))('%s gives a valid surface', (name) => {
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
});

test(`${FLAT} is refused as collinear`, () => {
  expect(thrownBy(() => interpolate(degenerate(FLAT), [1, 2, 3])).code).toBe('collinear-points');
});
