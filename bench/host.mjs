// The host's share of each call: its time on Dawn's null back end, a GPU that takes no time and computes nothing.
// The same calls then run on the machine's own adapter, by the path that hardware takes, and are checked against the CPU.
import { create, globals } from 'webgpu';
import { createGpu } from '../dist/gpu/index.js';
import { errorMap, interpolate, interpolateFunction } from '../dist/index.js';
import { heightsAt, makePoints } from './support/inputs.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const RUNS = 5;
const QUERIES = 1_000_000;
const xy = makePoints('random', 100_000);
const spline = interpolate(xy, heightsAt(xy));
// Each query is exactly an f32 position, measured from the surface's origin.
const origin = spline.mesh.bounds;
const queries = makePoints('random', QUERIES, 777).map((at, n) => origin[n & 1] + Math.fround(at - origin[n & 1]));
const windowOf = (run) => ({ width: 2048, height: 2048, bounds: [0.001 * run, 0, 1, 1 - 0.001 * run] });

Object.assign(globalThis, globals);
const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
const storage = (device, floats) => device.createBuffer({ size: 4 * floats, usage: STORAGE | COPY_SRC | COPY_DST });

const rough = heightsAt(xy).map((height, p) => 0.9 * height + 0.1 * Math.sin(p * p));
let updated;
const NEW_VALUES = {
  cpu() {
    updated ??= idle.upload(spline);
    updated.update(spline.withValues(rough));
    return updated.spline;
  },
  sampled: async (surface) => ({ values: await surface.sample(queries.subarray(0, 200_000)) }),
  tolerance: 2e-4,
};

/** Each run is the first call of a surface. The errors are about 4e-8. */
function errorRow(formula) {
  const fitted = spline.withValues(interpolateFunction(spline.mesh, formula, { method: 'linear' }).sample(xy));
  const shape = { width: 2048, height: 2048 };
  return {
    name: `Error map of \`${formula}\`, 2048², first call`,
    cpu: () => errorMap(fitted, formula, shape),
    call(_surface, _device, gpu) {
      const fresh = Array.from({ length: gpu === idle ? RUNS : 1 }, () => gpu.upload(fitted));
      return () => {
        const surface = fresh.pop();
        return surface.errorMap(formula, shape).finally(() => surface.destroy());
      };
    },
    tolerance: 1e-9,
  };
}

/**
 * Each row's `cpu(run)` is what the call is compared with. `call(surface, device, gpu)` does its untimed set-up, and returns
 * what to time. Both give `values`, which may be a buffer. A call that only changes the surface has `sampled`,
 * which gives them afterwards from a surface or a spline.
 */
const ROWS = [
  {
    name: '`gridBuffer`, 2048², a new window each time',
    cpu: (run) => spline.grid(windowOf(run)),
    call: (surface) => (run) => surface.gridBuffer(windowOf(run)),
  },
  {
    name: 'The same, `into` a buffer',
    cpu: (run) => spline.grid(windowOf(run)),
    call(surface, device) {
      const into = storage(device, 2048 ** 2);
      return (run) => surface.gridBuffer({ ...windowOf(run), into });
    },
  },
  {
    name: '`sample`, 1,000,000 queries from an array',
    cpu: () => ({ values: spline.sample(queries) }),
    call: (surface) => async () => ({ values: await surface.sample(queries) }),
  },
  {
    name: '`sampleBuffer`, the same from a buffer',
    cpu: () => ({ values: spline.sample(queries) }),
    call(surface, device) {
      const points = storage(device, queries.length);
      device.queue.writeBuffer(
        points,
        0,
        Float32Array.from(queries, (at, n) => at - surface.origin[n & 1]),
      );
      return () => surface.sampleBuffer(points, { count: QUERIES });
    },
  },
  {
    name: '`setValues`, beside `withValues` and `update`',
    ...NEW_VALUES,
    call: (surface) => () => surface.setValues(rough),
  },
  {
    name: 'The same from a buffer',
    ...NEW_VALUES,
    call(surface, device) {
      const values = storage(device, rough.length);
      device.queue.writeBuffer(values, 0, Float32Array.from(rough));
      return () => surface.setValues(values);
    },
  },
  errorRow('sin(6*x) * cos(4*y)'),
  errorRow('franke'),
];

async function numbersOf(device, values) {
  if (ArrayBuffer.isView(values)) return values;
  const copy = device.createBuffer({ size: values.size, usage: MAP_READ | COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(values, 0, copy, 0, values.size);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(GPUMapMode.READ);
  return new Float32Array(copy.getMappedRange());
}

/** The values span 2, and the GPU promises 1e-5 of that. */
function check({ name, tolerance = 2e-5 }, found, expected) {
  const isWrong = (value, n) =>
    Number.isNaN(value) !== Number.isNaN(found[n]) || Math.abs(value - found[n]) > tolerance;
  const wrong = expected.filter(isWrong).length;
  if (found.length !== expected.length || wrong > 0) throw new Error(`${name}: ${wrong} results are wrong.`);
}

const dawn = create(['backend=null']);
const idle = await createGpu({ device: await (await dawn.requestAdapter()).requestDevice() });
const real = await createGpu();
real.context.locatesOnGpu = true;

printHeader([`Call, with 100,000 points, checked on ${real.adapter.name}`, 'Host time', 'On the CPU', 'Share']);
for (const row of ROWS) {
  const cpu = await bestOf(RUNS, row.cpu);
  const surfaces = [idle, real].map((gpu) => gpu.upload(spline));
  const host = await bestOf(RUNS, await row.call(surfaces[0], idle.device, idle));
  const result = await (await row.call(surfaces[1], real.device, real))(RUNS - 1);
  const [found, expected] = row.sampled
    ? await Promise.all([surfaces[1], cpu.result].map(row.sampled))
    : [result, cpu.result];
  check(row, await numbersOf(real.device, found.values), expected.values);
  const share = `${((100 * host.seconds) / cpu.seconds).toPrecision(2)}%`;
  printRow([row.name, formatTime(host.seconds), formatTime(cpu.seconds), share]);
  for (const surface of surfaces) surface.destroy();
}
real.destroy();
idle.device.destroy();
// Dawn crashes if its instance is collected before its devices.
globalThis.keptDawn = dawn;
