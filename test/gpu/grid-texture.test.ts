// The two ways that docs/gpu.md gives to read a grid's texture in a shader of one's own.
import { expect, onTestFinished, test } from 'vitest';
import { adapterSources } from '../../src/gpu/device/adapters-node.ts';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { readBuffer } from '../support/gpu.ts';

async function readThrough(gpu, declarations, expression, more = [], layout = 'auto') {
  const { device } = gpu;
  const plane = interpolateFunction(rectangleMesh(1), 'x + 2*y', { method: 'linear' });
  const { values } = await gpu.upload(plane).gridTexture({ width: 5, height: 3 });
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  const code = `
    @group(0) @binding(0) var<storage, read_write> result: f32;
    @group(0) @binding(1) var grid: texture_2d<f32>;
    ${declarations}
    @compute @workgroup_size(1) fn main() { result = ${expression}.r; }`;
  const module = device.createShaderModule({ code });
  const pipeline = await device.createComputePipelineAsync({ layout, compute: { module } });
  const entries = [{ buffer }, values.createView(), ...more].map((resource, binding) => ({ binding, resource }));
  device.pushErrorScope('validation');
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(1);
  pass.end();
  device.queue.submit([encoder.finish()]);
  return (await device.popErrorScope())?.message ?? (await readBuffer(device, buffer))[0];
}

/** At x = 0.3 and y = 0.6. */
const filtered = (gpu) =>
  readThrough(
    gpu,
    '@group(0) @binding(2) var linear: sampler;',
    'textureSampleLevel(grid, linear, (vec2f(0.3, 0.6) * vec2f(4, 2) + 0.5) / vec2f(5, 3), 0)',
    [gpu.device.createSampler({ magFilter: 'linear', minFilter: 'linear' })],
  );

async function findAdapter() {
  for (const source of await adapterSources()) {
    const adapter = await source.request({ featureLevel: 'compatibility' }, []);
    if (adapter) return adapter;
  }
}

test("the library's own device filters a grid, if its adapter can", async () => {
  const gpu = await createGpu();
  onTestFinished(() => gpu.destroy());
  // SwiftShader can, and llvmpipe cannot. A sampler's weights may have only 8 bits.
  const can = (await findAdapter()).features.has('float32-filterable');
  expect(await filtered(gpu)).toEqual(can ? expect.closeTo(1.5, 2) : expect.stringMatching(/UnfilterableFloat/));
});

test('a device without float32-filterable refuses that, but loads its nodes', async () => {
  const device = await (await findAdapter()).requestDevice();
  onTestFinished(() => device.destroy());
  const gpu = await createGpu({ device });
  expect(await filtered(gpu)).toMatch(/UnfilterableFloat/);
  const entries = [{ buffer: { type: 'storage' } }, { texture: { sampleType: 'unfilterable-float' } }].map(
    (entry, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, ...entry }),
  );
  for (const layout of [
    'auto',
    device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] }),
  ]) {
    expect(await readThrough(gpu, '', 'textureLoad(grid, vec2i(3, 1), 0)', [], layout)).toBeCloseTo(1.75, 6);
  }
});
