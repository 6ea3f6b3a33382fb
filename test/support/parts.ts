// Grids a survey whole and in parts with `--margin`, and compares the two.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { extremesOf } from '../../src/core/numbers.ts';
import { trispline } from '../cli/support.ts';
import { HEIGHTS, LAYOUTS, survey } from './surveys.ts';

const TOLERANCE = 1e-9;

/** The `--json` result of `grid`, with its exit status and the values of its nodes, from the south-west. */
export async function gridOf(folder, args) {
  const output = join(folder, 'grid.npy');
  const command = ['grid', ...args.map(String), '--backend', 'cpu', '--json', '-o', output];
  const { status, stdout, stderr } = await trispline(command);
  if (status !== 0 && status !== 3) throw new Error(stderr);
  const result = JSON.parse(stdout);
  const { width, rows, bands = [result] } = result;
  const bytes = new Uint8Array(readFileSync(output)).slice(-8 * width * bands.length * (rows[1] - rows[0]));
  return { ...result, status, depth: bands.length, values: new Float64Array(bytes.buffer) };
}

/** The positions of the nodes at which a part's values are not the whole's. */
export function differences(part, whole) {
  const { width, height, bounds, depth, values } = whole;
  const finite = values.filter(Number.isFinite).sort();
  const tolerance = TOLERANCE * (finite.at(-1) - finite[0]);
  const first = part.rows[0] * width;
  const nodes = new Set();
  for (const [at, value] of part.values.entries()) {
    const expected = values[depth * first + at];
    const isSame = Object.is(value, expected) || Math.abs(value - expected) <= tolerance;
    if (!isSame) nodes.add(first + Math.floor(at / depth));
  }
  const along = (k, share) => bounds[k] + share * (bounds[k + 2] - bounds[k]);
  return [...nodes].map((n) => [along(0, (n % width) / (width - 1)), along(1, Math.floor(n / width) / (height - 1))]);
}

/** Whether a report such as `unsure` counts that many nodes, and has them in its box. */
export function covers({ nodes, bounds }, positions) {
  const isIn = (position) => position.every((c, k) => c >= bounds[k] - 1e-6 && c <= bounds[k + 2] + 1e-6);
  return positions.length <= nodes && positions.every(isIn);
}

export function writeTable(folder, rows, header = 'x,y,z') {
  const path = join(folder, 'points.csv');
  writeFileSync(path, `${header}\n${rows.join('\n')}\n`);
  return path;
}

const FITS = [
  '',
  '--derivatives quadratic',
  '--method linear',
  '--method powell-sabin',
  '--method powell-sabin-12 --derivatives quadratic',
  '--method goodman-said',
  '--missing mask',
  '--duplicates last',
  '--range=TIGHT',
  '--quantity slope',
];

export const CASES = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  heights: fc.constantFrom(...Object.keys(HEIGHTS)),
  fit: fc.constantFrom(...FITS),
  origin: fc.constantFrom([0, 0], [500_000, 5_400_000]),
  maxEdge: fc.constantFrom(3, 5, 9),
  edgesInMargin: fc.constantFrom(1, 2, 3, 5, 8),
  tile: fc.constantFrom('1/4', '2/4', '3/5', '6/6'),
  // The narrow grid has points beyond it on every side.
  box: fc.constantFrom([0, 0, 100, 100], [-10, -10, 110, 110], [30, 10, 65, 80]),
  seed: fc.nat(),
});

/** Grids one of `CASES`. `blanked` counts the values that the part withheld, and `wrong` has the others that differ. */
export async function tryCase(folder, { layout, heights, fit, origin, maxEdge, edgesInMargin, tile, box, seed }) {
  const rows = survey(layout, heights, 3000, seed, origin);
  const range = extremesOf(rows.map(([, , z]) => z).filter(Number.isFinite));
  const flags = fit.replace('TIGHT', range.join()).match(/\S+/g) ?? [];
  const bounds = box.map((side, k) => side + origin[k % 2]);
  const args = [writeTable(folder, rows), `--bounds=${bounds}`, '--size', '81x81', '--max-edge', maxEdge, ...flags];
  const whole = await gridOf(folder, args);
  args.push('--tile', tile, '--margin', edgesInMargin * maxEdge);
  const [part, kept] = [await gridOf(folder, args), await gridOf(folder, [...args, '--unsure', 'keep'])];
  const isBlanked = (at) => Number.isNaN(part.values[at]) && !Number.isNaN(kept.values[at]);
  const values = part.values.map((value, at) => (isBlanked(at) ? whole.values[part.rows[0] * part.width + at] : value));
  return {
    part,
    kept,
    blanked: part.values.filter((_, at) => isBlanked(at)).length,
    sure: part.values.filter(Number.isFinite).length,
    wrong: differences({ ...part, values }, whole),
    changed: differences(kept, whole),
  };
}
