// `approximate` beside linear interpolation, R's mgcv and SciPy. Arguments, if any, are the parts to run:
// measured (it needs the public data files), mgcv, scipy and speed.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { resolveFunction } from '../dist/formula/resolve.js';
import { approximate, interpolate, triangulate } from '../dist/index.js';
import { findPython } from '../scripts/python.mjs';
import { assertMatches, makeTask, runJson, runPython } from './support/contenders.mjs';
import { height, heightsAt, makePoints, readDoubles, withNoise, writeDoubles } from './support/inputs.mjs';
import { formatMemory, formatTime, medianOf, printHeader, printRow } from './support/measure.mjs';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const franke = resolveFunction('franke');
const FUNCTIONS = { Franke: (x, y) => franke.value(x, y), Waves: height, Cliff: (x, y) => Math.tanh(9 * (y - x)) };
const SEEDS = [1, 2, 3];

const meanOf = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;
const geometricMean = (numbers) => Math.exp(meanOf(numbers.map(Math.log)));
const valuesAt = (xy, f) => new Float64Array(xy.length / 2).map((_, p) => f(xy[2 * p], xy[2 * p + 1]));
const writeRows = (name, xy, values) =>
  writeDoubles(name, Float64Array.from([...values].flatMap((value, p) => [xy[2 * p], xy[2 * p + 1], value])));
const runR = (...args) =>
  JSON.parse(execFileSync('Rscript', [pathOf('peers/smoothing.R'), ...args], { encoding: 'utf8' }));

function nodes(side, margin) {
  const at = (i) => margin + ((1 - 2 * margin) * i) / (side - 1);
  return new Float64Array(2 * side * side).map((_, i) => at(i & 1 ? Math.floor((i >> 1) / side) : (i >> 1) % side));
}

/** Each list's root-mean-square error, where all of them have a value. */
function errorsOf(truth, ...predictions) {
  const tested = [...truth.keys()].filter((i) => predictions.every((values) => Number.isFinite(values[i])));
  if (tested.length < 0.7 * truth.length)
    throw new Error(`Only ${tested.length} of ${truth.length} queries were inside.`);
  return predictions.map((values) => Math.sqrt(meanOf(tested.map((i) => (values[i] - truth[i]) ** 2))));
}

async function measured() {
  const { module } = await runnerImport(pathOf('../test/support/measured-sets.ts'));
  printHeader(['Set', 'Points', '`interpolate`', '`approximate`']);
  const ratios = module.MEASURED_SETS.map((name) => {
    const rows = module.readMeasured(name);
    const linear = (xy, values) => interpolate(xy, values, { method: 'linear' });
    const [base, ...errors] = [linear, interpolate, approximate].map((fit) => module.foldError(rows, fit));
    printRow([name, rows.length.toLocaleString('en-US'), ...errors.map((error) => (error / base).toFixed(2))]);
    return errors.map((error) => error / base);
  });
  printRow(['Geometric mean', '', ...[0, 1].map((k) => geometricMean(ratios.map((row) => row[k])).toFixed(2))]);
}

function mgcv() {
  const onFranke = (count, noise, seed) => {
    const [xy, queries] = [makePoints('random', count, 977 * seed), nodes(60, 0.03)];
    const z = withNoise(valuesAt(xy, FUNCTIONS.Franke), noise, seed);
    const { values } = runR('thin-plate', writeRows('rows', xy, z), writeDoubles('queries', queries));
    return { spline: approximate(xy, z), queries, truth: valuesAt(queries, FUNCTIONS.Franke), values };
  };
  const onHorseshoe = (noise, seed) => {
    const { xy, z, boundary, ...rest } = runR('horseshoe', seed, noise);
    return { spline: approximate(triangulate(xy, { boundary }), z), ...rest };
  };
  printHeader(['Test', 'Noise', 'mgcv', '`approximate`', 'Ratio', 'Estimated noise']);
  for (const [name, noise, run] of [
    ['Franke, 500 points', 0.05, onFranke.bind(null, 500)],
    ['Franke, 5,000 points', 0.05, onFranke.bind(null, 5000)],
    ['Horseshoe', 0.1, onHorseshoe],
    ['Horseshoe', 1, onHorseshoe],
  ]) {
    const runs = SEEDS.map((seed) => run(noise, seed));
    const errors = runs.map(({ spline, queries, truth, values }) => errorsOf(truth, values, spline.sample(queries)));
    const [peer, ours] = [0, 1].map((k) => meanOf(errors.map((pair) => pair[k])));
    const estimates = runs.map(({ spline }) => spline.smoothing.noise.toPrecision(3)).join(', ');
    printRow([name, noise, peer.toPrecision(2), ours.toPrecision(2), (ours / peer).toFixed(2), estimates]);
  }
}

