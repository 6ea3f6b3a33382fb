import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATA_METHODS, METHODS } from '../../src/elements/methods.ts';
import { contours, createMesh, interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { lookOf } from '../../src/view/scene/look.ts';
import { samplerOf } from '../../src/view/scene/surface-sampler.ts';
import { DEFAULTS } from '../../src/view/settings.ts';
import { expectValidContours } from '../support/contours.ts';
import { awkwardMesh, signedArea } from '../support/meshes.ts';
import { haltonPoints, moved, pairs, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';

const centred = (cells) => rectangleMesh(cells, cells, [-1, -1, 1, 1]);

function linesOf(spline, options) {
  const result = contours(spline, options);
  expectValidContours(spline, result);
  return result.lines;
}

function lengthOf({ xy }) {
  return pairs(xy).reduce((sum, [x, y], i) => (i ? sum + Math.hypot(x - xy[2 * i - 2], y - xy[2 * i - 1]) : 0), 0);
}

/** How many times the closed lines wind round a point. */
function winding(lines, x, y) {
  let turns = 0;
  for (const { xy } of lines) {
    for (let i = 2; i < xy.length; i += 2) {
      const [ax, ay, bx, by] = [xy[i - 2] - x, xy[i - 1] - y, xy[i] - x, xy[i + 1] - y];
      if (ay > 0 !== by > 0 && ax * by - ay * bx > 0 === by > 0) turns += by > 0 ? 1 : -1;
    }
  }
  return turns;
}

test.each(METHODS)('the lines of %s keep to a coarse and a fine tolerance', (method) => {
  const spline = interpolateFunction(haltonPoints(25), 'franke', { method });
  expect(linesOf(spline, { interval: 0.1, tolerance: 0.01 }).length).toBeGreaterThan(8);
  expect(linesOf(spline, { levels: [0.45], tolerance: 1e-6 }).length).toBeGreaterThan(0);
});

test.each(DATA_METHODS)('the lines of %s keep to the tolerance in needles', (method) => {
  for (const gap of [1e-2, 1e-4, 1e-7]) {
    const sites = randomPoints(8);
    const xy = [...sites, ...moved(sites, gap, gap / 3)];
    const spline = interpolate(xy, randomValues(16), { method });
    expect(linesOf(spline, { levels: [0.25, 0.5, 0.75], tolerance: 1e-3 }).length).toBeGreaterThan(2);
  }
});

test('a hill has counter-clockwise circles, and a pit clockwise ones', () => {
  for (const sign of [-1, 1]) {
    const spline = interpolateFunction(centred(4), `${sign} * (x^2 + y^2)`);
    const lines = linesOf(spline, { levels: [0.25 * sign], tolerance: 1e-6 });
    expect(lines.map(({ closed }) => closed)).toEqual([true]);
    expect(signedArea(lines[0].xy)).toBeCloseTo((-sign * Math.PI) / 4, 5);
    for (const [x, y] of pairs(lines[0].xy)) expect(Math.hypot(x, y)).toBeCloseTo(0.5, 13);
  }
});

test('a loop far smaller than its triangle, and lower than the tolerance, is found', () => {
  const spline = interpolateFunction([0, 0, 1, 0, 0, 1], '2e-5 - (x - 0.21)^2 - (y - 0.33)^2', { method: 'argyris' });
  const lines = linesOf(spline, { levels: [0], tolerance: 1e-3 });
  expect(lines).toHaveLength(1);
  expect(winding(lines, 0.21, 0.33)).toBe(1);
});

test.each([1, 2, 3])('on %i cells a side, branches pass a saddle on the right sides', (cells) => {
  const spline = interpolateFunction(centred(cells), 'x*y');
  for (const level of [-1e-4, 0, 1e-4]) {
    const lines = linesOf(spline, { levels: [level], tolerance: 1e-3 });
    expect(lines).toHaveLength(2);
    for (const line of lines) expect(lengthOf(line)).toBeCloseTo(2, 1);
    if (level === 0) continue;
    for (const { xy } of lines) expect(new Set(pairs(xy).map(([x]) => x > 0)).size).toBe(1);
  }
});

test.each(DATA_METHODS)('with %s, a level that runs along edges and through vertices is one line', (method) => {
  const mesh = rectangleMesh(10);
  const heights = valuesAt(mesh.xy, (x) => x);
  const lines = linesOf(interpolate(mesh, heights, { method }), { interval: 0.1 });
  expect(lines.map(({ level }) => level)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]);
  for (const line of lines) expect(lengthOf(line)).toBeCloseTo(1, 9);
});

test('a plateau on the level has a shore, and no lines within', () => {
  const mesh = centred(8);
  const values = valuesAt(mesh.xy, (x, y) => 100.1 + Math.max(0, Math.abs(x) - 0.5, Math.abs(y) - 0.5));
  for (const method of ['linear', 'clough-tocher', 'wang']) {
    const data = {
      values,
      gradients: new Float64Array(2 * values.length),
      hessians: new Float64Array(3 * values.length),
    };
    const lines = linesOf(interpolate(mesh, data, { method }), { levels: [100.1] });
    for (const { xy } of lines) expect(pairs(xy).filter(([x, y]) => Math.max(x * x, y * y) < 0.2499)).toEqual([]);
    expect(winding(lines, 0.1, 0.2)).toBe(-1);
  }
});

test('a constant surface, and a level that only touches a peak or a pit, have no lines', () => {
  expect(contours(interpolateFunction(centred(3), '0.3')).lines).toEqual([]);
  for (const formula of ['0', 'x^2 + y^2', '-x^2 - y^2']) {
    expect(contours(interpolateFunction(centred(2), formula), { levels: [0] }).lines).toEqual([]);
  }
});

test('lines stop at holes and gaps', () => {
  const { xy, triangles } = awkwardMesh();
  const lines = linesOf(interpolateFunction(createMesh(xy, triangles), 'y'), { levels: [1.5, 2.5] });
  expect(lines.map((line) => `${line.level} ${lengthOf(line).toFixed(6)}`).sort()).toEqual([
    ...Array(3).fill('1.5 1.000000'),
    '2.5 2.000000',
    '2.5 5.000000',
  ]);
});

test('on rough whole-number data, the loops enclose just what is above their level', () => {
  const mesh = rectangleMesh(7);
  const probes = randomPoints(300);
  const check = (method, seed) => {
    const isRim = valuesAt(mesh.xy, (x, y) => Number(x * y * (1 - x) * (1 - y) === 0));
    const values = randomValues(64, seed).map((r, p) => (isRim[p] ? -1 : Math.floor(3 * r)));
    const gradients = randomValues(128, seed + 1).map((r, i) => (isRim[i >> 1] ? 0 : 10 * Math.round(4 * r - 2)));
    const spline = interpolate(mesh, { values, gradients, hessians: new Float64Array(192) }, { method });
    for (const level of [0, 1, 2]) {
      const lines = linesOf(spline, { levels: [level], tolerance: 0.02 });
      const heights = spline.sample(probes).map((value) => value - level);
      const isWrong = ([x, y], p) => Math.abs(heights[p]) > 0.02 && winding(lines, x, y) !== Number(heights[p] > 0);
      expect(pairs(probes).filter(isWrong)).toEqual([]);
    }
  };
  fc.assert(fc.property(fc.constantFrom(...DATA_METHODS), fc.nat(), check), { numRuns: 24 });
});

test('moved or scaled data give the same lines', () => {
  const [xy, values] = [randomPoints(60), randomValues(60)];
  const summary = (points) => linesOf(interpolate(points, values), { interval: 0.25 }).map((l) => [l.level, l.closed]);
  for (const points of [moved(xy, 500000, 6500000, 1000), moved(xy, 0, 0, 1e-9)]) {
    expect(summary(points)).toEqual(summary(xy));
  }
});

test('the defaults are round numbers', () => {
  expect(contours(interpolateFunction(centred(2), '400 * x'))).toMatchObject({ interval: 50, tolerance: 0.4 });
});

function expectDefaultLevels(spline) {
  const count = new Set(contours(spline).lines.map(({ level }) => level)).size;
  expect(count).toBeGreaterThanOrEqual(8);
  expect(count).toBeLessThanOrEqual(20);
}

test.each(DATA_METHODS)('%s has 8 to 20 default levels, however far it goes beyond its data', (method) => {
  const gradients = [1, 1, -1, 1, -1, -1, 1, -1];
  for (const step of method === 'linear' ? [1] : [1, 0.1, 0.01, 0.001, 0]) {
    const data = { values: [0, 0, step, 0], gradients, hessians: new Float64Array(12) };
    expectDefaultLevels(interpolate([0, 0, 1, 0, 1, 1, 0, 1], data, { method }));
  }
  const property = fc.property(fc.nat(), fc.constantFrom(0.1, 1e-3, 1e-5), (seed, gap) => {
    const sites = randomPoints(7, seed + 1);
    const xy = [...sites, sites[0] + gap, sites[1]];
    expectDefaultLevels(interpolate(xy, randomValues(8, seed + 1), { method, derivatives: 'minimum-energy' }));
  });
  fc.assert(property, { numRuns: 10 });
});

test('a surface that just passes the twentieth level gets the next interval', () => {
  const dome = (height) => interpolateFunction(centred(3), `${height} * (1 - (x^2 + y^2) / 2)`);
  expect([99.9, 100.1].map((height) => contours(dome(height)).interval)).toEqual([5, 10]);
});

test('a wave that only touches its highest level keeps the finer interval', () => {
  const wave = interpolateFunction(centred(40), 'sin(5 * x) * cos(4 * y)', { method: 'argyris' });
  expect(contours(wave).interval).toBe(0.1);
});

test('the view draws the same levels by default', () => {
  const data = { values: [0, 0, 0.01, 0], gradients: [1, 1, -1, 1, -1, -1, 1, -1] };
  const planes = [1, 1.3, 2.9, 6].map((slope) => interpolateFunction(centred(2), `${slope} * x`));
  for (const spline of [interpolate([0, 0, 1, 0, 1, 1, 0, 1], data), ...planes]) {
    const settings = { ...DEFAULTS, contours: true };
    expect(lookOf(settings, [samplerOf(spline)], spline.mesh.bounds).interval).toBe(contours(spline).interval);
  }
});

test.each([
  [{ interval: 0 }, 'invalid-argument'],
  [{ interval: 1, levels: [1] }, 'invalid-argument'],
  [{ levels: 5 }, 'invalid-argument'],
  [{ levels: [0, NaN] }, 'invalid-argument'],
  [{ step: 1 }, 'invalid-argument'],
  [{ interval: 1e-300 }, 'limit-exceeded'],
  [{ tolerance: 1e-15 }, 'limit-exceeded'],
])('%j is refused', (options, code) => {
  expect(thrownBy(() => contours(interpolateFunction(centred(2), 'x'), options)).code).toBe(code);
});
