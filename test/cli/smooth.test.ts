import { beforeEach, expect, test } from 'vitest';
import { approximate } from '../../src/index.ts';
import { noisyValues } from '../smoothing/support.ts';
import { franke, pairs, randomPoints } from '../support/points.ts';
import { folderWith, numbersOf, resultOf, trispline } from './support.ts';

const xy = randomPoints(150);
const sigma = pairs(xy).map((_, p) => (p % 2 ? 0.05 : 0.2));
const values = noisyValues(xy, franke, sigma);
const tableOf = (column) => ['x,y,z,sigma', ...pairs(xy).map((point, p) => [...point, column[p], sigma[p]])].join('\n');
const files = {
  noisy: tableOf(values),
  exact: tableOf(noisyValues(xy, franke, 0)),
  spoilt: tableOf(values.with(3, 9)),
};
let at: (name: string) => string;
beforeEach(() => {
  at = folderWith(files);
});
const sample = (file, ...flags) => trispline(['sample', at(file), '--at', '0.4,0.6', '--backend', 'cpu', ...flags]);

test.each([
  [['--smooth'], {}, 'estimated'],
  [['--smooth', '0.3'], { noise: 0.3 }, 'as given'],
  [['--smooth', '0'], { noise: 0 }, 'as given'],
  [['--noise-column', 'sigma'], { noise: sigma }, 'the median given'],
])('%j gives the surface of approximate, and says what was chosen', async (flags, options, source) => {
  const { stdout, stderr } = await sample('noisy', ...flags);
  expect(numbersOf(stdout)[0][2]).toBe(approximate(xy, values, options).value(0.4, 0.6));
  expect(stderr).toMatch(
    new RegExp(`Smoothed with noise [\\d.]+ \\(${source}\\): wavelength [\\d.]+, tension [\\d.]+\\.`),
  );
  expect(stderr).not.toContain('look noisy');
});

test('noisy data bring a suggestion, and exact data none', async () => {
  expect((await sample('noisy')).stderr).toMatch(/note: The values look noisy\. .* pass --smooth\.\n/);
  expect((await sample('exact')).stderr).not.toContain('--smooth');
});

test('a blunder is named, and --robust sets it aside', async () => {
  expect((await sample('spoilt', '--smooth')).stderr).toMatch(/its value, 9, .* pass --robust\.\n/);
  expect((await sample('spoilt', '--robust')).stderr).toContain('Set aside 1 point');
});

test('a saved surface keeps what was chosen', async () => {
  const { smoothing } = await resultOf(['fit', at('noisy'), '-o', at('a.tspl'), '--smooth']);
  expect(smoothing).toEqual(approximate(xy, values).smoothing);
  expect(await resultOf(['contour', at('a.tspl'), '-o', at('a.geojson')])).toMatchObject({ smoothing });
  expect((await sample('a.tspl', '--smooth')).stderr).toContain('--smooth cannot change a saved spline');
});

test('compare ranks it beside the methods named', async () => {
  const { ranking } = await resultOf([
    'compare',
    at('noisy'),
    '--method',
    'linear',
    '--noise-column',
    'sigma',
    '--folds',
    '3',
  ]);
  expect(ranking.map(({ method }) => method)).toEqual(['smooth', 'linear']);
});

test.each([
  [['--smooth', 'much'], 'standard deviation'],
  [['--smooth', '--method', 'linear'], 'cannot be used with'],
  [['--smooth', '1', '--noise-column', 'sigma'], 'not both'],
  [['--noise-column', 'error'], "no column 'error'"],
])('%j is refused', async (flags, words) => {
  expect(await sample('noisy', ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
