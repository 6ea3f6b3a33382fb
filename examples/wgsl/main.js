import { interpolate } from 'trispline';
import { createGpu } from 'trispline/gpu';
import { values, xy } from '../data.js';

const gpu = await createGpu();
const { device } = gpu;
const { code, layout, bindGroup } = gpu.upload(interpolate(xy, values)).shader({ group: 0 });

// Positions are in the data's units, less `surface.origin`, which here is (0, 0).
const module = device.createShaderModule({
  code: `${code}
    struct Corner { @builtin(position) clip: vec4f, @location(0) position: vec2f }

    @vertex fn cover(@builtin(vertex_index) n: u32) -> Corner {
      let position = 2 * vec2f(f32(n & 1), f32(n >> 1));
      return Corner(vec4f(2 * position - 1, 0, 1), position);
    }

    @fragment fn paint(corner: Corner) -> @location(0) vec4f {
      let here = trispline_sample(corner.position);
      let light = 0.8 + 0.06 * (here.gradient.x - here.gradient.y);
      return vec4f(light * mix(vec3f(0, 0.3, 0.7), vec3f(1, 0.9, 0.2), here.value), 1) * f32(here.inside);
    }`,
});

const format = navigator.gpu.getPreferredCanvasFormat();
const pipeline = await device.createRenderPipelineAsync({
  layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
  vertex: { module },
  fragment: { module, targets: [{ format }] },
});

const context = document.querySelector('canvas').getContext('webgpu');
context.configure({ device, format, alphaMode: 'premultiplied' });
const encoder = device.createCommandEncoder();
const view = context.getCurrentTexture().createView();
const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
pass.setPipeline(pipeline);
pass.setBindGroup(0, bindGroup);
pass.draw(3);
pass.end();
device.queue.submit([encoder.finish()]);
