import { expect, test } from 'vitest';
import { interpolateFunction } from '../../src/index.ts';
import { createRegionMap, parametrize, regionToMesh, regionToSvg } from '../../src/region/index.ts';
import { insertKnots } from '../../src/region/net.ts';
import { jigsaw, spiral } from '../support/outlines.ts';
import { seededRandom } from '../support/random.ts';
import { boundaryOf, netOf, ringArea } from '../support/region.ts';
import { thrownBy } from '../support/thrown-by.ts';

const random = seededRandom(7);
const wavy = (degree) => netOf([7, 5], degree, (u, v) => [3 * u + 0.2 * random(), v + u * u + 0.1 * random()]);

/** The recurrence of Cox and de Boor. */
function bSpline(knots, i, degree, t) {
  if (degree === 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const rise = (k) => (knots[k + degree] > knots[k] ? (t - knots[k]) / (knots[k + degree] - knots[k]) : 0);
  return rise(i) * bSpline(knots, i, degree - 1, t) + (1 - rise(i + 1)) * bSpline(knots, i + 1, degree - 1, t);
}

const KNOTS = {
  1: [
    [0, 0, 1 / 6, 2 / 6, 3 / 6, 4 / 6, 5 / 6, 1, 1],
    [0, 0, 0.25, 0.5, 0.75, 1, 1],
  ],
  2: [
    [0, 0, 0, 0.2, 0.4, 0.6, 0.8, 1, 1, 1],
    [0, 0, 0, 1 / 3, 2 / 3, 1, 1, 1],
  ],
};

test.each([1, 2])('points and Jacobians of degree %i follow from the knots in the paper', (degree) => {
  const net = wavy(degree);
  const map = createRegionMap(net);
  const [us, vs] = KNOTS[degree];
  const weight = (k, u, v) => bSpline(us, k % 7, degree, u) * bSpline(vs, Math.floor(k / 7), degree, v);
  const exact = (u, v, axis) =>
    net.control.reduce((sum, c, k) => sum + (k % 2 === axis ? c * weight(k >> 1, u, v) : 0), 0);
  for (let trial = 0; trial < 40; trial++) {
    const [u, v, h] = [random(), random(), 1e-6];
    const slope = (du, dv, axis) => (exact(u + du, v + dv, axis) - exact(u - du, v - dv, axis)) / (2 * h);
    expect(map.point(u, v)).toEqual([0, 1].map((axis) => expect.closeTo(exact(u, v, axis), 13)));
    expect(map.jacobian(u, v)).toBeCloseTo(slope(h, 0, 0) * slope(0, h, 1) - slope(h, 0, 1) * slope(0, h, 0), 7);
  }
  expect(JSON.parse(JSON.stringify(map)).knots).toEqual(KNOTS[degree]);
  expect(map.area).toBeCloseTo(ringArea(boundaryOf(map, 6000)), 6);
});

test.each([1, 2])('inserting knots leaves a map of degree %i as it was', (degree) => {
  const net = wavy(degree);
  const [coarse, fine] = [net, insertKnots(net, [2, 3])].map((each) =>
    createRegionMap(each).grid({ width: 23, height: 17 }),
  );
  expect([...fine.xy]).toEqual([...coarse.xy].map((value) => expect.closeTo(value, 12)));
});

test('outside the square or the region there is NaN', () => {
  const map = createRegionMap(wavy(2));
  expect([map.point(1.01, 0), map.point(NaN, 0), map.inverse(9, 9), map.inverse(NaN, 0)]).toEqual(
    Array(4).fill([NaN, NaN]),
  );
  expect(map.jacobian(0, -0.01)).toBeNaN();
});

test.each([
  ['a jigsaw piece', jigsaw(), 2, [1, 0.1]],
  ['a bilinear jigsaw piece', jigsaw(), 1, [1, 0.1]],
  ['a spiral', spiral(2), 2, [1.35, 0.01]],
  ['a surveyed plot', jigsaw().map((value, k) => 50 * value + (k % 2 ? 6.5e6 : 5e5)), 2, [5e5 + 50, 6.5e6]],
])('the inverse of %s returns the parameters, also on the boundary', (_, ring, degree, outside) => {
  const map = parametrize(ring, { size: [24, 24], degree });
  for (let k = 0; k < 1500; k++) {
    const at = [k % 5 === 0 ? k % 2 : random(), k % 7 === 0 ? k % 2 : random()];
    expect(map.inverse(...map.point(...at))).toEqual(at.map((t) => expect.closeTo(t, 7)));
  }
  expect(map.inverse(...outside)).toEqual([NaN, NaN]);
});

test('a map comes back from its JSON, and its certificate is worked out afresh', () => {
  const map = createRegionMap(wavy(2));
  const stored = JSON.parse(JSON.stringify(map));
  expect(stored).toMatchObject({
    format: 'trispline-region',
    version: 1,
    injective: true,
    minJacobian: map.minJacobian,
  });
  expect(createRegionMap(stored).control).toEqual(map.control);
  stored.control[34] += 5;
  expect(createRegionMap(stored).injective).toBe(false);
});

test.each([
  [{ size: [3, 3], degree: 2, control: [0, 0] }, 'invalid-argument', '3 x 3 points'],
  [{ size: [2, 2], degree: 1, control: [0, 0, 1, 0, 0, 1, 1, null] }, 'not-finite', 'Point 3'],
  [{ size: [2, 2], degree: 3, control: [] }, 'invalid-argument', 'degree'],
  [null, 'invalid-argument', 'degree'],
])('the net %j is refused', (net, code, words) => {
  expect(thrownBy(() => createRegionMap(net))).toMatchObject({ code, message: expect.stringContaining(words) });
});

test('the SVG has an isoline at each inner knot, north up, and rings each fold', () => {
  const net = netOf([4, 5], 2, (u, v) => [5e5 + 2 * u, v]);
  const svg = regionToSvg(createRegionMap(net));
  const lines = svg.match(/id="isolines".* d="M(.*)"/)[1].split('M');
  expect(lines.map((line) => line.split('Q')[0])).toEqual(['478.00 478.00', '28.00 328.00', '28.00 178.00']);
  expect(svg).toContain('proved one-to-one');
  net.control[10] += 3;
  const folded = createRegionMap(net);
  expect(regionToSvg(folded).match(/r="7"/g)).toHaveLength(folded.folds.length);
  expect(regionToSvg(folded)).toContain('no proof');
});

test.each([1, 2])('the mesh of a map of degree %i covers its area, and carries a surface', (degree) => {
  const map = parametrize(jigsaw(), { size: [18, 18], degree });
  const mesh = regionToMesh(map);
  const corners = [...mesh.triangles].flatMap((point) => [mesh.xy[2 * point], mesh.xy[2 * point + 1]]);
  let area = 0;
  for (let k = 0; k < corners.length; k += 6) area += ringArea(corners.slice(k, k + 6));
  expect(area / map.area).toBeCloseTo(1, degree === 1 ? 12 : 2);
  const surface = interpolateFunction(mesh, 'x*y');
  expect([surface.value(0.1, 1.3), surface.value(0.9, 0)]).toEqual([expect.closeTo(0.13, 12), NaN]);
});

test('a mesh has the points asked for, unless it would fold', () => {
  const map = parametrize(spiral(2), { size: [40, 4] });
  expect(regionToMesh(map, { width: 200, height: 3 }).xy).toEqual(map.grid({ width: 200, height: 3 }).xy);
  expect(thrownBy(() => regionToMesh(map, { width: 4, height: 3 })).message).toContain('Ask for more');
  expect(thrownBy(() => regionToMesh(createRegionMap(netOf([3, 3], 2, (u, v) => [v, u])))).code).toBe('invalid-mesh');
});
