import { describe, expect, test } from 'vitest';
import { builtModule } from '../support/built.ts';
import {
  franke,
  gridPoints,
  largestDifference,
  moved,
  randomPoints,
  rangeOf,
  shuffled,
  valuesAt,
} from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';
import { errorsOf, noisyValues, shapesOf } from './support.ts';

const { approximate, crossValidate, interpolate } = builtModule('index');
const { jumps } = builtModule('spaces/index');

const xy = randomPoints(300);
const values = noisyValues(xy, franke, 0.05);
const queries = gridPoints(9, 9, [0.1, 0.1, 0.9, 0.9]);

describe('on noisy data', () => {
  const spline = approximate(xy, values);

  test('it finds the noise, and is about as near to the truth as mgcv', () => {
    expect(Math.abs(spline.smoothing.noise / 0.05 - 1)).toBeLessThan(0.15);
    // mgcv's error is 0.020 from 500 such points, and goes as their number to the power -0.48. This is 1.15 times that.
    expect(errorsOf(spline, franke).rms).toBeLessThan(0.0294);
    expect([spline.notices, interpolate(xy, values).smoothing]).toEqual([[], undefined]);
  });

  test('the surface is C1, on triangles with no thin angle', () => {
    const { value, gradient } = jumps(spline);
    expect(Math.max(value.max, gradient.max)).toBeLessThan(1e-10);
    expect(Math.min(...shapesOf(spline.mesh).map(({ angle }) => angle))).toBeGreaterThan(20);
  });

  test('the order of the rows does not matter, and their place and units hardly do', () => {
    const order = shuffled([...values.keys()]);
    const dealt = approximate(
      order.flatMap((p) => [xy[2 * p], xy[2 * p + 1]]),
      order.map((p) => values[p]),
    );
    expect(dealt.sample(queries)).toEqual(spline.sample(queries));
    const far = approximate(
      moved(xy, 5e5, 6.5e6, 1000),
      values.map((value) => 1e9 * value),
    );
    const back = far.sample(moved(queries, 5e5, 6.5e6, 1000)).map((value) => value / 1e9);
    expect(largestDifference(back, spline.sample(queries))).toBeLessThan(1e-4);
    expect(far.smoothing.wavelength / spline.smoothing.wavelength).toBeCloseTo(1000, 0);
  });

  test('withValues chooses afresh', () => {
    const louder = noisyValues(xy, franke, 0.2);
    expect(spline.withValues(louder).sample(queries)).toEqual(approximate(xy, louder).sample(queries));
  });

  test('a larger noise smooths more', () => {
    const { smoothing } = approximate(xy, values, { noise: 0.3 });
    expect(smoothing.noise).toBe(0.3);
    expect(smoothing.wavelength).toBeGreaterThan(1.5 * spline.smoothing.wavelength);
  });

  test('cross-validation ranks it first', () => {
    const { ranking } = crossValidate(xy, values, { folds: 3 });
    expect(ranking[0]).toMatchObject({ method: 'smooth', derivatives: null });
  });
});

test('dense noisy points get a mesh far coarser than they are', () => {
  const many = randomPoints(20_000);
  const spline = approximate(many, noisyValues(many, franke, 0.2));
  expect(spline.mesh.xy.length).toBeLessThan(many.length / 10);
  expect(Math.abs(spline.smoothing.noise / 0.2 - 1)).toBeLessThan(0.03);
  expect(errorsOf(spline, franke).rms).toBeLessThan(0.02);
});

test('waves too short for the first, coarse mesh are not taken for noise', () => {
  const many = randomPoints(4000);
  const { smoothing } = approximate(
    many,
    noisyValues(many, (x, y) => Math.sin(70 * x) * Math.sin(60 * y), 0.1),
  );
  // Taken for noise, they would bring it to 0.51.
  expect(smoothing.noise).toBeLessThan(0.115);
});

test('exact samples of a smooth function lose nothing beside interpolation', () => {
  const exact = valuesAt(xy, franke);
  const spline = approximate(xy, exact);
  expect([spline.smoothing.order, spline.notices]).toEqual([3, []]);
  expect(errorsOf(spline, franke).rms).toBeLessThan(errorsOf(interpolate(xy, exact), franke).rms);
});

test('repeated sites are repeated measurements', () => {
  const sites = gridPoints(3, 3);
  const repeated = Array(200)
    .fill([...sites])
    .flat();
  const spline = approximate(repeated, noisyValues(repeated, franke, 0.1));
  expect(Math.abs(spline.smoothing.noise / 0.1 - 1)).toBeLessThan(0.05);
  // Four standard errors of a mean of 200.
  expect(largestDifference(spline.sample(sites), valuesAt(sites, franke))).toBeLessThan(0.03);
  expect(spline.notices).toEqual([]);
});

