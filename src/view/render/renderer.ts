// The passes of a frame: find what each pixel shows, shade it from the spline, then add the marks, and the legend
// or the figure.

import { clamp } from '../../core/numbers.ts';
import type { Context } from '../../gpu/device/context.ts';
import { allCompiled } from '../../gpu/device/pipeline-cache.ts';
import { MeshIndex } from '../../gpu/search/mesh-index.ts';
import { colourTable, TABLE_ENTRIES } from '../../picture/colours.ts';
import type { Box, Picture } from '../../picture/picture.ts';
import { paletteOf } from '../../picture/scale.ts';
import { backgroundOf, type Frame, samplesOf, surfaceBox } from '../scene/frame.ts';
import { MARK_LENGTH, Marks } from '../scene/marks.ts';
import { addOverlays } from '../scene/overlays.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { Layer } from './layer.ts';
import { type LayerPipelines, layerPipelines } from './layer-pipelines.ts';
import { type Panel, panelOf, sheetOf } from './panel.ts';
import { CHUNK_DEPTH, copyPipeline, DEPTH_FORMAT, FOUND_FORMAT } from './pipelines.ts';
import { Relief } from './relief.ts';
import { sceneOf } from './scene-uniforms.ts';
import { imagesLayout } from './schemas.ts';
import { listsOf } from './value-uniforms.ts';

const CLEAR = [0, 0, 0, 0];

/** A frame whose surfaces are on the GPU and whose pipelines are compiled. */
export interface Loaded {
  readonly frame: Frame;
  /** Rejects if the GPU had no memory for the surfaces. */
  readonly held: Promise<void>;
  readonly pipelines: {
    readonly layers: LayerPipelines[];
    readonly panel?: GPURenderPipeline;
    /** These shrink a picture of 2 and of 3 samples a side. */
    readonly shrink?: GPURenderPipeline[];
  };
}

export class Renderer {
  private readonly context: Context;
  private readonly textures = new Map<string, GPUTexture>();
  private readonly layers: Layer[] = [];
  private indexes: MeshIndex[] = [];
  private relief?: Relief;
  private marks?: { list: Marks; buffer: GPUBuffer };
  private legend?: { key: string; panel?: Panel & { texture: GPUTexture } };

  constructor(context: Context) {
    this.context = context;
  }

  /**
   * Uploads and compiles what a frame needs, and gives a promise only if it must. Draw it before loading another.
   * `replaced` is as in `layerPipelines`.
   */
  load(frame: Frame, format: GPUTextureFormat, replaced?: Promise<unknown>[]): Loaded | Promise<Loaded> {
    const { context, layers } = this;
    const held = context.guard(() => this.hold(frame.samplers));
    const compile = () =>
      allCompiled({
        layers: allCompiled(layers.map((layer) => layerPipelines(context, frame, layer, format, replaced))),
        panel: frame.figure || (frame.settings.legend && frame.look.legend) ? copyPipeline(context, format) : undefined,
        shrink: frame.settings.antialias
          ? allCompiled([2, 3].map((samples) => copyPipeline(context, format, samples)))
          : undefined,
      });
    // The shaders depend on the index. They compile while the coefficients, which take longer, are still being written.
    const indexing = this.indexes.flatMap(({ uploader }) => uploader.filling ?? []);
    const pipelines = indexing.length > 0 ? Promise.all(indexing).then(compile) : compile();
    const filling = layers.flatMap((layer) => layer.filling ?? []);
    if (filling.length === 0 && !(pipelines instanceof Promise)) return { frame, held, pipelines };
    return Promise.all([pipelines, held, ...filling]).then(([pipelines]) => ({ frame, held, pipelines }));
  }

  /** Submits the frame at once, and resolves when the GPU has drawn it. */
  async draw(loaded: Loaded, target: GPUTexture): Promise<void> {
    const { frame, held, pipelines } = loaded;
    const { context, layers } = this;
    const submitted = context.guard(() => {
      // These are as large as the picture, and a map in one pass needs none.
      if (!pipelines.layers.some(({ relief, findOnMap }) => relief || findOnMap)) this.free('found', 'depth', 'shaded');
      if (!frame.figure) this.free('sheet');
      const [red, green, blue, alpha] = backgroundOf(frame.settings);
      this.submit((encoder) => this.pass(encoder, target, [red * alpha, green * alpha, blue * alpha, alpha]).end());
      this.drawSheet(loaded, 'under', target);
      this.drawLayers(loaded, target);
      if (frame.figure) this.drawSheet(loaded, 'over', target);
      else if (pipelines.panel) this.drawLegend(pipelines.panel, frame, target);
    });
    await Promise.all([...layers.map(({ ready }) => ready), held, submitted, context.workDone()]);
  }

