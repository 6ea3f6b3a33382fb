// A mesh's point-location index on the GPU: the bind group that shaders/search/locate.wgsl reads. Its tables are
// textures, which hold far more than a storage binding and leave the fragment stage's few storage bindings free.

import type { TgpuBuffer, UniformFlag } from 'typegpu';
import * as d from 'typegpu/data';
import { checkLimit } from '../../core/limits.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import { STEP_BYTES, Uploader } from '../device/uploader.ts';
import { BOUNDARY_NODE_WORDS, indexDataOf, MAX_PACKED_TRIANGLES } from './index-data.ts';
import { Lattice } from './lattice.ts';
import { IndexShape, meshLayout, ROW_BITS } from './schemas.ts';

const ROW = 2 ** ROW_BITS;

type TableName = 'triangles' | 'boundary' | 'cells' | 'partitionNodes' | 'remainders';

/** What a device's textures limit. */
function sizesOf(device: GPUDevice, mesh: Triangulation) {
  const texels = ROW * device.limits.maxTextureDimension2D;
  return [
    { count: mesh.triangles.length / 3, limit: Math.min(texels / 2, MAX_PACKED_TRIANGLES), noun: 'triangle' },
    { count: boundaryEdges(mesh).length, limit: texels / 4, noun: 'boundary edge' },
  ];
}

export function canIndex(device: GPUDevice, mesh: Triangulation): boolean {
  return sizesOf(device, mesh).every(({ count, limit }) => count <= limit);
}

export class MeshIndex {
  readonly mesh: Triangulation;
  readonly lattice: Lattice;
  readonly bindGroup: GPUBindGroup;
  /** For other bind groups that hold the index. */
  readonly entries: Record<TableName, GPUTextureView> & { indexShape: TgpuBuffer<typeof IndexShape> & UniformFlag };
  /** The constants that locate.wgsl asks for. */
  readonly constants: { ROW_BITS: string; WITH_PARTITION: boolean };
  readonly uploader: Uploader;
  private readonly shape: TgpuBuffer<typeof IndexShape> & UniformFlag;
  private readonly textures: GPUTexture[];

  /** A caller that leaves `mayWait` set must wait for `uploader.filling`. */
  constructor(context: Context, mesh: Triangulation, dataOf = indexDataOf, mayWait = true) {
    const { device, root } = context;
    for (const { count, limit, noun } of sizesOf(device, mesh))
      checkLimit(count, limit, noun, 'Use a grid of the spline instead.');
    this.mesh = mesh;
    this.lattice = new Lattice(mesh);
    const { triangles, boundary, cells, remainders = new Int32Array(4) } = dataOf(mesh);
    this.constants = { ROW_BITS: `${ROW_BITS}u`, WITH_PARTITION: cells.partition !== undefined };
    this.shape = root
      .createBuffer(IndexShape, {
        latticeEnd: d.vec2i(...this.lattice.end),
        cellShift: cells.shift,
        cellColumns: cells.columns,
        boundaryNodes: boundary.length / BOUNDARY_NODE_WORDS,
      })
      .$usage('uniform');
    const partition = cells.partition ?? new Int32Array(4);
    const tables = [
      { words: triangles, channels: 4 },
      { words: boundary, channels: 4 },
      { words: cells.entries, channels: 1 },
      { words: partition, channels: 4 },
      { words: remainders, channels: 4 },
    ];
    this.textures = tables.map((table) => textureFor(device, table));
    const views = this.textures.map((texture) => texture.createView());
    this.entries = {
      triangles: views[0],
      boundary: views[1],
      cells: views[2],
      partitionNodes: views[3],
      remainders: views[4],
      indexShape: this.shape,
    };
    this.bindGroup = root.unwrap(root.createBindGroup(meshLayout, this.entries));
    this.uploader = new Uploader(
      context,
      triangles.byteLength + cells.entries.byteLength + partition.byteLength,
      mayWait,
    );
    this.uploader.run(writeTables(device, tables, this.textures));
  }

  destroy(): void {
    this.uploader.stop();
    this.shape.destroy();
    for (const texture of this.textures) texture.destroy();
  }
}

interface Table {
  readonly words: Int32Array;
  readonly channels: number;
}

function textureFor(device: GPUDevice, { words, channels }: Table): GPUTexture {
  return device.createTexture({
    label: 'trispline mesh',
    size: [ROW, Math.ceil(words.length / channels / ROW)],
    format: channels === 1 ? 'r32sint' : 'rgba32sint',
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
}

/** Whole rows, a few at a time, and then the part of a row that is left. */
function* writeTables(device: GPUDevice, tables: Table[], textures: GPUTexture[]): Iterator<void> {
  for (const [n, { words, channels }] of tables.entries()) {
    const bytesPerRow = 4 * ROW * channels;
    for (let done = 0, count = words.length / channels; done < count; ) {
      const width = Math.min(ROW, count - done);
      const height = Math.min(Math.ceil(STEP_BYTES / bytesPerRow), Math.floor((count - done) / width));
      const part = words.subarray(done * channels, (done + width * height) * channels);
      device.queue.writeTexture({ texture: textures[n], origin: [0, done / ROW] }, part, { bytesPerRow }, [
        width,
        height,
      ]);
      done += width * height;
      yield;
    }
  }
}
