// One surface's resources on the GPU. New values go into the same buffers, and a new method keeps the mesh's index.
import type { TgpuBuffer, UniformFlag } from 'typegpu';
import type { Context } from '../../gpu/device/context.ts';
import { patchSource } from '../../gpu/store/patch-source.ts';
import { PatchStore } from '../../gpu/store/patch-store.ts';
import type { MeshIndex } from '../index/mesh-index.ts';
import type { Sheet } from '../scene/surface-sampler.ts';
import { Chunk, chunkLayout, Scene, sceneLayout } from './schemas.ts';

export class Layer {
  readonly index: MeshIndex;
  readonly patchCode: string;
  readonly scene: TgpuBuffer<typeof Scene> & UniformFlag;
  readonly sceneGroup: GPUBindGroup;
  readonly chunkGroups: GPUBindGroup[];
  sheet: Sheet;
  private readonly store: PatchStore;
  private readonly chunkUniforms: TgpuBuffer<typeof Chunk>[] = [];

  constructor(context: Context, sheet: Sheet, index: MeshIndex) {
    const { root } = context;
    const store = new PatchStore(context, sheet.mesh, sheet.patches, true);
    const { chunkTriangles, recordLength } = store;
    this.sheet = sheet;
    this.index = index;
    this.store = store;
    this.patchCode = patchSource(sheet.patches);
    this.scene = root.createBuffer(Scene).$usage('uniform');
    this.sceneGroup = root.unwrap(root.createBindGroup(sceneLayout, { scene: this.scene }));
    this.chunkGroups = store.chunks.map(({ buffer }, n) => {
      const chunk = root
        .createBuffer(Chunk, { first: n * chunkTriangles, count: chunkTriangles, recordLength })
        .$usage('uniform');
      this.chunkUniforms.push(chunk);
      return root.unwrap(root.createBindGroup(chunkLayout, { records: buffer, chunk }));
    });
  }

  /** Rejects if the upload failed. */
  get ready(): Promise<void> {
    return this.store.ready;
  }

  /** The large uploads that are under way. */
  get filling(): Promise<void>[] {
    return [this.store, this.index].flatMap(({ uploader }) => uploader.filling ?? []);
  }

  /** Takes a sheet in place of its own, if that needs no new buffers. */
  adopt(sheet: Sheet): boolean {
    if (sheet === this.sheet) return true;
    if (!this.store.fits(sheet.mesh, sheet.patches)) return false;
    this.store.replace(sheet.patches);
    this.sheet = sheet;
    return true;
  }

  bind(pass: GPURenderPassEncoder | GPUComputePassEncoder): void {
    pass.setBindGroup(0, this.sceneGroup);
    pass.setBindGroup(1, this.index.bindGroup);
    pass.setBindGroup(2, this.chunkGroups[0]);
  }

  destroy(): void {
    for (const resource of [this.store, this.scene, ...this.chunkUniforms]) resource.destroy();
  }
}
