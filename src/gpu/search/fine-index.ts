import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import { MeshIndex } from './mesh-index.ts';
import { fineMeshLayout } from './schemas.ts';

/** A mesh's index with its vertices' remainders: the bind group that shaders/search/pinpoint.wgsl reads. */
export class FineIndex {
  /** Rejects if the upload failed. */
  readonly ready: Promise<void>;
  readonly index: MeshIndex;
  readonly bindGroup: GPUBindGroup;

  constructor(context: Context, mesh: Triangulation) {
    const { root } = context;
    let made!: [MeshIndex, GPUBindGroup];
    this.ready = context.guard(() => {
      const index = new MeshIndex(context, mesh, true);
      made = [index, root.unwrap(root.createBindGroup(fineMeshLayout, index.entries))];
    });
    [this.index, this.bindGroup] = made;
  }
}

/** The indexes of the meshes that a surface evaluates on. Each is built when it is first needed. */
export class FineIndexes {
  private readonly context: Context;
  private readonly indexes = new Map<Triangulation, FineIndex>();

  constructor(context: Context) {
    this.context = context;
  }

  of(mesh: Triangulation): FineIndex {
    const known = this.indexes.get(mesh);
    if (known) return known;
    const built = new FineIndex(this.context, mesh);
    this.indexes.set(mesh, built);
    // The next try may have the memory that this one lacked.
    built.ready.catch(() => this.indexes.get(mesh) === built && this.free(mesh));
    return built;
  }

  keepOnly(meshes: Triangulation[]): void {
    for (const mesh of this.indexes.keys()) if (!meshes.includes(mesh)) this.free(mesh);
  }

  private free(mesh: Triangulation): void {
    this.indexes.get(mesh)?.index.destroy();
    this.indexes.delete(mesh);
  }
}
