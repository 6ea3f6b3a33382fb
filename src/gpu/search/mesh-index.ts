// All that shaders/search/locate.wgsl reads. It depends on the mesh alone, and is in textures since they hold far more
// than a storage binding and leave the fragment stage's few bindings free.

import locate from '../../../shaders/search/locate.wgsl?raw';
import { checkLimit } from '../../core/limits.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import { STEP_BYTES, Uploader } from '../device/uploader.ts';
import { indexDataOf, MAX_PACKED_TRIANGLES } from './index-data.ts';
import { Lattice } from './lattice.ts';
import { meshLayout, ROW_BITS } from './schemas.ts';

const ROW = 2 ** ROW_BITS;

export class MeshIndex {
  readonly mesh: Triangulation;
  readonly lattice: Lattice;
  readonly bindGroup: GPUBindGroup;
  /** The shader that reads it. */
  readonly code: string;
  /** Its part of the scene's uniforms. */
  readonly uniforms: { cellShift: number; cellColumns: number; boundaryNodes: number };
  readonly uploader: Uploader;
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
    this.uniforms = { cellShift: cells.shift, cellColumns: cells.columns, boundaryNodes: boundary.length / 8 };
    this.code = `const WITH_PARTITION = ${cells.partition !== undefined};\n${locate}`;
    const partition = cells.partition ?? new Int32Array(4);
    const tables = [
      { words: triangles, channels: 4 },
      { words: boundary, channels: 4 },
      { words: cells.entries, channels: 1 },
      { words: partition, channels: 4 },
    ];
    this.textures = tables.map((table) => textureFor(device, table));
    const views = this.textures.map((texture) => texture.createView());
    const entries = { triangles: views[0], boundary: views[1], cells: views[2], splits: views[3] };
    this.bindGroup = root.unwrap(root.createBindGroup(meshLayout, entries));
    this.uploader = new Uploader(context, triangles.byteLength + cells.entries.byteLength + partition.byteLength, true);
    this.uploader.run(writeTables(device, tables, this.textures));
  }

  destroy(): void {
    this.uploader.stop();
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
