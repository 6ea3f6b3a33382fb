import { describe, expect, test } from 'vitest';
import { DATA_METHODS, METHODS } from '../../src/elements/methods.ts';
import { createMesh, interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import {
  coefficientPoints,
  fromCoefficients,
  integral,
  jumps,
  nodalBasis,
  splitMesh,
  toCoefficients,
} from '../../src/spaces/index.ts';
import { Spline } from '../../src/spline/spline.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { haltonPoints, largestDifference, moved, pairs, randomPoints, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const square = triangulate([0, 0, 1, 0, 1, 1, 0, 1, ...moved(haltonPoints(8), 0.1, 0.1, 0.8)]);
const queries = randomPoints(200, 5);

describe('shared coefficients', () => {
  test('are those of the points, then of the edges in order, then of the interiors', () => {
    const mesh = createMesh([9, 9, 3, 3, 0, 0, 3, 0, 0, 3], [2, 3, 1, 2, 1, 4]);
    const listed = pairs(coefficientPoints(mesh, 3)).map((point) => point.join(''));
    expect(listed.join(' ')).toBe('33 00 30 03 22 11 32 31 23 13 10 20 01 02 21 12');
  });

  test('of a plane are its heights at their points, with holes and pinches too', () => {
    const { xy, triangles } = awkwardMesh();
    const spline = interpolateFunction(createMesh(xy, triangles), '2*x - y', { method: 'wang' });
    const { mesh, degree, coefficients } = toCoefficients(spline);
    const heights = valuesAt(coefficientPoints(mesh, degree), (x, y) => 2 * x - y);
    expect(largestDifference(coefficients, heights)).toBeLessThan(1e-12);
  });

  test.each(METHODS.filter((method) => method !== 'goodman-said'))('restore a spline of %s', (method) => {
    const spline = interpolateFunction(square, 'franke', { method });
    const form = toCoefficients(spline);
    const restored = fromCoefficients(form);
    expect(largestDifference(restored.sample(queries), spline.sample(queries))).toBeLessThan(1e-13);
    expect(toCoefficients(restored).coefficients).toEqual(form.coefficients);
  });

  test('are refused for a rational spline, and if they do not fit', () => {
    const rational = interpolateFunction(square, 'franke', { method: 'goodman-said' });
    expect(thrownBy(() => toCoefficients(rational)).code).toBe('unsupported');
    const from = (coefficients) =>
      thrownBy(() => fromCoefficients({ mesh: rectangleMesh(1), degree: 1, coefficients }));
    expect(from([1, 2, 3]).message).toContain('needs 4');
    expect(from([1, 2, NaN, 4]).code).toBe('not-finite');
  });
});

describe('jumps', () => {
  test('of a tent are twice its slope, along its ridge', () => {
    const { value, gradient, hessian } = jumps(interpolate(rectangleMesh(1), [1, 0, 0, 1], { method: 'linear' }));
    expect([value.max, hessian.max]).toEqual([0, 0]);
    expect(gradient.max).toBeCloseTo(2 * Math.SQRT2, 14);
    expect(gradient.at[0]).toBe(gradient.at[1]);
  });

  test.each(METHODS)('show the smoothness of %s', (method) => {
    const smoothness = { linear: 0, lagrange: 0, wang: 2 }[method] ?? 1;
    const { value, gradient, hessian } = jumps(interpolateFunction(square, 'franke', { method }));
    const sizes = [value.max, gradient.max, hessian.max];
    for (const size of sizes.slice(0, smoothness + 1)) expect(size).toBeLessThan(1e-8);
    if (smoothness < 2) expect(sizes[smoothness + 1]).toBeGreaterThan(0.1);
  });

  test('within a split triangle are those between its pieces as triangles of their own', () => {
    const spline = interpolateFunction([0, 0, 1, 0.2, 0.3, 1], 'franke', { method: 'powell-sabin' });
    const { max } = jumps(spline).hessian;
    expect(max).toBeGreaterThan(1);
    expect(max).toBeCloseTo(jumps(fromCoefficients(toCoefficients(spline))).hessian.max, 10);
  });
});

describe.each([0.01, 1e-4])('beside needles %f wide', (gap) => {
  const sites = randomPoints(4);
  const xy = [0, 0, 1, 0, 1, 1, 0, 1, ...sites, ...moved(sites, gap, gap / 3)];
  const through = (f, method) => interpolate(xy, valuesAt(xy, f), { method });
  const wave = (x, y) => Math.sin(3 * x) + y * y;

  test.each(DATA_METHODS)('%s has no jumps in a plane, and none in the value of a wave', (method) => {
    const { value, gradient } = jumps(through((x, y) => x + 2 * y, method));
    expect(value.max).toBeLessThan(1e-12);
    expect(gradient.max).toBeLessThan(1e-13 / gap ** 2);
    expect(jumps(through(wave, method)).value.max).toBeLessThan(1e-12);
  });

  test.each(DATA_METHODS.filter((method) => method !== 'goodman-said'))('%s is its shared coefficients', (method) => {
    const spline = through(wave, method);
    const queries = randomPoints(500, 9);
    const copy = fromCoefficients(toCoefficients(spline));
    expect(largestDifference(copy.sample(queries), spline.sample(queries))).toBeLessThan(1e-9);
  });
});

describe('the integral', () => {
  test.each(METHODS)('of %s is exact where the method is, and agrees with quadrature elsewhere', (method) => {
    const [formula, exact] = method === 'linear' ? ['3*x - y', 1] : ['3*x^2 - x*y', 0.75];
    expect(integral(interpolateFunction(square, formula, { method }))).toBeCloseTo(exact, 13);
    const spline = interpolateFunction(square, 'franke', { method });
    const { values } = spline.grid({ width: 400, height: 400, bounds: [1 / 800, 1 / 800, 799 / 800, 799 / 800] });
    expect(Math.abs(integral(spline) - values.reduce((a, b) => a + b) / values.length)).toBeLessThan(3e-6);
  });

  test.each([0, 1, 2])('of an uneven blend in a needle agrees with quadrature, with the apex at corner %i', (turn) => {
    const mesh = createMesh(
      [0, 0, 1, 0, 0, 0.01],
      [0, 1, 2].map((k) => (k + turn) % 3),
    );
    const { patches, ...rest } = interpolateFunction(mesh, '0', { method: 'goodman-said' }).fit;
    const blend = [0.01, -1, 0.5]
      .map((_, k, d) => d[(k + turn) % 3])
      .concat([0.001, 0.5, 0.5].map((_, k, a) => a[(k + turn) % 3]));
    const spline = new Spline({ ...rest, patches: { ...patches, write: (_, out) => out.set(blend, 10) } });
    const { values } = spline.grid({ width: 601, height: 601 });
    const sum = values.reduce((total, value) => total + (value || 0));
    expect(integral(spline) / ((sum * 0.01) / 600 ** 2)).toBeCloseTo(1, 3);
  });

  test('leaves out holes', () => {
    const { xy, triangles } = awkwardMesh();
    expect(integral(interpolateFunction(createMesh(xy, triangles), '1'))).toBeCloseTo(triangles.length / 6, 13);
  });
});

describe('nodal basis functions', () => {
  const mesh = createMesh([0, 0, 2, 0.3, 0.4, 1.5, 2.2, 2], [0, 1, 2, 1, 3, 2]);
  const corners = pairs(mesh.xy);
  const edges = pairs([0, 1, 2, 0, 1, 2, 3, 1, 2, 3]);
  const DATA = ['value', 'dx', 'dy', 'dxx', 'dxy', 'dyy'];

  function measure(spline, { point, edge, datum }) {
    const jet = (at) => [spline.value(...at), ...spline.gradient(...at), ...spline.hessian(...at)];
    if (!edge) return jet(corners[point])[DATA.indexOf(datum)];
    const [[ax, ay], [bx, by]] = edge.map((p) => corners[p]);
    const share = datum === 'dn' ? 1 / 2 : 1 / 3;
    const [, dx, dy, dxx, dxy, dyy] = jet([ax + share * (bx - ax), ay + share * (by - ay)]);
    const [nx, ny] = [ay - by, bx - ax].map((c) => c / Math.hypot(bx - ax, by - ay));
    return datum === 'dn' ? dx * nx + dy * ny : dxx * nx * nx + 2 * dxy * nx * ny + dyy * ny * ny;
  }

  test.each([
    ['linear', 1, 0],
    ['clough-tocher', 3, 1],
    ['powell-sabin', 3, 0],
    ['powell-sabin-12', 3, 1],
    ['zhan', 3, 1],
    ['goodman-said', 3, 1],
    ['argyris', 6, 1],
    ['wang', 6, 3],
  ])('of %s are dual to its data', (method, atPoints, atEdges) => {
    const freedoms = [
      ...corners.flatMap((_, point) => DATA.slice(0, atPoints).map((datum) => ({ point, datum }))),
      ...edges.flatMap((edge) =>
        [
          { edge, datum: 'dn' },
          { edge, datum: 'dnn' },
          { edge: edge.toReversed(), datum: 'dnn' },
        ].slice(0, atEdges),
      ),
    ];
    for (const freedom of freedoms) {
      const spline = nodalBasis(mesh, freedom, { method });
      const measured = freedoms.map((other) => measure(spline, other) - Number(other === freedom));
      expect(Math.max(...measured.map(Math.abs))).toBeLessThan(1e-10);
      expect(jumps(spline)[method === 'linear' ? 'value' : 'gradient'].max).toBeLessThan(1e-11);
    }
  });

  test('of lagrange are 1 at one node and 0 at the others', () => {
    const nodes = coefficientPoints(mesh, 4);
    for (const [n, at] of pairs(nodes).entries()) {
      const values = nodalBasis(mesh, n < 4 ? { point: n } : { at }, { method: 'lagrange', degree: 4 }).sample(nodes);
      expect(Math.max(...values.map((value, m) => Math.abs(value - Number(m === n))))).toBeLessThan(1e-13);
    }
  });

  test.each([
    [{ point: 0, datum: 'dxx' }, 'clough-tocher', 'takes value, dx, dy at a point'],
    [{ edge: [0, 1] }, 'powell-sabin', 'no data at an edge'],
    [{ edge: [0, 3] }, 'argyris', 'No edge joins'],
    [{ at: [0.1, 0.1] }, 'lagrange', 'no node'],
    [{ at: [0, 0] }, 'wang', 'points and edges'],
    [{ vertex: 0 }, 'wang', 'point'],
    [3, 'wang', 'point'],
  ])('%j of %s is refused', (freedom, method, words) => {
    expect(thrownBy(() => nodalBasis(mesh, freedom, { method })).message).toContain(words);
  });
});

test('anything but a spline or a mesh is refused', () => {
  for (const action of [jumps, integral, toCoefficients, fromCoefficients, splitMesh]) {
    expect(thrownBy(() => action(undefined)).code).toBe('invalid-argument');
  }
});
