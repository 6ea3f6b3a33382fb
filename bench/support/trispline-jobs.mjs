// Runs one task of contenders.mjs on one back end, and prints its time, peak of memory and check as JSON.
import { interpolate } from '../../dist/index.js';
import { heightsAt, readDoubles } from './inputs.mjs';
import { bestOf, checkValues, nodeOf } from './measure.mjs';

const task = JSON.parse(process.argv[2]);
const xy = readDoubles(task.points);
const values = heightsAt(xy);
const queries = readDoubles(task.queries);
const shape = { width: task.side, height: task.side, bounds: [0, 0, 1, 1] };
const gpu = ['CPU', 'Pool'].includes(task.backend)
  ? undefined
  : await (await import('../../dist/gpu/index.js')).createGpu();
const upload = (spline) => (gpu ? gpu.upload(spline) : spline);
const movedBy = (run) => ({ ...shape, bounds: [1e-12 * run, 0, 1, 1] });
const gridOf = async (surface, options = shape) => (await surface.grid(options)).values;

/** Each does its untimed set-up, and returns what to time. */
const JOBS = {
  'all stages': () => async () => {
    const surface = upload(interpolate(xy, values));
    const result = await gridOf(surface);
    surface.destroy?.();
    return result;
  },
  'same grid'() {
    const surface = upload(interpolate(xy, values));
    return () => gridOf(surface);
  },
  'moved grid'() {
    const surface = upload(interpolate(xy, values));
    return (run) => gridOf(surface, movedBy(run));
  },
  queries() {
    const surface = upload(interpolate(xy, values));
    return () => surface.sample(queries);
  },
  'new values'() {
    const spline = interpolate(xy, new Float64Array(values.length));
    const surface = upload(spline);
    return async () => {
      if (!gpu) return gridOf(spline.withValues(values));
      await surface.setValues(values);
      return gridOf(surface);
    };
  },
};

const startPool = async () => (await import('../../dist/parallel/index.js')).createPool();
const withFit = (job) => async () => {
  const pool = await startPool();
  return job(pool, await pool.interpolate(xy, values));
};
const pooledGrid = async (pool, spline, options = shape) => (await pool.grid(spline, options)).values;

const POOL_JOBS = {
  // Starting the pool counts in a single run. The best of several runs has it started.
  'all stages'() {
    let pool;
    return async () => {
      pool ??= await startPool();
      return pooledGrid(pool, await pool.interpolate(xy, values));
    };
  },
  'same grid': withFit((pool, spline) => () => pooledGrid(pool, spline)),
  'moved grid': withFit((pool, spline) => (run) => pooledGrid(pool, spline, movedBy(run))),
  queries: withFit((pool, spline) => () => pool.sample(spline, queries)),
  'new values': withFit(
    (pool, { mesh }) =>
      async () =>
        pooledGrid(pool, await pool.interpolate(mesh, values)),
  ),
};

const { seconds, result } = await bestOf(task.runs, await (task.backend === 'Pool' ? POOL_JOBS : JOBS)[task.job]());
const peakBytes = 1024 * process.resourceUsage().maxRSS;
const placeOf = task.job === 'queries' ? (q) => [queries[2 * q], queries[2 * q + 1]] : nodeOf(task.side);
console.log(
  JSON.stringify({ backend: gpu?.adapter.name ?? task.backend, seconds, peakBytes, ...checkValues(result, placeOf) }),
);
gpu?.destroy();
