// trispline on each back end, beside SciPy's CloughTocher2DInterpolator on the same points.
// Arguments, if any, are the layouts of points to run, the names of jobs, or the back ends.
import { ADAPTERS, assertMatches, makeTask, runPython, runTrispline } from './support/contenders.mjs';
import { formatTime, printHeader, printRow } from './support/measure.mjs';

const BACKENDS = ['Pool', 'CPU', ...Object.keys(ADAPTERS)];
const LAYOUTS = ['random', 'clustered', 'tracks'];
const WORK = {
  '1,000,000 points to 2048², all stages': { job: 'all stages', count: 1e6 },
  '2048² over 100,000 points, the same grid again': { job: 'same grid', count: 1e5, runs: 7 },
  '2048² over 100,000 points, a new window each time': { job: 'moved grid', count: 1e5, runs: 7 },
  '100,000 queries over 100,000 points': { job: 'queries', count: 1e5, runs: 7 },
  'New values on 100,000 points, to 2048²': { job: 'new values', count: 1e5, runs: 7 },
  '1,000 points to 256², all stages, warm': { job: 'all stages', count: 1000, side: 256, runs: 50 },
};

function chosen(names) {
  const asked = names.filter((name) => process.argv.includes(name));
  return asked.length > 0 ? asked : names;
}

const jobs = chosen(Object.values(WORK).map(({ job }) => job));
for (const layout of chosen(LAYOUTS)) {
  printHeader([`Work, on ${layout} points`, 'SciPy', ...chosen(BACKENDS)]);
  for (const [name, work] of Object.entries(WORK).filter(([, { job }]) => jobs.includes(job))) {
    const task = makeTask({ layout, ...work });
    const scipy = runPython(task, 'scipy');
    const memory = ({ peakBytes }) => (work.count >= 1e6 ? `, ${Math.round(peakBytes / 1e6)} MB` : '');
    const cells = chosen(BACKENDS).map((backend) => {
      const ours = runTrispline(task, backend);
      assertMatches(ours, scipy, `${name} on ${backend}`);
      return `**${(scipy.seconds / ours.seconds).toFixed(1)}×** (${formatTime(ours.seconds)}${memory(ours)})`;
    });
    printRow([name, formatTime(scipy.seconds) + memory(scipy), ...cells]);
  }
  console.log();
}