  /** Frees everything. It can draw again afterwards. */
  release(): void {
    this.hold([]);
  }

  private hold(samplers: readonly SurfaceSampler[]): void {
    const { layers, context } = this;
    const kept = samplers.findIndex((sampler, n) => !layers[n]?.adopt(sampler));
    for (const layer of layers.splice(kept < 0 ? samplers.length : kept)) layer.destroy();
    const isUsed = (index: MeshIndex) => samplers.some(({ mesh }) => mesh === index.mesh);
    for (const index of this.indexes) if (!isUsed(index)) index.destroy();
    this.indexes = this.indexes.filter(isUsed);
    for (const sampler of samplers.slice(layers.length)) {
      const index = this.indexes.find(({ mesh }) => mesh === sampler.mesh) ?? new MeshIndex(context, sampler.mesh);
      if (!this.indexes.includes(index)) this.indexes.push(index);
      layers.push(new Layer(context, sampler, index));
    }
    if (samplers.length > 0) return;
    for (const resource of [this.relief, this.marks?.buffer]) resource?.destroy();
    this.free(...this.textures.keys());
    this.relief = this.marks = this.legend = undefined;
  }

  /** Each layer is submitted alone, since the next one overwrites the buffers that they share. */
  private submit(encode: (encoder: GPUCommandEncoder) => void): void {
    const { device } = this.context;
    const encoder = device.createCommandEncoder();
    encode(encoder);
    device.queue.submit([encoder.finish()]);
  }

  /** With antialiasing they are drawn on a finer texture, which is then shrunk onto the target. */
  private drawLayers({ frame, pipelines }: Loaded, target: GPUTexture): void {
    const { layers, context } = this;
    const samples = samplesOf(frame, [target.width, target.height], context.device.limits.maxTextureDimension2D);
    const shrink = layers.length > 0 ? pipelines.shrink?.[samples - 2] : undefined;
    const fine = shrink ? this.texture('fine', target.format, samples * target.width, samples * target.height) : target;
    if (shrink) this.submit((encoder) => this.pass(encoder, fine, CLEAR).end());
    else this.free('fine');
    const [left, top, width, height] = surfaceBox(frame, target.width, target.height).map((side) => samples * side);
    const split = layers.length > 1 ? clamp(Math.round(frame.settings.swipe * fine.width) - left, 0, width) : width;
    const lists = listsOf(frame.look);
    layers.forEach((layer, n) => {
      if (lists) context.device.queue.writeBuffer(layer.lists, 0, lists);
      const strip: Box = n === 0 ? [left, top, split, height] : [left + split, top, width - split, height];
      layer.scene.write(sceneOf(frame, layer, fine.width, fine.height));
      if (strip[2] > 0)
        this.submit((encoder) => this.drawLayer(encoder, pipelines.layers[n], frame, layer, fine, strip));
    });
    if (shrink) this.copy(shrink, fine, target);
  }

  private drawLayer(
    encoder: GPUCommandEncoder,
    pipelines: LayerPipelines,
    frame: Frame,
    layer: Layer,
    target: GPUTexture,
    strip: Box,
  ): void {
    const { is3d } = frame.projection.stage;
    const { format, width, height } = target;
    const begin = (texture: GPUTexture, clear?: GPUColor, depth?: GPUTexture) => {
      const pass = this.pass(encoder, texture, clear, depth);
      pass.setScissorRect(...strip);
      layer.bind(pass);
      return pass;
    };

    const isOnePass = !pipelines.relief && !pipelines.findOnMap;
    const found = isOnePass
      ? this.texture('none', FOUND_FORMAT, 1, 1)
      : this.texture('found', FOUND_FORMAT, width, height);
    const depth = isOnePass ? undefined : this.texture('depth', DEPTH_FORMAT, width, height);
    if (pipelines.relief) {
      this.relief ??= new Relief(this.context);
      this.relief.build(encoder, pipelines.relief, layer, frame);
      const finding = begin(found, CLEAR, depth);
      this.relief.draw(finding, pipelines.relief);
      finding.end();
    } else if (pipelines.findOnMap) {
      const finding = begin(found, CLEAR, depth);
      finding.setPipeline(pipelines.findOnMap);
      finding.draw(3);
      finding.end();
    }

    const { legend } = frame.look;
    const colours = { data: legend ? paletteOf(legend) : colourTable('grey'), width: TABLE_ENTRIES, height: 1 };
    const table = this.upload('colours', colours);
    const shaded = is3d ? this.texture('shaded', format, width, height) : target;
    let pass = is3d ? begin(shaded, CLEAR) : begin(shaded, undefined, depth);
    pass.setPipeline(pipelines.shade);
    pass.setBindGroup(3, this.images(found, table));
    for (const [n, chunk] of layer.chunkGroups.entries()) {
      pass.setViewport(0, 0, width, height, (n + 1) * CHUNK_DEPTH, (n + 1) * CHUNK_DEPTH);
      pass.setBindGroup(2, chunk);
      pass.draw(3);
    }
    if (!isOnePass) {
      pass.end();
      pass = begin(target);
      pass.setBindGroup(3, this.images(found, is3d ? shaded : table));
    }
    if (pipelines.silhouette) {
      pass.setPipeline(pipelines.silhouette);
      pass.draw(3);
    }
    if (pipelines.marks) this.drawMarks(pass, pipelines.marks, frame, layer.sampler, target);
    pass.end();
  }

