// The 3D view's faces, made on the GPU for each frame from a fixed budget of tiles.
import type { Context } from '../../gpu/device/context.ts';
import type { Frame } from '../scene/frame.ts';
import type { Layer } from './layer.ts';
import type { reliefPipelines } from './pipelines.ts';
import { reliefLayout, TILE_QUADS, TILE_WORDS } from './schemas.ts';
import { chooseTiles, MAX_TILES } from './tiles.ts';

const TILE_VERTICES = (TILE_QUADS + 1) ** 2;
const TILE_INDICES = 6 * TILE_QUADS ** 2;

type ReliefPipelines = Awaited<ReturnType<typeof reliefPipelines>>;

export class Relief {
  private readonly context: Context;
  private readonly words = new Int32Array(MAX_TILES * TILE_WORDS);
  private readonly buffers: Record<'tiles' | 'vertices' | 'indices', GPUBuffer>;
  private readonly bindGroup: GPUBindGroup;
  private count = 0;

  constructor(context: Context) {
    const { device, root } = context;
    const create = (bytesPerTile: number, usage: number) =>
      device.createBuffer({
        label: 'trispline relief',
        size: MAX_TILES * bytesPerTile,
        usage: GPUBufferUsage.STORAGE | usage,
      });
    this.context = context;
    this.buffers = {
      tiles: create(4 * TILE_WORDS, GPUBufferUsage.COPY_DST),
      vertices: create(16 * TILE_VERTICES, GPUBufferUsage.VERTEX),
      indices: create(4 * TILE_INDICES, GPUBufferUsage.INDEX),
    };
    this.bindGroup = root.unwrap(root.createBindGroup(reliefLayout, this.buffers));
  }

  build(encoder: GPUCommandEncoder, pipelines: ReliefPipelines, layer: Layer, { projection, settings }: Frame): void {
    this.count = chooseTiles(projection, layer.sampler, layer.index.lattice, this.words, settings.antialias);
    this.context.device.queue.writeBuffer(this.buffers.tiles, 0, this.words);
    const pass = encoder.beginComputePass();
    layer.bind(pass);
    pass.setBindGroup(3, this.bindGroup);
    pass.setPipeline(pipelines.vertices);
    for (const chunk of layer.chunkGroups) {
      pass.setBindGroup(2, chunk);
      pass.dispatchWorkgroups(Math.ceil((this.count * TILE_VERTICES) / 64));
    }
    pass.setPipeline(pipelines.faces);
    pass.dispatchWorkgroups(1, TILE_QUADS / 4, this.count);
    pass.end();
  }

  draw(pass: GPURenderPassEncoder, pipelines: ReliefPipelines): void {
    pass.setPipeline(pipelines.find);
    pass.setVertexBuffer(0, this.buffers.vertices);
    pass.setIndexBuffer(this.buffers.indices, 'uint32');
    pass.drawIndexed(this.count * TILE_INDICES);
  }

  destroy(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }
}
