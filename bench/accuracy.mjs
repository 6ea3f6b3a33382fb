// Each method's held-out error beside SciPy's, on the sets of the tests. It needs the public data files.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { DATA_METHODS } from '../dist/elements/methods.js';
import { interpolate } from '../dist/index.js';
import { findPython } from '../scripts/python.mjs';
import scipy from '../test/reference/scipy-accuracy.json' with { type: 'json' };
import { runJson } from './support/contenders.mjs';
import { writeDoubles } from './support/inputs.mjs';
import { printHeader, printRow } from './support/measure.mjs';

const { module } = await runnerImport(fileURLToPath(new URL('../test/support/accuracy-sets.ts', import.meta.url)));
const { ACCURACY_SETS, heldOutError, readRows, shipOvershoot } = module;
const SIDE = 4096;
const sets = Object.entries(ACCURACY_SETS).map(([name, load]) => [name, load()]);

printHeader(['Method', ...sets.map(([name]) => name), 'Geometric mean', 'Overshoot']);
for (const method of DATA_METHODS) {
  const fitTo = (xy, values) => interpolate(xy, values, { method });
  const ratios = sets.map(([name, set]) => heldOutError(set, fitTo).rms / scipy.sets[name].cloughTocherRms);
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  printRow([
    `\`${method}\``,
    ...[...ratios, mean].map((ratio) => ratio.toPrecision(2)),
    Math.max(shipOvershoot(fitTo, SIDE), 0).toFixed(2),
  ]);
}

const rows = writeDoubles('ship', Float64Array.from(readRows('tut_ship.xyz').flat()));
const extremes = runJson(findPython(), '../peers/overshoot.py', { rows, side: SIDE });
const overshoot = shipOvershoot(() => ({ grid: () => ({ values: extremes }) }), SIDE);
printRow(['SciPy', ...sets.map(() => '1'), '1', overshoot.toPrecision(2)]);
