// Faults sit where options meet, so this mixes them all at random.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ESTIMATOR_NAMES } from '../../src/derivatives/estimators.ts';
import { DATA_METHODS, ELEMENTS } from '../../src/elements/methods.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import {
  franke,
  gridPoints,
  largestDifference,
  pairs,
  randomPoints,
  randomValues,
  rangeOf,
  valuesAt,
} from '../support/points.ts';
import { seededRandom } from '../support/random.ts';
import { fitShaped } from '../support/shaped.ts';
import { largestJumps } from '../support/smoothness.ts';

const sometimes = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const CHOICES = fc.record({
  seed: fc.noBias(fc.nat(1e6)),
  count: fc.oneof(fc.integer({ min: 3, max: 12 }), fc.integer({ min: 3, max: 200 })),
  layout: fc.constantFrom('random', 'lattice', 'tracks'),
  isNoise: fc.boolean(),
  method: fc.constantFrom(...DATA_METHODS),
  derivatives: fc.constantFrom(...ESTIMATOR_NAMES),
  boundary: sometimes(fc.constantFrom(0.3, 0.5, 0.9)),
  hasHole: fc.boolean(),
  crest: sometimes(fc.constantFrom('straight', 'bent', 'closed')),
  hasFreeLine: fc.boolean(),
  maxEdge: sometimes(fc.constantFrom(0.4, 0.8)),
  rescale: fc.boolean(),
  isBounded: fc.boolean(),
  missing: sometimes(fc.constantFrom('drop', 'mask')),
  outside: fc.constantFrom('nan', 'nearest'),
});

/** Points, values and options for the choices, and the numbers of the points along the crest. */
function caseOf({
  seed,
  count,
  layout,
  isNoise,
  crest,
  method,
  derivatives,
  maxEdge,
  rescale,
  missing,
  outside,
  ...more
}) {
  const random = seededRandom(seed);
  const side = Math.ceil(Math.sqrt(count));
  const ground = {
    random: randomPoints(count, seed + 1),
    lattice: gridPoints(side, side).subarray(0, 2 * count),
    tracks: randomPoints(count, seed + 1).map((r, i) => (i % 2 ? ((i >> 1) % 3) * 0.45 + 0.02 * r : r)),
  }[layout];
  const ring = (x, y, radius, corners) =>
    Array.from({ length: corners }, (_, k) => {
      const [angle, reach] = [(2 * Math.PI * (k + 0.5 * random())) / corners, radius * (0.8 + 0.4 * random())];
      return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    }).flat();
  const canCrease = ELEMENTS[method].order < 2;
  const [level, tilt] = [0.3 + 0.4 * random(), 0.4 * random() - 0.2];
  const crestXy =
    {
      straight: [0.05, 0.2, 0.55, 0.7, 0.95].flatMap((x) => [x, level + tilt * x]),
      bent: [0.1, 0.35, 0.6, 0.9].flatMap((x) => [x, level + 0.3 * random()]),
      closed: ring(0.5, 0.5, 0.3, 5),
    }[canCrease && crest] ?? [];
  const indices = pairs(crestXy).map((_, k) => count + k);
  if (indices.length > 0 && crest === 'closed') indices.push(count);

  const place = (xy) => valuesAt(xy, (x, y) => [rescale ? 1000 * x : x, y]);
  const unit = [...ground, ...crestXy];
  const full = isNoise ? randomValues(unit.length / 2, seed + 2) : valuesAt(unit, franke);
  const options = {
    ...{ method, derivatives, maxEdge, rescale, missing, outside },
    boundary: more.boundary && place(ring(0.5, 0.5, more.boundary, 7)),
    holes: more.hasHole ? place(ring(random(), random(), 0.12, 4)) : undefined,
    breaklines: [
      ...(indices.length > 0 ? [{ indices }] : []),
      ...(canCrease && more.hasFreeLine ? [place([random(), -0.1, random(), 0.5, random(), 0.9])] : []),
    ],
    range: more.isBounded && ['linear', 'clough-tocher', 'powell-sabin'].includes(method) ? rangeOf(full) : undefined,
  };
  const values = full.map((value, p) => (missing && p > 2 && random() < 0.08 ? Number.NaN : value));
  return { xy: place(unit), values, full, options, indices };
}

