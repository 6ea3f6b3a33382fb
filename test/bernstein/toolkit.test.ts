import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  barycentric,
  bernsteinBasis,
  controlNet,
  deCasteljau,
  directionalDerivative,
  domainPoints,
  dualBasis,
  elevateDegree,
  multiply,
  reparametrize,
  smoothnessConditions,
  subdivide,
} from '../../src/bernstein/index.ts';
import { coefficientCount, coefficientIndex, multiIndices } from '../../src/bernstein/indexing.ts';
import { seededRandom } from '../support/random.ts';
import { thrownBy } from '../support/thrown-by.ts';

const TRIANGLE = [0.1, -0.2, 1.3, 0.1, 0.4, 0.9];
const ORDERS = ['012', '021', '102', '120', '201', '210'];

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const valueAt = (c, triangle, point) => deCasteljau(c, barycentric(triangle, point));
const close = (list, digits = 11) => Array.from(list, (entry) => expect.closeTo(entry, digits));

/** (1 + 2x - y)^degree, whose coefficient c_ijk is the product of the linear factor's values at the corners. */
function power(triangle, degree) {
  const [a, b, c] = [0, 2, 4].map((n) => 1 + 2 * triangle[n] - triangle[n + 1]);
  return multiIndices(degree).map(([i, j, k]) => a ** i * b ** j * c ** k);
}

function forRandomPolynomials(check) {
  fc.assert(
    fc.property(fc.nat(8), fc.nat(), (degree, seed) => {
      const random = seededRandom(seed);
      const point = () => barycentric(TRIANGLE, [random(), random()]);
      check({ c: Array.from({ length: coefficientCount(degree) }, random), degree, point, random });
    }),
  );
}

test('barycentric coordinates are exact at corners, and rebuild the point in any dimension', () => {
  expect([...barycentric(TRIANGLE, [1.3, 0.1])]).toEqual([0, 1, 0]);
  expect([...barycentric([5e5, 65e5, 5e5, 65e5 + 4, 5e5 + 4, 65e5], [5e5 + 1, 65e5 - 2])]).toEqual([1.25, -0.5, 0.25]);
  const random = seededRandom(1);
  for (let dimension = 1; dimension <= 6; dimension++) {
    const simplex = Array.from({ length: dimension * (dimension + 1) }, random);
    const point = Array.from({ length: dimension }, random);
    const weights = barycentric(simplex, point);
    const axis = (k) => simplex.filter((_, n) => n % dimension === k);
    expect(point.map((_, k) => dot(weights, axis(k)))).toEqual(close(point));
  }
});

test('the basis is in lexicographic order, and de Casteljau sums it', () => {
  expect([...bernsteinBasis(2, [0.5, 0.2, 0.3])]).toEqual(close([0.25, 0.2, 0.3, 0.04, 0.12, 0.09]));
  forRandomPolynomials(({ c, degree, point }) => {
    const p = point();
    expect(deCasteljau(c, p)).toBeCloseTo(dot(c, bernsteinBasis(degree, p)), 11);
  });
});

test('de Casteljau runs on an interval and a tetrahedron', () => {
  expect(deCasteljau([0, 0, 0, 1], [0.5, 0.5])).toBe(0.125);
  expect(deCasteljau([0, 0, 0, 0, 0, 0, 1, 0, 0, 0], [0.1, 0.2, 0.3, 0.4])).toBeCloseTo(2 * 0.2 * 0.4, 15);
});

test.each([0, 1, 2, 3, 5, 8, 10])('the dual basis of degree %i picks out each coefficient', (degree) => {
  const count = coefficientCount(degree);
  const xy = domainPoints(TRIANGLE, degree);
  const dual = dualBasis(degree);
  const bases = multiIndices(degree).map((_, n) =>
    bernsteinBasis(degree, barycentric(TRIANGLE, xy.subarray(2 * n, 2 * n + 2))),
  );
  for (let column = 0; column < count; column++) {
    const values = bases.map((basis) => basis[column]);
    const errors = values.map((_, row) => Math.abs(dot(values, dual.subarray(row * count)) - Number(row === column)));
    expect(Math.max(...errors)).toBeLessThan(1e-11);
  }
});

test.each([8, 10, 13])('the dual basis of degree %i is as symmetric as the triangle, to the last digit', (degree) => {
  const dual = dualBasis(degree);
  const turned = multiIndices(degree).map(([i, , k]) => coefficientIndex(k, i));
  const moved = turned.flatMap((row) => turned.map((column) => dual[row * turned.length + column]));
  expect(moved.every((entry, n) => Math.abs(entry - dual[n]) < 3e-16 * (1 + Math.abs(entry)))).toBe(true);
  // An edge's coefficients depend on its own values alone, so neighbouring triangles agree on them.
  expect(dual.subarray(-turned.length * (degree + 1)).filter(Boolean)).toHaveLength(2 + (degree - 1) * (degree + 1));
});

test("a caller's changes do not reach the cached dual basis", () => {
  dualBasis(1).fill(7);
  expect([...dualBasis(1)]).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
});

test('directional derivatives of every order', () => {
  const directions = [1, 0, 0, 1, 0.5, -2, 3, 1, 1, 0];
  const factors = [1, 4 * 2, 3 * -1, 2 * 3, 1 * 5];
  for (let order = 0, factor = 1; order <= 4; order++) {
    factor *= factors[order];
    const derivative = directionalDerivative(power(TRIANGLE, 4), TRIANGLE, directions.slice(0, 2 * order));
    expect([...derivative]).toEqual(
      close(
        power(TRIANGLE, 4 - order).map((c) => factor * c),
        9,
      ),
    );
  }
  expect([...directionalDerivative(power(TRIANGLE, 4), TRIANGLE, directions)]).toEqual([0]);
});

