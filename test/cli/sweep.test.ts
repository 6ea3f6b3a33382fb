import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import reference from '../reference/convergence.json' with { type: 'json' };
import { folderWith, resultOf, trispline } from './support.ts';

const sweep = (...args) => ['sweep', '--backend', 'cpu', '--levels', '2', '--size', '100', ...args];

test('it prints a table, or one JSON object', async () => {
  const args = sweep('--function', 'franke', '--method', 'argyris');
  expect((await trispline(args)).stdout).toMatch(/^argyris +2 +32 +206 +4\.06e-2 +2\.99 /m);
  const { backend, rows } = await resultOf(args);
  expect([backend, rows.length]).toEqual(['cpu', 2]);
  expect(rows[1].max).toBeCloseTo(reference.maxError.argyris[1], 10);
});

test('lists take commas or repeats, and a formula keeps its own commas', async () => {
  const args = sweep(
    '--function',
    'waves,max(x, y)',
    '--function',
    'x*y',
    '--method',
    'linear,zhan',
    '--method',
    'wang',
  );
  const { rows } = await resultOf(args);
  expect([...new Set(rows.map((row) => row.function))]).toEqual(['waves', 'max(x, y)', 'x*y']);
  expect([...new Set(rows.map((row) => row.method))]).toEqual(['linear', 'zhan', 'wang']);
});

test("it writes a CSV, a plot and maps for the user's mesh", async () => {
  const path = folderWith({ 'wedge.obj': 'v 0 0 0\nv 4 0 0\nv 0 1 0\nf 1 2 3\n' });
  const outputs = ['-o', path('e.csv'), '--plot', path('e.svg'), '--maps', path('maps')];
  const { status, stdout } = await trispline(
    sweep('--mesh', path('wedge.obj'), '--function', 'x^2 / 2', '--method', 'linear', ...outputs),
  );
  expect([status, stdout]).toEqual([0, '']);
  expect(readFileSync(path('e.csv'), 'utf8')).toMatch(
    /^function,method,level,.*\nx\^2 \/ 2,linear,1,1,4\.12\d+,3,1\.999/,
  );
  expect(readFileSync(path('e.svg'), 'utf8')).toContain('<polyline');
  expect(readdirSync(path('maps'))).toEqual(['f1-linear-1.png', 'f1-linear-2.png']);
  expect(decode(readFileSync(path('maps/f1-linear-2.png'))).width).toBeGreaterThan(800);
});

test.each([
  [['--method', 'cubic'], 2, 'Choose from linear'],
  [['--levels', '1.5'], 2, 'levels must be a whole number'],
  [['--plot', 'plot.png'], 2, 'End its name in .svg'],
  [['--triangles', 'a.ele'], 2, 'need a file in --mesh'],
  [['--function', 'sin(x))'], 1, '^'],
  [['--function', 'x^0,5'], 1, '^'],
  [['--function', 'log(x - 0.5)'], 1, 'at (0, 0'],
])('%j fails, and writes nothing', async (args, expected, words) => {
  const path = folderWith();
  const { status, stderr } = await trispline(sweep('-o', path('e.csv'), ...args));
  expect([status, stderr, existsSync(path('e.csv'))]).toEqual([expected, expect.stringContaining(words), false]);
});
