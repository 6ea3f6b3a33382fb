// From a text file of a million points to a raster of 2048², beside `gmt surface` (Debian: gmt). Each is a whole command.
// Arguments, if any, are the layouts of points to run.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { height, makePoints, scratchPath } from './support/inputs.mjs';
import { bestOf, formatTime, medianOf, printHeader, printRow } from './support/measure.mjs';

const [COUNT, SIDE] = [1e6, 2048];
const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const layouts = process.argv.length > 2 ? process.argv.slice(2) : ['random', 'clustered', 'tracks'];
const run = (program, ...args) => execFileSync(program, args, { cwd: scratchPath(''), stdio: 'pipe' });

const ours = (output, ...flags) => ({
  output,
  command: [
    process.execPath,
    CLI,
    'grid',
    'points.txt',
    '-o',
    output,
    '--size',
    `${SIDE}x${SIDE}`,
    '--bounds=0,0,1,1',
    ...flags,
  ],
});
const CONTENDERS = [
  { output: 'gmt.nc', command: ['gmt', 'surface', 'points.txt', '-R0/1/0/1', `-I${1 / (SIDE - 1)}`, '-Ggmt.nc'] },
  ours('pool.tif'),
  ours('one.tif', '--threads', '1'),
];

/** The median error at the nodes nearest to some of the points, where all contenders have data. */
function errorNear(xy, raster) {
  run('gdal_translate', '-q', '-of', 'ENVI', '-ot', 'Float64', raster, 'grid.raw');
  const values = new Float64Array(readFileSync(scratchPath('grid.raw')).buffer);
  const errors = [];
  for (let at = 0; at < xy.length; at += 202) {
    const [i, j] = [xy[at], xy[at + 1]].map((coordinate) => Math.round(coordinate * (SIDE - 1)));
    if (Math.min(i, j) < 0 || Math.max(i, j) >= SIDE) continue;
    errors.push(Math.abs(values[(SIDE - 1 - j) * SIDE + i] - height(i / (SIDE - 1), j / (SIDE - 1))));
  }
  return medianOf(errors);
}

printHeader([
  'Points',
  `GMT ${String(run('gmt', '--version')).trim()}`,
  'trispline',
  '`--threads 1`',
  'Median error, GMT',
  'Ours',
]);
for (const layout of layouts) {
  const xy = makePoints(layout, COUNT);
  const row = (p) => [xy[2 * p], xy[2 * p + 1], height(xy[2 * p], xy[2 * p + 1])].map((n) => n.toFixed(9)).join(' ');
  writeFileSync(scratchPath('points.txt'), `${Array.from({ length: COUNT }, (_, p) => row(p)).join('\n')}\n`);
  const times = [];
  for (const { command } of CONTENDERS) times.push((await bestOf(1, () => run(...command))).seconds);
  const errors = CONTENDERS.slice(0, 2).map(({ output }) => errorNear(xy, output));
  const isSame = readFileSync(scratchPath('pool.tif')).equals(readFileSync(scratchPath('one.tif')));
  if (!(errors[0] < 1e-3 && errors[1] < 1e-6 && isSame)) throw new Error(`The output is wrong: ${errors}, ${isSame}.`);
  const ratios = times.slice(1).map((seconds) => `**${(times[0] / seconds).toFixed(2)}×** (${formatTime(seconds)})`);
  printRow([layout, formatTime(times[0]), ...ratios, ...errors.map((error) => error.toExponential(1))]);
}
