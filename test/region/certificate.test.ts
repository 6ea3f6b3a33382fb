import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRegionMap } from '../../src/region/index.ts';
import { seededRandom } from '../support/random.ts';
import { lowestSample, netOf } from '../support/region.ts';

const shaken = fc.record({
  size: fc.tuple(fc.integer({ min: 3, max: 7 }), fc.integer({ min: 3, max: 7 })),
  degree: fc.constantFrom(1, 2),
  noise: fc.constantFrom(0, 0.02, 0.1, 0.3, 1),
  scale: fc.constantFrom(1e-6, 1, 1e6),
  offset: fc.constantFrom(0, 6.5e6),
  seed: fc.integer(),
});

function shakenMap({ size, degree, noise, scale, offset, seed }) {
  const random = seededRandom(seed);
  return createRegionMap(netOf(size, degree, (...at) => at.map((t) => scale * (offset + t + noise * random()))));
}

test('the bound is never above a sampled Jacobian', () => {
  fc.assert(
    fc.property(shaken, (recipe) => {
      const map = shakenMap(recipe);
      const lowest = lowestSample(map, 61);
      expect(map.minJacobian).toBeLessThanOrEqual(lowest);
      if (lowest <= 0) expect(map.injective).toBe(false);
    }),
    { numRuns: 300 },
  );
});

test("the paper's condition is sufficient, and convexity is enough for a bilinear map", () => {
  fc.assert(
    fc.property(shaken, (recipe) => {
      const map = shakenMap(recipe);
      if (map.sufficientCondition) expect(map).toMatchObject({ convex: true, injective: true });
      if (map.degree === 1) expect(map.minJacobian > 0).toBe(map.convex);
    }),
    { numRuns: 200 },
  );
});

test.each([1, 2])('the bound of an affine map of degree %i is its determinant', (degree) => {
  const map = createRegionMap(netOf([6, 9], degree, (u, v) => [3 * u + v, 2 * v - u]));
  expect(map.minJacobian).toBeLessThanOrEqual(7);
  expect(map.minJacobian).toBeCloseTo(7, 10);
  expect(map).toMatchObject({ injective: true, convex: true, sufficientCondition: true });
});

/** One patch, x = (u - a)² / 2 + depth v and y = (1 + v) (u - a), whose Jacobian is (u - a)² - depth (1 + v). */
function valley(a, depth) {
  const halfSquare = [a * a, a * a - a, (1 - a) ** 2].map((value) => value / 2);
  return createRegionMap(netOf([3, 3], 2, (u, v) => [halfSquare[2 * u] + depth * v, (1 + v) * (u - a)]));
}

test('a fold that a 1000 x 1000 sampling misses is refused, and located', () => {
  const a = 300.5 / 999;
  const map = valley(a, 1e-8);
  expect(lowestSample(map, 1000)).toBeGreaterThan(0);
  expect(map.injective).toBe(false);
  expect(map.minJacobian).toBeLessThanOrEqual(-2e-8);
  expect(map.folds[0].kind).toBe('jacobian');
  expect(map.folds[0].jacobian).toBeLessThan(0);
  expect(Math.abs(map.folds[0].u - a)).toBeLessThan(Math.sqrt(2e-8));
});

test('a thin fold along a knot line is refused although the rest of the map is plain', () => {
  const net = netOf([9, 5], 2, (u, v) => [u, v]);
  for (let j = 0; j < 5; j++) net.control[2 * (9 * j + 4)] = net.control[2 * (9 * j + 3)] - 1e-9;
  const map = createRegionMap(net);
  expect(lowestSample(map, 1000)).toBeGreaterThan(0);
  expect(map.injective).toBe(false);
  expect(map.folds[0].u).toBeCloseTo(3 / 7, 12);
  expect(map.minJacobian / -7e-9).toBeCloseTo(1, 2);
});

test('subdivision proves a Jacobian that comes close to zero, where condition (41) fails', () => {
  const map = valley(0.3, -1e-4);
  expect(map).toMatchObject({ injective: true, sufficientCondition: false });
  expect(map.minJacobian).toBeLessThanOrEqual(1e-4);
  expect(map.minJacobian).toBeGreaterThan(0.99e-4);
});

test('a Jacobian that only touches zero is not proved', () => {
  expect(valley(0.3, 0).minJacobian).toBeLessThanOrEqual(0);
  expect(createRegionMap(netOf([4, 4], 2, () => [1, 1])).injective).toBe(false);
});

test.each([1, 2])('a band of degree %i that laps itself is refused although its Jacobian is positive', (degree) => {
  const band = (turns) =>
    createRegionMap(
      netOf([4, 30], degree, (u, v) => [Math.cos, Math.sin].map((f) => (1 + u + v / 9) * f(2 * Math.PI * turns * v))),
    );
  expect(band(0.9999).injective).toBe(true);
  const lapped = band(1.0001);
  expect(lapped.minJacobian).toBeGreaterThan(0);
  expect(lapped.injective).toBe(false);
  for (const { kind, x, y } of lapped.folds) {
    expect(kind).toBe('boundary');
    expect(x).toBeGreaterThan(1);
    expect(Math.abs(y)).toBeLessThan(0.01);
  }
});

test('a net whose areas overflow is not proved', () => {
  expect(createRegionMap(netOf([4, 4], 2, (u, v) => [1e200 * u, 1e200 * v])).injective).toBe(false);
});
