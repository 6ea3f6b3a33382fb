import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parametrize, regionToMesh } from '../../src/region/index.ts';
import { resultOf, trispline } from '../cli/support.ts';
import { publicData } from '../support/paths.ts';
import { runPython } from '../support/python.ts';
import { expectSoundMap, hasConvexCells } from '../support/region.ts';

const pathOf = (name) => publicData(`outlines/${name}.geojson`);
const ringOf = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8')).geometry.coordinates[0].flat();

const OUTLINES = [
  ['lake_titicaca', [35, 35]],
  ['great_britain_50m', [30, 30]],
  ['havana_bay_unit', [35, 35]],
];

const SCIPY = `
import numpy as np
from scipy.interpolate import bisplev
n, m = data['size']
control = np.array(data['control']).reshape(m, n, 2)
t = np.linspace(0, 1, 1000)
def derivative(axis, du, dv):
    return bisplev(t, t, [*data['knots'], control[:, :, axis].T.ravel(), 2, 2], du, dv)
jacobian = derivative(0, 1, 0) * derivative(1, 0, 1) - derivative(1, 1, 0) * derivative(0, 0, 1)
print(json.dumps({'least': jacobian.min(), 'inside': jacobian[333, 111]}))`;

test.each(OUTLINES)('%s gets a certified biquadratic map at %j, and SciPy finds no lower Jacobian', (name, size) => {
  const map = parametrize(ringOf(name), { size });
  expect(map.size).toEqual(size);
  expect(hasConvexCells(map)).toBe(true);
  expectSoundMap(map, ringOf(name));
  const { least, inside } = runPython(SCIPY, map);
  expect(least).toBeGreaterThanOrEqual(map.minJacobian);
  expect(least).toBeLessThan(1.2 * map.minJacobian);
  expect(map.jacobian(1 / 3, 1 / 9) / inside).toBeCloseTo(1, 9);
  expect(regionToMesh(map).notices).toEqual([]);
});

test.each(OUTLINES.flatMap((row) => ['distortion', 'area-orthogonality'].map((functional) => [...row, functional])))(
  '%s gets a convex bilinear net at %j by %s',
  (name, size, functional) => {
    const map = parametrize(ringOf(name), { size, degree: 1, functional });
    expect(map.size).toEqual(size);
    expect(hasConvexCells(map)).toBe(true);
    expectSoundMap(map, ringOf(name));
  },
);

test('Lake Victoria is refused for its holes, and certified once they are filled', async () => {
  const args = ['region', pathOf('lake_victoria'), '--size', '35x35'];
  expect(await trispline(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('21 holes') });
  expect(await resultOf([...args, '--fill-holes'])).toMatchObject({ injective: true, notices: [{ count: 21 }] });
});
