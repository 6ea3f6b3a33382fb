import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { multiIndices } from '../../src/bernstein/indexing.ts';
import { ELEMENTS, METHODS } from '../../src/elements/methods.ts';
import { resolveFunction } from '../../src/formula/index.ts';
import { createMesh, interpolate, interpolateFunction, triangulate } from '../../src/index.ts';
import { largestDifference, pairs, randomPoints, randomValues, rotated, valuesAt } from '../support/points.ts';
import { innerJumps, outerJumps } from './jumps.ts';

/** From theory: the order of smoothness, and the degree that is exact from a function and from vertex derivatives. */
const THEORY = {
  linear: [0, 1, 1],
  'clough-tocher': [1, 3, 2],
  'powell-sabin': [1, 2, 2],
  'powell-sabin-12': [1, 2, 2],
  argyris: [1, 5, 4],
  wang: [2, 5, 3],
  zhan: [1, 3, 2],
  'goodman-said': [1, 3, 2],
  lagrange: [0, 3],
};

/** Random sites, one close to another, whose triangles are then squeezed: many are obtuse, and some are needles. */
const meshes = fc
  .record({
    seed: fc.integer({ min: 1, max: 1e6 }),
    count: fc.integer({ min: 6, max: 16 }),
    squeeze: fc.integer({ min: 1, max: 8 }),
    turn: fc.nat(179),
  })
  .map(({ seed, count, squeeze, turn }) => {
    const sites = [...randomPoints(count, seed)];
    const xy = [...sites, sites[0] + 0.004, sites[1] + 0.003];
    return {
      seed,
      mesh: createMesh(
        rotated(
          valuesAt(xy, (x, y) => [2 * x - 1, (2 * y - 1) / squeeze]),
          turn,
        ),
        triangulate(xy).triangles,
      ),
    };
  });
const onMeshes = (check, numRuns = 8) => fc.assert(fc.property(meshes, check), { numRuns });

function polynomial(degree, seed) {
  const factors = randomValues(78, seed);
  return multiIndices(degree)
    .map(([, p, q], n) => `${0.5 + factors[n]} * x^${p} * y^${q}`)
    .join(' + ');
}

function vertexData({ xy }, formula) {
  const [f, jet] = [resolveFunction(formula), new Float64Array(6)];
  const entries = (from, to) => valuesAt(xy, (x, y) => f.derivatives(x, y, jet) && [...jet.slice(from, to)]);
  return { values: entries(0, 1), gradients: entries(1, 3), hessians: entries(3, 6) };
}

/** Points at the same barycentric places in every triangle. */
function placesIn({ xy, triangles }, places) {
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    places.flatMap((place) =>
      [0, 1].map((axis) => place.reduce((sum, weight, k) => sum + weight * xy[2 * triangles[3 * t + k] + axis], 0)),
    ),
  ).flat();
}

const INSIDE = multiIndices(4).map((index) => index.map((i, k) => (i + 0.2 * (k + 1)) / 5.2));

function errorOf(spline, formula) {
  const queries = placesIn(spline.mesh, INSIDE);
  return largestDifference(spline.sample(queries), valuesAt(queries, resolveFunction(formula).value));
}

const SOURCES = {
  'a function': (mesh, formula, method) => interpolateFunction(mesh, formula, { method }),
  vertices: (mesh, formula, method) => interpolate(mesh, vertexData(mesh, formula), { method }),
  values: (mesh, formula, method) => interpolate(mesh, vertexData(mesh, formula).values, { method }),
};
/** Wavy enough that no mesh here resolves it. */
const WAVES = 'sin(40*x + 3) * cos(55*y) + x';

