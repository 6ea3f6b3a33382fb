import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aspect, interpolate, interpolateFunction, rectangleMesh, slope, tessellate } from '../../src/index.ts';
import { signedArea } from '../support/meshes.ts';
import { largestDifference } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const unit = (vector) => vector.map((c) => c / Math.hypot(...vector));

test('a quadratic at survey coordinates keeps its heights and normals, and the triangles tile the domain', () => {
  const corner = [500000, 6500000, 6000];
  const mesh = rectangleMesh(3, 2, [500000, 6500000, 500010, 6500004]);
  const spline = interpolateFunction(mesh, '3000 + (x - 500000) * (y - 6500000) / 20');
  const { positions, normals, values, uv, indices, offset } = tessellate(spline, { subdivisions: 3, zScale: 2 });
  expect([positions, normals, values, uv, indices].map(({ length }) => length)).toEqual([210, 210, 70, 140, 324]);
  values.forEach((value, v) => {
    const [x, y, z] = corner.map((start, axis) => positions[3 * v + axis] + (offset[axis] - start));
    expect(Math.abs(z - (x * y) / 10)).toBeLessThan(1e-6);
    expect(Math.abs(value - 3000 - (x * y) / 20)).toBeLessThan(3000 * 2 ** -24);
    expect(largestDifference(normals.subarray(3 * v, 3 * v + 3), unit([-y / 10, -x / 10, 1]))).toBeLessThan(2e-7);
    expect(largestDifference(uv.subarray(2 * v, 2 * v + 2), [x / 10, y / 4])).toBeLessThan(2e-7);
  });
  for (let at = 0; at < indices.length; at += 3) {
    const corners = [...indices.subarray(at, at + 3)].flatMap((v) => [positions[3 * v], positions[3 * v + 1]]);
    expect(signedArea(corners)).toBeCloseTo(40 / 108, 5);
  }
});

test('a crease has a vertex for each side', () => {
  const { normals, indices, values } = tessellate(interpolate(rectangleMesh(1), [1, 0, 0, 1], { method: 'linear' }));
  const expected = [1, 1, 1, -1, -1, -1].flatMap((side) => unit([side, -side, 1]));
  expect(
    largestDifference(
      [...indices].flatMap((v) => [...normals.subarray(3 * v, 3 * v + 3)]),
      expected,
    ),
  ).toBeLessThan(1e-7);
  expect([...values].sort()).toEqual([0, 0, 1, 1, 1, 1]);
});

test('bad input is refused', () => {
  const flat = (height) => interpolate(rectangleMesh(1), Array(4).fill(height), { method: 'linear' });
  expect(thrownBy(() => tessellate(flat(1), { subdivision: 2 })).code).toBe('invalid-argument');
  expect(thrownBy(() => tessellate(rectangleMesh(1))).code).toBe('invalid-argument');
  expect(thrownBy(() => tessellate(flat(1e40))).code).toBe('limit-exceeded');
  for (const bad of [undefined, [1, 2, 3], [[1, 2]]]) {
    for (const measure of [slope, aspect]) expect(thrownBy(() => measure(bad)).code).toBe('invalid-argument');
  }
});

test('slope and aspect recover the dip of a plane and its bearing', () => {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 89 }), fc.integer({ min: 0, max: 359 }), (dip, bearing) => {
      const gradient = [Math.sin, Math.cos].map((part) => -Math.tan(radians(dip)) * part(radians(bearing)));
      expect(slope(gradient)[0]).toBeCloseTo(dip, 10);
      expect(aspect(gradient)[0]).toBeCloseTo(bearing, 10);
    }),
  );
  const levelAndOutside = Float32Array.of(0, 0, NaN, NaN);
  expect([...slope(levelAndOutside), ...aspect(levelAndOutside)]).toEqual([0, NaN, NaN, NaN]);
});
