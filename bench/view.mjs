// Frames at 1280 x 720 with the camera moving, on each software adapter:
// npm run bench -- view [random|clustered|tracks]
import { ADAPTERS, runJson } from './support/contenders.mjs';
import { formatTime, printHeader, printRow } from './support/measure.mjs';

const [layout = 'random'] = process.argv.slice(2);
const times = (ratio) => `${ratio.toFixed(2)}×`;

printHeader([
  'Adapter',
  'Triangles',
  'First frame',
  'Longest block',
  'Map',
  '3D',
  'Grid',
  'Same grid again',
  'Map / grid',
  'Growth: map, 3D',
]);
for (const [name, adapter] of Object.entries(ADAPTERS)) {
  let smallest;
  for (const count of [1e4, 1e6]) {
    const run = runJson(process.execPath, 'view-job.mjs', { layout, count }, adapter);
    if (run.adapter !== name) throw new Error(`Asked for ${name}, but ran on ${run.adapter}.`);
    smallest ??= run;
    printRow([
      name,
      run.triangles.toLocaleString('en-US'),
      ...[run.first, run.longestBlock, run.map, run.relief, run.grid, run.sameGrid].map(formatTime),
      times(run.map / run.grid),
      `${times(run.map / smallest.map)}, ${times(run.relief / smallest.relief)}`,
    ]);
  }
}