/** Points all over every triangle, however thin. */
function pointsInside({ xy, triangles }) {
  const places = [
    [0.34, 0.33],
    [0.45, 0.45],
    [0.7, 0.15],
    [0.48, 0.5],
    [0.7, 0.28],
    [0.28, 0.7],
  ];
  return [...triangles.keys()].flatMap((h) => {
    const corner = (k, axis) => xy[2 * triangles[h - (h % 3) + ((h + k) % 3)] + axis];
    return places.flatMap(([u, v]) =>
      [0, 1].map((axis) => u * corner(0, axis) + v * corner(1, axis) + (1 - u - v) * corner(2, axis)),
    );
  });
}

/** The only good reasons to refuse these inputs. */
const NOTHING_LEFT = /on one line|collinear|Every triangle|encloses no area|misses the points/;

function fitOrSkip({ xy, values, options }) {
  try {
    return fitShaped(xy, values, options);
  } catch (error) {
    expect(error.message).toMatch(NOTHING_LEFT);
    return fc.pre(false);
  }
}

function checkSurface(spline, { xy, values, options, indices }) {
  const isInside = ([x, y]) => spline.mesh.locate(x, y).kind !== 'outside';
  const [low, high] = rangeOf(values);
  const sites = pairs(xy);
  const taken = [...values.keys()].filter((p) => !Number.isNaN(values[p]) && isInside(sites[p]));
  expect(
    largestDifference(
      spline.sample(taken.flatMap((p) => sites[p])),
      taken.map((p) => values[p]),
    ),
  ).toBeLessThan(1e-8);

  const inside = spline.sample(pointsInside(spline.mesh));
  expect(inside.every(Number.isFinite)).toBe(true);
  const [least, most] = rangeOf(inside);
  expect(largestJumps(spline).value).toBeLessThan(1e-7 * Math.max(1, most - least));
  if (options.range) expect([least >= options.range[0], most <= options.range[1]]).toEqual([true, true]);
  if (!spline.notices.some(({ code }) => code === 'overshoot')) {
    expect(Math.max(low - least, most - high)).toBeLessThanOrEqual(0.5 * (high - low) + 1e-12);
  }
  if (options.outside === 'nearest') expect(spline.value(-5, 7)).not.toBeNaN();

  for (const [a, b] of indices.slice(1).map((end, k) => [indices[k], end])) {
    if (Number.isNaN(values[a] + values[b])) continue;
    const along = [0.1, 0.3, 0.5, 0.7, 0.9].map((t) =>
      [0, 1].map((axis) => sites[a][axis] + t * (sites[b][axis] - sites[a][axis])),
    );
    const [lowest, highest] = rangeOf(spline.sample(along.filter(isInside).flat()));
    expect(lowest).toBeGreaterThan(Math.min(values[a], values[b]) - 1e-8);
    expect(highest).toBeLessThan(Math.max(values[a], values[b]) + 1e-8);
  }
}

test('under any mix of options, a surface keeps its data and its lines, and survives saving and new values', async () => {
  const property = fc.asyncProperty(CHOICES, async (choices) => {
    const given = caseOf(choices);
    const { xy, full, options } = given;
    const spline = fitOrSkip(given);
    checkSurface(spline, given);

    const queries = valuesAt(randomPoints(100), (x, y) => [
      (options.rescale ? 1000 : 1) * (1.2 * x - 0.1),
      1.2 * y - 0.1,
    ]);
    const opened = await readSpline(writeSpline(spline));
    expect(opened.sample(queries)).toEqual(spline.sample(queries));
    expect(opened.notices).toEqual(spline.notices);
    const others = full.toReversed();
    const fresh = fitShaped(xy, others, options);
    for (const refitted of [spline.withValues(others), opened.withValues(others)]) {
      expect(refitted.sample(queries)).toEqual(fresh.sample(queries));
      expect(refitted.notices).toEqual(fresh.notices);
    }
  });
  await fc.assert(property, { numRuns: 150, endOnFailure: true });
});
