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

export class MeshIndex {
  readonly mesh: Triangulation;
  readonly lattice: Lattice;
  readonly bindGroup: GPUBindGroup;
  /** The constants that locate.wgsl asks for. */
  readonly constants: { ROW_BITS: string; WITH_PARTITION: boolean };
  readonly uploader: Uploader;
  private readonly shape: TgpuBuffer<typeof IndexShape> & UniformFlag;
  private readonly textures: GPUTexture[];

  constructor(context: Context, mesh: Triangulation) {
    const { device, root } = context;
    const texels = ROW * device.limits.maxTextureDimension2D;
    const advice = 'Draw a grid of the spline instead.';
    checkLimit(mesh.triangles.length / 3, Math.min(texels / 2, MAX_PACKED_TRIANGLES), 'triangle', advice);
    checkLimit(boundaryEdges(mesh).length, texels / 4, 'boundary edge', advice);
    this.mesh = mesh;
    this.lattice = new Lattice(mesh);
    const { triangles, boundary, cells } = indexDataOf(mesh);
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
    ];
    this.textures = tables.map((table) => textureFor(device, table));
    const views = this.textures.map((texture) => texture.createView());
    const entries = {
      triangles: views[0],
      boundary: views[1],
      cells: views[2],
      partitionNodes: views[3],
      indexShape: this.shape,
    };
    this.bindGroup = root.unwrap(root.createBindGroup(meshLayout, entries));
    this.uploader = new Uploader(context, triangles.byteLength + cells.entries.byteLength + partition.byteLength, true);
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
