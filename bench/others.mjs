// trispline on the CPU, beside the other tools that people grid scattered points with.
import { makeTask, runPython, runScript, runTrispline } from './support/contenders.mjs';
import { formatTime, printHeader, printRow } from './support/measure.mjs';

const task = makeTask({ job: 'all stages', count: 20_000, side: 512, runs: 3 });
const ours = runTrispline(task, 'CPU');
const CONTENDERS = {
  'trispline, Clough-Tocher': () => ours,
  'SciPy, `CloughTocher2DInterpolator`': () => runPython(task, 'scipy'),
  'Matplotlib, `CubicTriInterpolator`': () => runPython(task, 'matplotlib'),
  'GDAL, `gdal_grid -a linear`': () => runScript(task, 'gdal'),
  'Observable Plot, barycentric raster (linear)': () => runScript(task, 'plot'),
};

printHeader(['20,000 random points to 512², all stages', 'Version', 'Time', 'Times ours', 'Median error']);
for (const [name, run] of Object.entries(CONTENDERS)) {
  const { version = '', seconds, inside, medianError } = run();
  // GDAL leaves about one node in fifty empty.
  if (!(medianError < 1e-3 && inside > 0.95 * ours.inside)) throw new Error(`${name} did not grid the function.`);
  printRow([name, version, formatTime(seconds), (seconds / ours.seconds).toFixed(1), medianError.toExponential(1)]);
}
