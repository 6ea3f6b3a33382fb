import { expect, test } from 'vitest';
import { createGpu, sweepJacobian } from '../../src/gpu/index.ts';
import { createRegionMap, parametrize } from '../../src/region/index.ts';
import { trackBuffers, useGpu } from '../support/gpu.ts';
import { jigsaw } from '../support/outlines.ts';
import { seededRandom } from '../support/random.ts';
import { netOf } from '../support/region.ts';

const gpu = useGpu();

function crumpled(degree, scale = 1, offset = 0) {
  const random = seededRandom(11);
  return createRegionMap(netOf([9, 6], degree, (...at) => at.map((t) => offset + scale * (t + 0.3 * random()))));
}

async function expectAgreement(map, shape) {
  const { min, max, at, folded } = await sweepJacobian(gpu(), map, shape);
  const sorted = map.grid(shape).jacobians.sort();
  const tolerance = 1e-5 * Math.max(-sorted[0], sorted.at(-1));
  for (const difference of [min - sorted[0], max - sorted.at(-1), map.jacobian(...at) - min]) {
    expect(Math.abs(difference)).toBeLessThan(tolerance);
  }
  expect(folded).toBeGreaterThanOrEqual(sorted.findIndex((value) => value > -tolerance));
  expect(folded).toBeLessThanOrEqual(sorted.findIndex((value) => value > tolerance));
}

test.each([
  [1, 301, 200],
  [2, 301, 200],
  [2, 2, 2],
  [2, 63, 5],
  [1, 65, 11],
  [2, 50_000, 3],
  [1, 3, 2000],
])('a folded map of degree %i agrees with the CPU on %i x %i samples', (degree, width, height) =>
  expectAgreement(crumpled(degree), { width, height }),
);

test.each([
  [1e-30, 0],
  [1e30, 0],
  [1, 6.5e6],
])('so does one scaled by %d and moved by %d', (scale, offset) =>
  expectAgreement(crumpled(2, scale, offset), { width: 90, height: 70 }),
);

test('10,000 x 10,000 samples come just above the proved bound', async () => {
  const map = parametrize(jigsaw(), { size: [18, 18] });
  const { min, at, folded } = await sweepJacobian(gpu(), map);
  expect(folded).toBe(0);
  expect(min / map.jacobian(...at)).toBeCloseTo(1, 5);
  expect(min / map.minJacobian).toBeGreaterThan(1 - 1e-6);
  expect(min / map.minJacobian).toBeLessThan(1.005);
});

test('every sample of a mirrored map is counted, across dispatches', async () => {
  const mirrored = createRegionMap(netOf([3, 3], 2, (u, v) => [v, u]));
  expect((await sweepJacobian(gpu(), mirrored, { width: 4099, height: 4101 })).folded).toBe(4099 * 4101);
});

test('sweeps may overlap, leave no buffer behind, and fail on a destroyed GPU', async () => {
  const own = await createGpu();
  const live = trackBuffers(own.device);
  const shape = { width: 20, height: 20 };
  const [one, four] = await Promise.all([1, 2].map((scale) => sweepJacobian(own, crumpled(2, scale), shape)));
  expect(four.min).toBe(4 * one.min);
  expect(live.size).toBe(0);
  await expect(sweepJacobian(own, crumpled(2), { width: 50_001 })).rejects.toMatchObject({ code: 'limit-exceeded' });
  own.destroy();
  await expect(sweepJacobian(own, crumpled(2), shape)).rejects.toMatchObject({ code: 'destroyed' });
});
