import { expect, test } from 'vitest';
import { builtModule } from '../support/built.ts';
import { foldError, MEASURED_SETS, readMeasured } from '../support/measured-sets.ts';

const { approximate, interpolate } = builtModule('index');

test("on nine sets of measurements the error is nowhere over 1.05 times linear's, and 0.8 times in geometric mean", () => {
  const linear = (xy, values) => interpolate(xy, values, { method: 'linear' });
  const ratios = MEASURED_SETS.map((name) => {
    const rows = readMeasured(name);
    const ratio = foldError(rows, approximate) / foldError(rows, linear);
    expect(ratio, name).toBeLessThan(1.05);
    return ratio;
  });
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / 9)).toBeLessThan(0.8);
});

test("the park survey's blunder is named", () => {
  const rows = readMeasured('park');
  const values = rows.map((row) => row[2]);
  const { notices } = approximate(
    rows.flatMap((row) => row.slice(0, 2)),
    values,
  );
  const lowest = values.indexOf(Math.min(...values));
  expect(notices).toMatchObject([
    { code: 'long-triangles' },
    { code: 'outliers', message: expect.stringContaining(`point ${lowest},`) },
  ]);
});