test('reparametrisation gives the coefficients on another triangle', () => {
  const other = [0, 0, -0.3, 0.8, 0.7, 0.2];
  const corners = [0, 2, 4].flatMap((n) => [...barycentric(TRIANGLE, other.slice(n, n + 2))]);
  expect([...reparametrize(power(TRIANGLE, 5), corners)]).toEqual(close(power(other, 5)));
});

test('subdivision, elevation and products keep values', () => {
  forRandomPolynomials(({ c, degree, point, random }) => {
    const xy = [0.5 + 0.1 * random(), 0.2 + 0.1 * random()];
    for (const [k, piece] of subdivide(c, barycentric(TRIANGLE, [0.6, 0.3])).entries()) {
      expect(valueAt(piece, TRIANGLE.toSpliced(2 * k, 2, 0.6, 0.3), xy)).toBeCloseTo(valueAt(c, TRIANGLE, xy), 11);
    }
    const p = point();
    const other = Array.from({ length: 6 }, random);
    expect(elevateDegree(c)).toHaveLength(coefficientCount(degree + 1));
    expect(deCasteljau(elevateDegree(c, 3), p)).toBeCloseTo(deCasteljau(c, p), 10);
    expect(deCasteljau(multiply(c, other), p)).toBeCloseTo(deCasteljau(c, p) * deCasteljau(other, p), 10);
  });
});

test('the control net of a plane lies in it, and its faces tile the triangle', () => {
  const triangle = [0, 0, 3, 0, 0, 3];
  const { points, triangles } = controlNet(elevateDegree(power(triangle, 1), 2), triangle);
  expect([...points]).toEqual(close(multiIndices(3).flatMap(([, x, y]) => [x, y, 1 + 2 * x - y])));
  const faces = Array.from({ length: triangles.length / 3 }, (_, n) => [...triangles.subarray(3 * n, 3 * n + 3)]);
  expect(new Set(faces.map((face) => face.toSorted().join())).size).toBe(9);
  for (const face of faces) {
    const [a, b, c] = face.map((n) => points.subarray(3 * n));
    expect((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).toBeCloseTo(1, 12);
  }
});

test.each([0, 1, 2, 3])('the C%i conditions join derivatives to that order and no further', (smoothness) => {
  const random = seededRandom(smoothness);
  const reordered = (triangle, order) => [...order].flatMap((k) => triangle.slice(2 * k, 2 * k + 2));
  for (const first of ORDERS.map((order) => reordered(TRIANGLE, order))) {
    for (const second of ORDERS.map((order) => reordered(TRIANGLE.toSpliced(0, 2, 1.5, 1.2), order))) {
      const [a, b] = [0, 1].map(() => Array.from({ length: 21 }, random));
      for (const { target, sources, weights } of smoothnessConditions(first, second, 5, smoothness)) {
        b[target] = sources.reduce((sum, source, n) => sum + weights[n] * a[source], 0);
      }
      for (let order = 0; order <= smoothness + 1; order++) {
        const across = Array(2 * order).fill(1);
        const onEdge = (c, triangle) => valueAt(directionalDerivative(c, triangle, across), triangle, [1.03, 0.34]);
        expect(Math.abs(onEdge(a, first) - onEdge(b, second)) < 1e-9).toBe(order <= smoothness);
      }
    }
  }
});

test('conditions come lowest order first, without zero weights', () => {
  const conditions = smoothnessConditions([0, 0, 1, 0, 0, 1], [0, 0, 0, 1, -1, 0], 2, 1);
  expect(conditions.map(({ order, sources }) => `${order}:${sources.length}`).join()).toBe('0:1,0:1,0:1,1:2,1:2');
});

test.each([
  [() => barycentric([0, 0, 1, 1, 2, 2], [0, 0]), 'collinear-points', '(2, 2)'],
  [() => barycentric([0, 0, 1, 1], [0, 0]), 'invalid-argument', 'a triangle 6'],
  [() => barycentric(TRIANGLE, 0.5), 'invalid-argument', 'point'],
  [() => deCasteljau([1, 2, 3, 4], [1, 0, 0]), 'invalid-argument', '3 for degree 1, 6 for degree 2'],
  [() => deCasteljau([1, 2, 3], [0.2, 0.3]), 'invalid-argument', 'sum to 1'],
  [() => deCasteljau([1, NaN, 3], [1, 0, 0]), 'not-finite', 'coefficients[1]'],
  [() => multiply([], [1]), 'invalid-argument', 'coefficients'],
  [() => bernsteinBasis(1e9, [1, 0, 0]), 'limit-exceeded', 'degree'],
  [() => dualBasis(2.5), 'invalid-argument', 'degree'],
  [() => elevateDegree([1], -1), 'invalid-argument', 'steps'],
  [() => directionalDerivative([1], TRIANGLE, [1]), 'invalid-argument', 'directions'],
  [() => smoothnessConditions(TRIANGLE, [0, 0, 1, 0, 0, 1], 3, 1), 'invalid-argument', 'share 0'],
])('refuses bad arguments, case %$', (call, code, text) => {
  expect(thrownBy(call)).toMatchObject({ code, message: expect.stringContaining(text) });
});
