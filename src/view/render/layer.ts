// One surface's resources on the GPU. New values go into the same buffers, and a new method keeps the mesh's index.
import type { TgpuBuffer, UniformFlag } from 'typegpu';
import { sizeOf } from 'typegpu/data';
import type { Context } from '../../gpu/device/context.ts';
import type { MeshIndex } from '../../gpu/search/mesh-index.ts';
import { compacted, PatchStore } from '../../gpu/store/patch-store.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import { Chunk, chunkLayout, Lists, Scene, sceneLayout } from './schemas.ts';

const storedOf = (context: Context, { mesh, patches, isFromElement }: SurfaceSampler) =>
  isFromElement ? compacted(context, mesh, patches) : patches;

export class Layer {
  readonly index: MeshIndex;
  readonly scene: TgpuBuffer<typeof Scene> & UniformFlag;
  readonly lists: GPUBuffer;
  readonly sceneGroup: GPUBindGroup;
  readonly chunkGroups: GPUBindGroup[];
  sampler: SurfaceSampler;
  /** The last shading pipeline, and its style apart from deep zoom. It stands in while one for another zoom compiles. */
  lastShading?: { readonly key: string; readonly pipeline: GPURenderPipeline };
  private readonly context: Context;
  private readonly store: PatchStore;
  private readonly chunkUniforms: TgpuBuffer<typeof Chunk>[] = [];

  constructor(context: Context, sampler: SurfaceSampler, index: MeshIndex) {
    const { root } = context;
    const store = new PatchStore(context, sampler.mesh, storedOf(context, sampler), true);
    const { chunkTriangles, recordLength } = store;
    this.context = context;
    this.sampler = sampler;
    this.index = index;
    this.store = store;
    this.scene = root.createBuffer(Scene).$usage('uniform');
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.lists = context.device.createBuffer({ label: 'trispline lists', size: sizeOf(Lists), usage });
    this.sceneGroup = root.unwrap(root.createBindGroup(sceneLayout, { scene: this.scene, lists: this.lists }));
    this.chunkGroups = store.chunks.map(({ buffer }, n) => {
      const chunk = root
        .createBuffer(Chunk, { first: n * chunkTriangles, count: chunkTriangles, recordLength })
        .$usage('uniform');
      this.chunkUniforms.push(chunk);
      return root.unwrap(root.createBindGroup(chunkLayout, { records: buffer, chunk }));
    });
  }

  get patchCode(): string {
    return this.store.patchCode;
  }

  /** Rejects if the upload failed. */
  get ready(): Promise<void> {
    return this.store.ready;
  }

  /** Set while a large upload of coefficients is under way. */
  get filling(): Promise<void> | undefined {
    return this.store.uploader.filling;
  }

  /** Switches to another surface if it fits the same buffers, and returns whether it did. */
  adopt(sampler: SurfaceSampler): boolean {
    if (sampler === this.sampler) return true;
    const patches = storedOf(this.context, sampler);
    if (sampler.mesh !== this.index.mesh || !this.store.hasRoomFor(sampler.mesh, patches)) return false;
    const code = this.patchCode;
    // The GPU writes only the coefficients, so the rest of each record must be there already.
    const isSetOut = !this.filling && patches.placeSplit === this.store.patches.placeSplit;
    this.store.replace(patches, isSetOut ? sampler.writeOnGpu?.(this.context, this.store) : undefined);
    if (this.patchCode !== code) this.lastShading = undefined;
    this.sampler = sampler;
    return true;
  }

  bind(pass: GPURenderPassEncoder | GPUComputePassEncoder): void {
    pass.setBindGroup(0, this.sceneGroup);
    pass.setBindGroup(1, this.index.bindGroup);
    pass.setBindGroup(2, this.chunkGroups[0]);
  }

  destroy(): void {
    for (const resource of [this.store, this.scene, this.lists, ...this.chunkUniforms]) resource.destroy();
  }
}
