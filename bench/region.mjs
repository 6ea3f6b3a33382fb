// npm run bench -- region [peers | countries]: region maps beside SciPy, and on every country of Natural Earth.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { feature } from 'topojson-client';
import { createGpu, sweepJacobian } from '../dist/gpu/index.js';
import { parametrize } from '../dist/region/index.js';
import { findPython } from '../scripts/python.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const size = [30, 30];
const world = createRequire(import.meta.url)('world-atlas/countries-50m.json');
/** Each country's ring with the most points. */
const rings = new Map(
  feature(world, world.objects.countries).features.map(({ properties, geometry: { type, coordinates } }) => {
    const outer = (type === 'Polygon' ? [coordinates] : coordinates).map(([ring]) => ring.flat());
    return [properties.name, outer.sort((a, b) => b.length - a.length)[0]];
  }),
);

function runScipy(job, net) {
  const input = JSON.stringify({ ...net, control: [...net.control] });
  return JSON.parse(
    execFileSync(findPython(), [fileURLToPath(new URL('peers/region.py', import.meta.url)), job], { input }),
  );
}

/** The paper's functional, timed from the Coons net to the last step, with SciPy given the same start. */
async function compareConvexNets(ring) {
  let [start, began, seconds] = [undefined, 0, Infinity];
  const { result } = await bestOf(3, () => {
    let ended;
    const onProgress = ({ stage, net }) => {
      if (stage === 'start') [start, began] = [net, performance.now()];
      ended = performance.now();
    };
    const map = parametrize(ring, { size, degree: 1, functional: 'area-orthogonality', onProgress });
    seconds = Math.min(seconds, (ended - began) / 1000);
    return map;
  });
  const scipy = runScipy('convexify', start);
  if (!result.convex) throw new Error('The net is not convex.');
  printRow([`A convex net${scipy.result ? '' : " (SciPy's is not)"}`, ...times(seconds, scipy.seconds)]);
}

async function compareSweeps(map) {
  const gpu = await createGpu();
  const { seconds, result } = await bestOf(2, () => sweepJacobian(gpu, map));
  gpu.destroy();
  const scipy = runScipy('sweep', map.toJSON());
  if (!(Math.abs(result.min / scipy.result - 1) < 1e-4 && scipy.result >= map.minJacobian)) {
    throw new Error(
      `The least Jacobian is ${result.min}, but ${scipy.result} by SciPy and at least ${map.minJacobian}.`,
    );
  }
  printRow([`10⁸ Jacobians on ${gpu.adapter.name}`, ...times(seconds, scipy.seconds)]);
}

const times = (ours, theirs) => [formatTime(ours), formatTime(theirs), (theirs / ours).toFixed(1)];

async function peers() {
  const ring = rings.get('United Kingdom');
  printHeader([`Great Britain, ${size.join(' x ')}`, 'trispline', 'SciPy', 'Times ours']);
  const { seconds, result: map } = await bestOf(3, () => parametrize(ring, { size }));
  if (!map.injective) throw new Error('The map is not proved.');
  printRow(['Corners, boundary, biquadratic map and proof', formatTime(seconds), '', '']);
  await compareConvexNets(ring);
  await compareSweeps(map);
}

async function countries() {
  const runs = [];
  for (const [name, ring] of rings) {
    try {
      const { seconds, result: map } = await bestOf(1, () => parametrize(ring, { size }));
      runs.push({
        seconds,
        isGood: map.injective && Math.abs(map.areaError) <= 0.03,
        grew: `${map.size}` !== `${size}`,
      });
    } catch (error) {
      if (error.name !== 'TrisplineError') throw error;
      console.error(`${name} is refused: ${error.code}`);
    }
  }
  const seconds = runs.map((run) => run.seconds).sort((a, b) => a - b);
  const good = runs.filter(({ isGood }) => isGood);
  printHeader(['Outlines', 'Proved, area within 3%', `At ${size.join(' x ')}`, 'Median time', 'Longest']);
  const spread = [seconds[seconds.length >> 1], seconds.at(-1)].map(formatTime);
  printRow([runs.length, good.length, good.filter(({ grew }) => !grew).length, ...spread]);
}

for (const job of [peers, countries]) {
  if (![undefined, job.name].includes(process.argv[2])) continue;
  await job();
  console.log();
}
