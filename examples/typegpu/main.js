import { interpolate } from 'trispline';
import { createGpu } from 'trispline/gpu';
import tgpu from 'typegpu';
import { fullScreenTriangle } from 'typegpu/common';
import * as d from 'typegpu/data';
import { values, xy } from '../data.js';

const root = await tgpu.init();
const gpu = await createGpu({ device: root.device });
const { typegpu, bindGroup } = gpu.upload(interpolate(xy, values)).shader();

const canvas = document.querySelector('canvas');
const side = d.f32(canvas.height);

// Positions are in the data's units, less `surface.origin`, which here is (0, 0).
const fragment = tgpu.fragmentFn({ in: { pixel: d.builtin.position }, out: d.vec4f })`{
  let here = sample(vec2f(in.pixel.x, side - in.pixel.y) / side);
  let light = 0.8 + 0.06 * (here.gradient.x - here.gradient.y);
  return vec4f(light * mix(vec3f(0.3, 0.1, 0.7), vec3f(1, 0.7, 0.3), here.value), 1) * f32(here.inside);
}`.$uses({ sample: typegpu.sample, side });

const context = root.configureContext({ canvas, alphaMode: 'premultiplied' });
root
  .createRenderPipeline({ vertex: fullScreenTriangle, fragment })
  .with(typegpu.layout, bindGroup)
  .withColorAttachment({ view: context })
  .draw(3);