describe.each(METHODS)('%s', (method) => {
  const [smoothness, ...degrees] = THEORY[method];
  const { order, edgeSamples = [] } = ELEMENTS[method];

  describe.each(Object.entries(SOURCES).slice(0, degrees.length > 1 ? 3 : 1))('from %s', (source, build) => {
    const degree = { 'a function': degrees[0], vertices: degrees[1], values: Math.min(degrees[1], 2) }[source];

    test('takes its data at the vertices', () =>
      onMeshes(({ mesh }) => {
        const spline = build(mesh, WAVES, method);
        const data = Object.values(vertexData(mesh, WAVES));
        ['value', 'gradient', 'hessian'].slice(0, source === 'values' ? 1 : order + 1).forEach((quantity, k) => {
          const found = valuesAt(mesh.xy, (x, y) => spline[quantity](x, y));
          expect(largestDifference(found, data[k]) / 50 ** k).toBeLessThan([1e-11, 1e-9, 1e-5][k]);
        });
      }));

    test(`reproduces degree ${degree}, and no higher`, () =>
      onMeshes(({ mesh, seed }) => {
        const errorFor = (d) => errorOf(build(mesh, polynomial(d, seed), method), polynomial(d, seed));
        expect(errorFor(degree)).toBeLessThan(source === 'values' ? 1e-7 : 1e-11);
        expect(errorFor(degree + 1)).toBeGreaterThan(1e-6);
      }));

    test(`is C${smoothness} across every inner and outer edge, and no smoother`, () =>
      onMeshes(({ mesh }) => {
        const spline = build(mesh, WAVES, method);
        const [inner, outer] = [innerJumps(spline), outerJumps(spline)];
        for (let k = 0; k <= smoothness; k++) expect(Math.max(inner[k], outer[k])).toBeLessThan([1e-12, 1e-9, 1e-7][k]);
        if (smoothness < 2) expect(outer[smoothness + 1]).toBeGreaterThan(1e-4);
      }));
  });

  if (edgeSamples.length === 0) return;
  test("takes a function's normal derivatives on the edges", () =>
    onMeshes(({ mesh }) => {
      const spline = interpolateFunction(mesh, WAVES, { method });
      const ends = pairs(
        placesIn(mesh, [
          [1, 0, 0],
          [0, 1, 0],
        ]),
      );
      for (const [at, k] of edgeSamples) {
        const xy = placesIn(mesh, [[1 - at, at, 0]]);
        const exact = vertexData({ xy }, WAVES);
        pairs(xy).forEach(([x, y], t) => {
          const angle = Math.atan2(ends[2 * t + 1][0] - ends[2 * t][0], ends[2 * t][1] - ends[2 * t + 1][1]);
          const [c, s] = [Math.cos(angle), Math.sin(angle)];
          const weights = k === 1 ? [c, s] : [c * c, 2 * c * s, s * s];
          const [found, wanted] =
            k === 1 ? [spline.gradient(x, y), exact.gradients] : [spline.hessian(x, y), exact.hessians];
          const misfit = weights.reduce((sum, weight, n) => sum + weight * (found[n] - wanted[(k + 1) * t + n]), 0);
          expect(Math.abs(misfit) / 50 ** k).toBeLessThan(k === 1 ? 1e-9 : 1e-5);
        });
      }
    }));
});

test.each([1, 2, 4, 5, 6, 7, 8, 9, 10])(
  'lagrange of degree %i takes its domain points, reproduces it and is continuous',
  (degree) =>
    onMeshes(({ mesh, seed }) => {
      const build = (formula) => interpolateFunction(mesh, formula, { method: 'lagrange', degree });
      const nodes = placesIn(
        mesh,
        multiIndices(degree).map((index) => index.map((i) => i / degree)),
      );
      expect(largestDifference(build(WAVES).sample(nodes), valuesAt(nodes, resolveFunction(WAVES).value))).toBeLessThan(
        1e-9,
      );
      expect(outerJumps(build(WAVES))[0]).toBeLessThan(1e-11);
      expect(errorOf(build(polynomial(degree, seed)), polynomial(degree, seed))).toBeLessThan(1e-11);
      expect(errorOf(build(polynomial(degree + 1, seed)), polynomial(degree + 1, seed))).toBeGreaterThan(1e-9);
    }, 3),
);

test.each(['zhan', 'goodman-said'])("%s's gradients and Hessians are the limits of its differences", (method) => {
  const spline = interpolate([0, 0, 1, 0.1, 0.3, 0.9, 0.31, 0.88], [0, 1, 2, -1], { method });
  const h = 1e-8;
  for (const [x, y] of pairs(
    placesIn(
      spline.mesh,
      INSIDE.map(([u, v, w]) => [u + 0.003, v - 0.001, w - 0.002]),
    ),
  )) {
    const lower = (a, b) => [spline.value(a, b), ...spline.gradient(a, b)];
    const slopes = (dx, dy) => lower(x + dx, y + dy).map((ahead, n) => (ahead - lower(x - dx, y - dy)[n]) / (2 * h));
    const [[sx, sxx, sxy], [sy, , syy]] = [slopes(h, 0), slopes(0, h)];
    expect(largestDifference(spline.gradient(x, y), [sx, sy]) / (1 + Math.hypot(sx, sy))).toBeLessThan(1e-5);
    expect(largestDifference(spline.hessian(x, y), [sxx, sxy, syy]) / (1 + Math.hypot(sxx, sxy, syy))).toBeLessThan(
      1e-5,
    );
  }
});

test('goodman-said is finite at its vertices, and its gradient tends to theirs', () => {
  const spline = interpolateFunction([0, 0, 1, 0, 0, 1], 'franke', { method: 'goodman-said' });
  for (const r of [0, 1e-300, 1e-100, 1e-30, 1e-15, 1e-9]) {
    expect(largestDifference(spline.gradient(r, 2 * r), spline.gradient(0, 0))).toBeLessThan(1e-6);
    expect(Math.hypot(spline.value(r, 2 * r), ...spline.hessian(r, 2 * r))).toBeLessThan(100);
  }
});
