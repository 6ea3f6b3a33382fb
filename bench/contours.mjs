// Contours of Franke's function from 100,000 points, beside Matplotlib's recipe for smooth ones: a refined cubic.
// Run `npm run build:library` first.
import { execFileSync } from 'node:child_process';
import { resolveFunction } from '../dist/formula/resolve.js';
import { contours, interpolate } from '../dist/index.js';
import { findPython } from '../scripts/python.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const COUNT = 100_000;
const levels = Array.from({ length: 24 }, (_, n) => (n + 1) / 20);

const MATPLOTLIB = `
import json, sys, time
import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import CubicTriInterpolator, Triangulation, UniformTriRefiner
data = json.load(sys.stdin)
(x, y), z = np.reshape(data['xy'], (-1, 2)).T, np.array(data['values'])
results = []
for halvings in (0, 1):
    axes = Figure().add_subplot()
    start = time.perf_counter()
    mesh, heights = Triangulation(x, y), z
    if halvings:
        cubic = CubicTriInterpolator(mesh, z, kind='geom')
        mesh, heights = UniformTriRefiner(mesh).refine_field(z, cubic, subdiv=halvings)
    found = axes.tricontour(mesh, heights, levels=data['levels'])
    seconds = time.perf_counter() - start
    lines = [{'level': level, 'xy': line.ravel().tolist()} for level, all in zip(data['levels'], found.allsegs) for line in all]
    results.append({'seconds': seconds, 'lines': lines})
print(json.dumps(results))`;

const franke = resolveFunction('franke');
const jet = new Float64Array(6);
function height(x, y) {
  franke.derivatives(x, y, jet);
  return jet[0];
}

/** Prints how far the function is from the level, half way along each segment. */
function report(name, { seconds, lines }, ourSeconds) {
  const errors = lines.flatMap(({ level, xy }) =>
    Array.from({ length: xy.length / 2 - 1 }, (_, i) =>
      Math.abs(height((xy[2 * i] + xy[2 * i + 2]) / 2, (xy[2 * i + 1] + xy[2 * i + 3]) / 2) - level),
    ),
  );
  const median = Float64Array.from(errors).sort()[errors.length >> 1];
  if (!(median < 1e-4)) throw new Error(`${name} did not contour the function.`);
  printRow([name, formatTime(seconds), (seconds / ourSeconds).toFixed(1), errors.length, median.toExponential(1)]);
}

const xy = Array.from({ length: 2 * COUNT }, Math.random);
const values = Array.from({ length: COUNT }, (_, p) => height(xy[2 * p], xy[2 * p + 1]));
const { seconds, result } = await bestOf(3, () => contours(interpolate(xy, values), { levels, tolerance: 1e-5 }));
const input = JSON.stringify({ xy, values, levels });
const [linear, cubic] = JSON.parse(execFileSync(findPython(), ['-c', MATPLOTLIB], { input, maxBuffer: 2 ** 30 }));

printHeader(['100,000 random points to 24 levels, all stages', 'Time', 'Times ours', 'Segments', 'Median error']);
report('trispline, Clough-Tocher', { seconds, lines: result.lines }, seconds);
report('Matplotlib, `tricontour` (linear)', linear, seconds);
report('Matplotlib, cubic refined once', cubic, seconds);