  private drawMarks(
    pass: GPURenderPassEncoder,
    pipeline: GPURenderPipeline,
    { settings, projection }: Frame,
    sampler: SurfaceSampler,
    target: GPUTexture,
  ): void {
    const { device } = this.context;
    if (!this.marks) {
      const list = new Marks();
      const usage = GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST;
      this.marks = {
        list,
        buffer: device.createBuffer({ label: 'trispline marks', size: list.floats.byteLength, usage }),
      };
    }
    const { list, buffer } = this.marks;
    list.count = 0;
    list.ratio = target.width / projection.stage.width;
    addOverlays(list, settings, projection, sampler);
    if (list.count === 0) return;
    device.queue.writeBuffer(buffer, 0, list.floats, 0, list.count * MARK_LENGTH);
    pass.setPipeline(pipeline);
    pass.setVertexBuffer(0, buffer);
    pass.draw(4, list.count);
  }

  private drawLegend(pipeline: GPURenderPipeline, frame: Frame, target: GPUTexture): void {
    const { width, height } = target;
    const key = JSON.stringify([frame.look.legend, frame.projection.stage.width, width, height]);
    if (this.legend?.key !== key) {
      const panel = panelOf(frame, width, height);
      this.legend = { key, panel: panel && { ...panel, texture: this.upload('legend', panel.picture) } };
    }
    if (!this.legend.panel) return;
    const { texture, left, top } = this.legend.panel;
    this.copy(pipeline, texture, target, [left, top, texture.width, texture.height]);
  }

  private drawSheet({ frame, pipelines }: Loaded, side: 'under' | 'over', target: GPUTexture): void {
    const sheet = sheetOf(frame, side, target.width, target.height);
    if (sheet && pipelines.panel) this.copy(pipelines.panel, this.upload('sheet', sheet.picture), target);
  }

  private copy(pipeline: GPURenderPipeline, picture: GPUTexture, target: GPUTexture, box?: Box): void {
    this.submit((encoder) => {
      const pass = this.pass(encoder, target);
      if (box) {
        pass.setViewport(...box, 0, 1);
        pass.setScissorRect(...box);
      }
      this.layers[0].bind(pass);
      pass.setBindGroup(3, this.images(this.texture('none', FOUND_FORMAT, 1, 1), picture));
      pass.setPipeline(pipeline);
      pass.draw(3);
      pass.end();
    });
  }

  private pass(encoder: GPUCommandEncoder, texture: GPUTexture, clearValue?: GPUColor, depth?: GPUTexture) {
    const loadOp = clearValue ? 'clear' : 'load';
    return encoder.beginRenderPass({
      colorAttachments: [{ view: texture.createView(), loadOp, clearValue, storeOp: 'store' }],
      depthStencilAttachment: depth && {
        view: depth.createView(),
        depthLoadOp: loadOp,
        depthClearValue: 0,
        depthStoreOp: 'store',
      },
    });
  }

  private images(found: GPUTexture, table: GPUTexture): GPUBindGroup {
    const { root } = this.context;
    return root.unwrap(root.createBindGroup(imagesLayout, { found: found.createView(), table: table.createView() }));
  }

  /** A texture that is kept by its name for as long as its size is the same. */
  private texture(name: string, format: GPUTextureFormat, width: number, height: number): GPUTexture {
    let texture = this.textures.get(name);
    if (texture?.width !== width || texture.height !== height) {
      texture?.destroy();
      const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
      texture = this.context.device.createTexture({ label: `trispline ${name}`, size: [width, height], format, usage });
      this.textures.set(name, texture);
    }
    return texture;
  }

  private free(...names: string[]): void {
    for (const name of names) {
      this.textures.get(name)?.destroy();
      this.textures.delete(name);
    }
  }

  private upload(name: string, { data, width, height }: Picture): GPUTexture {
    const texture = this.texture(name, 'rgba8unorm', width, height);
    this.context.device.queue.writeTexture({ texture }, data, { bytesPerRow: 4 * width }, [width, height]);
    return texture;
  }
}
