import { expect } from 'vitest';
import { disagreement } from './agreement.ts';
import { bufferOf, onGpu, readBuffer } from './gpu.ts';

/** Compiles a user's kernel round `trispline_sample`, and returns a function that runs it at points of the data. */
export function samplerOf({ device }, surface) {
  const { code, layout, bindGroup } = surface.shader({ group: 1 });
  const module = device.createShaderModule({
    code: `${code}
      @group(0) @binding(0) var<storage, read_write> items: array<vec4f>;
      @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
        if (id.x >= arrayLength(&items)) { return; }
        let found = trispline_sample(items[id.x].xy);
        items[id.x] = vec4f(found.value, found.gradient, f32(found.inside));
      }`,
  });
  const entry = { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } };
  const own = device.createBindGroupLayout({ entries: [entry] });
  const compiling = device.createComputePipelineAsync({
    layout: device.createPipelineLayout({ bindGroupLayouts: [own, layout] }),
    compute: { module },
  });
  return async (xy) => {
    const { positions, points } = onGpu(surface, xy);
    const buffer = bufferOf(
      device,
      [...positions].flatMap((number, n) => (n & 1 ? [number, 0, 0] : [number])),
    );
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(await compiling);
    pass.setBindGroup(0, device.createBindGroup({ layout: own, entries: [{ binding: 0, resource: { buffer } }] }));
    pass.setBindGroup(1, bindGroup);
    pass.dispatchWorkgroups(Math.ceil(xy.length / 128));
    pass.end();
    device.queue.submit([encoder.finish()]);
    const items = await readBuffer(device, buffer);
    const fields = (...wanted) => items.filter((_, n) => wanted.includes(n % 4));
    return { points, values: fields(0), gradients: fields(1, 2), inside: fields(3) };
  };
}

/** Where the spline has no value, the shader must give zeros. They are returned as NaN. */
export async function expectSamplesOf(spline, sample, xy, gradientTolerance = 1e-4) {
  const { points, values, gradients, inside } = await sample(xy);
  const expected = spline.sample(points, { gradients: true });
  const isInside = (q) => Number(spline.mesh.locate(points[2 * q], points[2 * q + 1]).kind !== 'outside');
  expect(inside.filter((flag, q) => flag !== isInside(q))).toHaveLength(0);
  const blanked = (found, wanted) =>
    found.map((number, n) => (number === 0 && Number.isNaN(wanted[n]) ? wanted[n] : number));
  expect(disagreement(blanked(values, expected.values), expected.values)).toBeLessThan(1e-5);
  expect(disagreement(blanked(gradients, expected.gradients), expected.gradients)).toBeLessThan(gradientTolerance);
  return { values: blanked(values, expected.values) };
}