/** Fifteen wavy lines, with 200 points on each. */
const flightLines = () =>
  new Float64Array(6000).map((_, i) => {
    const [line, along] = [Math.floor(i / 400), ((i % 400) >> 1) / 199];
    return i & 1 ? along : line / 14 + 0.004 * Math.sin(17 * along + 3 * line);
  });

function scipy() {
  const queries = nodes(101, 0);
  const layouts = [
    ['100 random points', makePoints('random', 100), 0],
    ['1,000 random points', makePoints('random', 1000), 0],
    ['10,000 random points', makePoints('random', 10_000), 0],
    ['A grid of 30 × 30', nodes(30, 0), 0],
    ['15 parallel tracks', flightLines(), 0.001],
    ['15 parallel tracks', flightLines(), 0.02],
    ['60 crossing tracks', makePoints('tracks', 6000), 0.02],
  ];
  const cases = layouts.flatMap(([, xy, noise]) =>
    Object.values(FUNCTIONS).map((f) => ({ xy, f, z: withNoise(valuesAt(xy, f), noise) })),
  );
  const files = cases.map(({ xy, z }, i) => ({
    rows: writeRows(`rows${i}`, xy, z),
    queries: writeDoubles('queries', queries),
  }));
  const predictions = runJson(findPython(), '../peers/predict.py', files);
  const ratios = cases.map(({ xy, f, z }, i) => {
    const [peer, ours] = errorsOf(valuesAt(queries, f), predictions[i], approximate(xy, z).sample(queries));
    return ours / peer;
  });
  const names = Object.keys(FUNCTIONS);
  printHeader(['Points', 'Noise', ...names]);
  layouts.forEach(([name, , noise], row) => {
    printRow([name, noise, ...names.map((_, k) => ratios[names.length * row + k].toPrecision(2))]);
  });
  printRow([
    'Geometric mean',
    '',
    ...names.map((_, k) => geometricMean(ratios.filter((_, i) => i % names.length === k)).toPrecision(2)),
  ]);
}

function speed() {
  const NOISE = 0.05;
  const run = (task, noise) => runJson(process.execPath, 'smoothing-job.mjs', { ...task, noise });
  const check = ({ medianError }, most) => {
    if (!(medianError <= most))
      throw new Error(`The output is wrong: its median error is ${medianError}, over ${most}.`);
  };
  const cell = (peerSeconds, seconds) => `**${(peerSeconds / seconds).toFixed(1)}×** (${formatTime(seconds)})`;
  printHeader(['Work', 'Peer', '`approximate`', 'Memory', 'Time over that for a tenth of the points']);

  const small = makeTask({ count: 5000, side: 256 });
  const [xy, queries] = [readDoubles(small.points), nodes(30, 0.02)];
  const peer = runR(
    'thin-plate',
    writeRows('rows', xy, withNoise(heightsAt(xy), NOISE)),
    writeDoubles('nodes', queries),
  );
  const ours = run(small, NOISE);
  check(ours, 1.5 * medianOf(heightsAt(queries).map((truth, i) => Math.abs(truth - peer.values[i]))));
  const [seconds] = peer.seconds;
  printRow([
    'Fit 5,000 noisy points',
    `${formatTime(seconds)}, mgcv`,
    cell(seconds, ours.fitSeconds),
    formatMemory(ours.peakBytes),
    '',
  ]);

  const tenths = [NOISE, 0].map((noise) => run(makeTask({ count: 1e5 }), noise));
  const large = makeTask({ job: 'all stages', count: 1e6 });
  // Noise does not shorten SciPy's time, so one run on exact values serves both rows.
  const exact = runPython(large, 'scipy');
  [NOISE, 0].forEach((noise, k) => {
    const result = run(large, noise);
    if (noise > 0) check(result, noise / 20);
    else assertMatches(result, exact, 'Exact values');
    printRow([
      `1,000,000 ${noise > 0 ? 'noisy' : 'exact'} points to 2048²`,
      `${formatTime(exact.seconds)}, SciPy`,
      cell(exact.seconds, result.seconds),
      formatMemory(result.peakBytes),
      (result.seconds / tenths[k].seconds).toFixed(1),
    ]);
  });
}

const PARTS = { measured, mgcv, scipy, speed };
const asked = Object.keys(PARTS).filter((name) => process.argv.includes(name));
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  await PARTS[name]();
  console.log();
}
