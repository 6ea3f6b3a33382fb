// Each kernel beside an empty one that only writes its output, which is the limit of the adapter.
// Without an argument it runs itself on each software adapter; `here` takes whatever adapter the machine has.
import { execFileSync } from 'node:child_process';
import { createGpu, sweepJacobian } from '../dist/gpu/index.js';
import { interpolate, interpolateFunction, rectangleMesh, triangulate } from '../dist/index.js';
import { parametrize } from '../dist/region/index.js';
import { adapterEnvironment } from '../scripts/adapters.mjs';
import { ADAPTERS } from './support/contenders.mjs';
import { heightsAt, makePoints } from './support/inputs.mjs';
import { bestOf, checkValues, formatTime, nodeOf, printHeader, printRow } from './support/measure.mjs';

const SIDE = 2048;
const NODES = SIDE * SIDE;
const QUERIES = 2 ** 20;
const RUNS = 5;

/** Writes each of `count` floats its own index, 16 to a thread, and reads them back. */
function emptyKernel(device, count) {
  const code = `
    @group(0) @binding(0) var<storage, read_write> out: array<f32>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      for (var n = 16 * id.x; n < 16 * id.x + 16; n++) { out[n] = f32(n); }
    }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const buffer = device.createBuffer({ size: 4 * count, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  const copy = device.createBuffer({ size: 4 * count, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const bindings = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer } }],
  });
  const values = new Float32Array(count);
  return async () => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    pass.dispatchWorkgroups(count / (16 * 64));
    pass.end();
    encoder.copyBufferToBuffer(buffer, 0, copy, 0, 4 * count);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ);
    values.set(new Float32Array(copy.getMappedRange()));
    copy.unmap();
    return values;
  };
}

/** [name, outputs, work, whether a result is right] for each kernel. */
function kernels(gpu) {
  const xy = makePoints('random', 100_000);
  const mesh = triangulate(xy);
  const shape = { width: SIDE, height: SIDE, bounds: [0, 0, 1, 1] };
  const surfaceOf = (method) => gpu.upload(interpolate(mesh, heightsAt(xy), { method }));
  const isGridRight = ({ values }) => checkValues(values, nodeOf(SIDE)).medianError < 1e-3;
  const grids = ['linear', 'clough-tocher', 'powell-sabin', 'argyris', 'wang'].map((method) => {
    const surface = surfaceOf(method);
    return [`Grid, \`${method}\``, NODES, () => surface.grid(shape), isGridRight];
  });
  const surface = surfaceOf('clough-tocher');
  const queries = makePoints('random', QUERIES, 777);
  const areQueriesRight = (values) =>
    checkValues(values, (q) => [queries[2 * q], queries[2 * q + 1]]).medianError < 1e-6;
  // Linear interpolation of x² errs most at the middle of a cell, by a quarter of the cell's width squared.
  const parabola = gpu.upload(interpolateFunction(rectangleMesh(32), 'x^2', { method: 'linear' }));
  const rectangle = parametrize([0, 0, 3, 0, 3, 2, 0, 2], { size: [8, 8] });
  return [
    ...grids,
    ['Grid with gradients', 3 * NODES, () => surface.grid({ ...shape, gradients: true }), isGridRight],
    [
      `Scattered queries, located on the ${gpu.adapter.software ? 'CPU' : 'GPU'}`,
      QUERIES,
      () => surface.sample(queries),
      areQueriesRight,
    ],
    [
      'Error map, with its fit',
      NODES,
      () => parabola.errorMap('x^2', shape),
      ({ max }) => Math.abs(max * 4096 - 1) < 1e-3,
    ],
    [
      'Jacobian sweep',
      NODES,
      () => sweepJacobian(gpu, rectangle, { width: SIDE, height: SIDE }),
      ({ min }) => Math.abs(min - 6) < 0.1,
    ],
  ];
}

async function measure() {
  const gpu = await createGpu();
  const empty = await bestOf(RUNS, emptyKernel(gpu.device, NODES));
  if (empty.result.at(-1) !== NODES - 1) throw new Error('The empty kernel did not run.');
  printHeader([`Kernel, on ${gpu.adapter.name}`, 'Time', 'Times the empty kernel, for each output']);
  printRow(['Empty', formatTime(empty.seconds), '1.0']);
  for (const [name, outputs, work, isRight] of kernels(gpu)) {
    const { seconds, result } = await bestOf(RUNS, work);
    if (!isRight(result)) throw new Error(`${name}: the output is wrong.`);
    printRow([name, formatTime(seconds), (seconds / outputs / (empty.seconds / NODES)).toFixed(1)]);
  }
  console.log();
  gpu.destroy();
}

if (process.argv[2] === 'here') await measure();
else {
  for (const adapter of Object.values(ADAPTERS)) {
    const env = { ...process.env, ...adapterEnvironment(adapter) };
    execFileSync(process.execPath, [process.argv[1], 'here'], { env, stdio: 'inherit' });
  }
}
