import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { expect, test } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { interpolate, triangulate } from '../../src/index.ts';
import { disagreement } from '../support/agreement.ts';
import { bufferOf, onGpu, readBuffer, readTexture, useGpu, withLimits } from '../support/gpu.ts';
import { franke, moved, randomPoints, randomValues, valuesAt } from '../support/points.ts';
import { thrownBy } from '../support/thrown-by.ts';
import { expectSamplesOf, samplerOf } from '../support/user-shader.ts';

const gpu = useGpu();
const XY = randomPoints(300);
const smooth = interpolate(XY, valuesAt(XY, franke));
const AROUND = moved(randomPoints(3000, 7), -0.2, -0.2, 1.4);

test('a compute shader follows new values at survey offsets, also while a call is unfinished', async () => {
  const sites = moved(randomPoints(5000), 500_000, 6_500_000, 1000);
  const spline = interpolate(sites, randomValues(5000), { range: [0, 1] });
  const surface = gpu().upload(spline);
  const sample = samplerOf(gpu(), surface);
  const queries = moved(AROUND, 500_000, 6_500_000, 1000);
  await expectSamplesOf(spline, sample, queries);

  const size = { width: 30, height: 30 };
  const unfinished = surface.grid(size);
  const clipped = randomValues(5000, 3).map((value) => Math.max(value, 0.7));
  surface.update(interpolate(spline.mesh, clipped, { range: [0.7, 1] }));
  const { values } = await expectSamplesOf(surface.spline, sample, queries);
  expect(values.filter((value) => value < 0.7)).toHaveLength(0);
  expect(disagreement((await unfinished).values, spline.grid(size).values)).toBeLessThan(1e-5);

  // Rounding to f32 puts half of the hull's sites just outside.
  expect((await sample(spline.mesh.xy)).inside).not.toContain(0);
  expect([...(await sample([Number.NaN, 6_500_500, 500_500, Infinity, 1e30, -1e30])).inside]).toEqual([0, 0, 0]);
});

test('outside, the nearest boundary point gives the value, with axes in different units', async () => {
  const stretched = (xy) => xy.map((coordinate, n) => (n & 1 ? coordinate : 1000 * coordinate));
  const options = { outside: 'nearest', method: 'powell-sabin' };
  const spline = interpolate(triangulate(stretched(XY), { rescale: true }), valuesAt(XY, franke), options);
  const queries = stretched([...AROUND, ...moved(randomPoints(200), -5, -5, 10)]);
  await expectSamplesOf(spline, samplerOf(gpu(), gpu().upload(spline)), queries);
});

test("a fragment shader samples two surfaces, and may use the library's inner names for its own", async () => {
  const { device } = gpu();
  const splines = [smooth, interpolate(XY, randomValues(300), { method: 'linear' })];
  const surfaces = splines.map((spline) => gpu().upload(spline));
  const shaders = [surfaces[0].shader(), surfaces[1].shader({ group: 1, prefix: 'other' })];
  const module = device.createShaderModule({
    code: `${shaders[0].code} ${shaders[1].code}
      const NONE = 0.25; const records = 32.0; struct Placement { at: vec2f }
      fn locate(pixel: vec2f) -> Placement { return Placement(NONE + pixel / records); }
      @vertex fn vertex(@builtin(vertex_index) n: u32) -> @builtin(position) vec4f {
        return vec4f(f32(n & 1) * 4 - 1, f32(n & 2) * 2 - 1, 0, 1);
      }
      @fragment fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec2f {
        return vec2f(trispline_sample(locate(pixel.xy).at).value, other_sample(locate(pixel.xy).at).value);
      }`,
  });
  const pipeline = await device.createRenderPipelineAsync({
    layout: device.createPipelineLayout({ bindGroupLayouts: shaders.map(({ layout }) => layout) }),
    vertex: { module },
    fragment: { module, targets: [{ format: 'rg32float' }] },
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [16, 16], format: 'rg32float', usage });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
  });
  pass.setPipeline(pipeline);
  for (const [group, { bindGroup }] of shaders.entries()) pass.setBindGroup(group, bindGroup);
  pass.draw(3);
  pass.end();
  device.queue.submit([encoder.finish()]);
  const at = (pixel, axis) => surfaces[0].origin[axis] + 0.25 + (pixel + 0.5) / 32;
  const expected = Array.from({ length: 512 }, (_, n) => splines[n & 1].value(at((n >> 1) & 15, 0), at(n >> 5, 1)));
  expect(disagreement(await readTexture(device, texture, 2), expected)).toBeLessThan(1e-5);
});

test('TypeGPU calls it as a typed function', async () => {
  const { device } = gpu();
  const root = tgpu.initFromDevice({ device });
  const surface = gpu().upload(smooth);
  const { typegpu, bindGroup } = surface.shader();
  const { positions, points } = onGpu(surface, [0.3, 0.6]);
  const layout = tgpu.bindGroupLayout({ numbers: { storage: d.arrayOf(d.vec4f), access: 'mutable' } });
  const numbers = bufferOf(device, [...positions, 0, 0]);
  const compute = tgpu
    .computeFn({ workgroupSize: [1] })(`{
      let found = sample(bound.numbers[0].xy);
      bound.numbers[0] = vec4f(found.value, found.gradient, f32(found.inside));
    }`)
    .$uses({ sample: typegpu.sample, bound: layout.$ });
  root
    .createComputePipeline({ compute })
    .with(typegpu.layout, bindGroup)
    .with(root.createBindGroup(layout, { numbers }))
    .dispatchWorkgroups(1);
  const { values, gradients } = smooth.sample(points, { gradients: true });
  expect(disagreement(await readBuffer(device, numbers), [...values, ...gradients, 1])).toBeLessThan(1e-5);
});

test('a dropped point keeps the origin and the code, and another method asks for a new shader', () => {
  const spline = interpolate([-0.1, -0.1, ...XY], randomValues(301), { missing: 'drop' });
  const surface = gpu().upload(spline);
  const shader = surface.shader();
  const { bindGroup } = shader;
  surface.update(spline.withValues(randomValues(301).with(0, Number.NaN)));
  expect(surface.origin).toEqual([-0.1, -0.1]);
  expect(shader.bindGroup).not.toBe(bindGroup);
  surface.update(interpolate([50, 60, 51, 60, 50, 61], [0, 1, 2], { method: 'linear' }));
  expect(surface.origin).toEqual([50, 60]);
  expect(thrownBy(() => shader.bindGroup).message).toMatch(/Call shader\(\) again/);
  surface.destroy();
  expect([() => shader.bindGroup, () => surface.shader()].map((call) => thrownBy(call).code)).toEqual([
    'destroyed',
    'destroyed',
  ]);
});

test('limits and bad options are refused', async () => {
  const surface = gpu().upload(smooth);
  expect(thrownBy(() => surface.shader({ group: 4 })).code).toBe('limit-exceeded');
  for (const options of [{ group: -1 }, { prefix: 'a b' }, { stage: 'vertex' }])
    expect(thrownBy(() => surface.shader(options)).code).toBe('invalid-argument');
  const tiny = gpu().upload(interpolate(moved(XY, 0, 0, 1e-30), randomValues(300)));
  expect(thrownBy(() => tiny.shader()).message).toMatch(/Scale the coordinates/);
  const small = await createGpu({ device: withLimits(gpu().device, { maxStorageBufferBindingSize: 17_600 }) });
  expect(thrownBy(() => small.upload(smooth).shader()).message).toMatch(/triangles are more than the limit of 100\./);
  small.destroy();
});
