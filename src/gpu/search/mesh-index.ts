// A mesh's point-location index on the GPU: the bind group that shaders/search/locate.wgsl reads. Its tables are
// textures, which hold far more than a storage binding and leave the fragment stage's few storage bindings free.

import type { TgpuBuffer, UniformFlag } from 'typegpu';
import * as d from 'typegpu/data';
import { checkLimit } from '../../core/limits.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import type { Steps } from '../device/steps.ts';
import { STEP_BYTES, Uploader } from '../device/uploader.ts';
import { BOUNDARY_NODE_WORDS, indexDataOf, MAX_PACKED_TRIANGLES, type Table } from './index-data.ts';
import { Lattice } from './lattice.ts';
import { IndexShape, meshLayout, ROW_BITS } from './schemas.ts';

const ROW = 2 ** ROW_BITS;

/** About what a view's index takes, with its cells, until those reach their limit. */
const BYTES_PER_TRIANGLE = 160;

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

/** Its bind group, entries and constants are there once `uploader.filling` is unset. */
export class MeshIndex {
  readonly mesh: Triangulation;
  readonly lattice: Lattice;
  bindGroup!: GPUBindGroup;
  /** For other bind groups that hold the index. */
  entries!: Record<TableName, GPUTextureView> & { indexShape: TgpuBuffer<typeof IndexShape> & UniformFlag };
  /** The constants that locate.wgsl asks for. */
  constants!: { ROW_BITS: string; WITH_PARTITION: boolean };
  readonly uploader: Uploader;
  private readonly resources: { destroy(): void }[] = [];

  /** A surface's index is whole at once. A view must wait for `uploader.filling`. */
  constructor(context: Context, mesh: Triangulation, isForSurface = false) {
    for (const { count, limit, noun } of sizesOf(context.device, mesh))
      checkLimit(count, limit, noun, 'Use a grid of the spline instead.');
    this.mesh = mesh;
    this.lattice = new Lattice(mesh);
    this.uploader = new Uploader(context, (BYTES_PER_TRIANGLE * mesh.triangles.length) / 3, !isForSurface);
    this.uploader.run(this.build(context, isForSurface));
  }

  destroy(): void {
    this.uploader.stop();
    for (const resource of this.resources) resource.destroy();
  }

  private *build({ device, root }: Context, isForSurface: boolean): Steps {
    const { triangles, boundary, cells, remainders } = yield* indexDataOf(this.mesh, isForSurface);
    this.constants = { ROW_BITS: `${ROW_BITS}u`, WITH_PARTITION: cells.partition !== undefined };
    const indexShape = root
      .createBuffer(IndexShape, {
        latticeEnd: d.vec2i(...this.lattice.end),
        cellShift: cells.shift,
        cellColumns: cells.columns,
        boundaryNodes: boundary.length / BOUNDARY_NODE_WORDS,
      })
      .$usage('uniform');
    this.resources.push(indexShape);
    this.entries = {
      triangles: yield* this.upload(device, triangles),
      boundary: yield* this.upload(device, boundary),
      cells: yield* this.upload(device, cells.entries, 1),
      partitionNodes: yield* this.upload(device, cells.partition),
      remainders: yield* this.upload(device, remainders),
      indexShape,
    };
    this.bindGroup = root.unwrap(root.createBindGroup(meshLayout, this.entries));
  }

  /** Writes a texture: whole rows, a few at a time, and then the part of a row that is left. */
  private *upload(device: GPUDevice, words: Table = new Int32Array(4), channels = 4): Steps<GPUTextureView> {
    const count = words.length / channels;
    const bytesPerRow = 4 * ROW * channels;
    const texture = device.createTexture({
      label: 'trispline mesh',
      size: [ROW, Math.ceil(count / ROW)],
      format: channels === 1 ? 'r32sint' : 'rgba32sint',
      // Dawn clears any other new texture by uploading as many zeros.
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
    });
    this.resources.push(texture);
    for (let done = 0; done < count; ) {
      const width = Math.min(ROW, count - done);
      const height = Math.min(Math.ceil(STEP_BYTES / bytesPerRow), Math.floor((count - done) / width));
      const part = words.subarray(done * channels, (done + width * height) * channels);
      device.queue.writeTexture({ texture, origin: [0, done / ROW] }, part, { bytesPerRow }, [width, height]);
      // The first write clears it all, and copies of the others would pile up meanwhile.
      yield done === 0 && height > 1 ? Infinity : part.byteLength;
      done += width * height;
    }
    return texture.createView();
  }
}