test('copied rows do not hide the noise', () => {
  expect(approximate([...xy, ...xy], [...values, ...values]).smoothing.noise).toBeGreaterThan(0.04);
});

test.each([1e-3, 1e-6, 1e-9])('with no noise it passes through two points %s apart, and throws up no peak', (gap) => {
  const close = [...xy, 0.5, 0.5, 0.5 + gap, 0.5];
  const data = [...values, 0.2, 0.7];
  const spline = approximate(close, data, { noise: 0 });
  expect(largestDifference(spline.sample(close), data)).toBeLessThan(1e-12);
  const [low, high] = rangeOf(spline.grid({ width: 60, height: 60, bounds: [0.45, 0.45, 0.55, 0.55] }).values);
  expect([low > -0.3, high < 1.2]).toEqual([true, true]);
});

test('each point counts by its own noise, and one with none is met', () => {
  const noise = Array.from(values, (_, p) => (p === 4 ? 0 : p % 2 ? 1 : 0.01));
  const data = noisyValues(xy, franke, noise);
  const spline = approximate(xy, data, { noise });
  expect(spline.value(xy[8], xy[9])).toBeCloseTo(data[4], 13);
  expect(errorsOf(spline, franke).rms).toBeLessThan(0.03);
});

describe('blunders', () => {
  const spoilt = values.map((value, p) => value + (p === 40 ? 3 : p % 50 === 7 ? -1 : 0));

  test('are counted, and the worst is named', () => {
    const [notice] = approximate(xy, values.with(40, 3)).notices;
    expect(notice).toMatchObject({ code: 'outliers', count: 1, remedy: { option: 'robust', value: true } });
    expect(notice.message).toContain(`point 40, at (${+xy[80].toPrecision(10)}, ${+xy[81].toPrecision(10)})`);
  });

  test('are set aside by robust', () => {
    const spline = approximate(xy, spoilt, { robust: true });
    expect(spline.smoothing.outliers).toBe(7);
    expect(Math.abs(spline.smoothing.noise / 0.05 - 1)).toBeLessThan(0.15);
    expect(errorsOf(spline, franke).rms).toBeLessThan(0.6 * errorsOf(approximate(xy, spoilt), franke).rms);
  });
});

test.each([
  ['a constant', xy, () => 0.1, {}],
  ['a plane', xy, (x, y) => 3 * x - 4 * y + 7, { noise: 5 }],
  ['three points', [0, 0, 1, 0, 0, 1], (x, y) => x + 2 * y, {}],
])('%s is reproduced', (_, points, f, options) => {
  expect(errorsOf(approximate(points, valuesAt(points, f), options), f).max).toBeLessThan(1e-13);
});

test('adding a plane to the data adds it to the surface', () => {
  const plane = (x, y) => 30 * x - 40 * y;
  const heights = valuesAt(xy, plane);
  const tilted = approximate(
    xy,
    values.map((value, p) => value + heights[p]),
  );
  const plain = approximate(xy, values);
  expect(errorsOf(tilted, (x, y) => plain.value(x, y) + plane(x, y)).max).toBeLessThan(1e-7);
});

test('progress rises from 0 to 1, and a signal cancels', () => {
  const fractions = [];
  approximate(xy, values, { onProgress: (fraction) => fractions.push(fraction) });
  expect([fractions[0], fractions.at(-1), fractions.length > 10]).toEqual([0, 1, true]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.05 && controller.abort();
  expect(thrownBy(() => approximate(xy, values, { onProgress, signal: controller.signal })).code).toBe('cancelled');
});

test.each([
  [xy, values, { noise: -1 }, 'invalid-argument', 'standard deviation'],
  [xy, values, { noise: '0.1' }, 'invalid-argument', 'standard deviation'],
  [xy, values, { noise: [1, 2] }, 'invalid-argument', 'noise has 2 numbers'],
  [xy, values, { noise: values.map(() => 1).with(3, -1) }, 'invalid-argument', 'point 3'],
  [xy, values, { noise: values.map(() => 1).with(3, NaN) }, 'not-finite', 'Point 3 has NaN in noise'],
  [xy, values, { noise: 0, robust: true }, 'invalid-argument', 'robust'],
  [xy, values, { noise: 0, range: [0, 0.5] }, 'out-of-range', 'outside the range'],
  [xy, values, { method: 'linear' }, 'invalid-argument', 'method'],
  [xy, values, { rescale: true }, 'invalid-argument', 'option of triangulate'],
  [xy, values.with(5, NaN), {}, 'not-finite', 'Point 5'],
  [xy, { values }, {}, 'invalid-argument', 'flat array'],
  [[0, 0, 1, 1], [1, 2], {}, 'too-few-points', 'three'],
  [[0, 0, 1, 1, 2, 2], [1, 2, 4], {}, 'collinear-points', 'one line'],
])('bad input %# is refused', (points, data, options, code, words) => {
  expect(thrownBy(() => approximate(points, data, options))).toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});
