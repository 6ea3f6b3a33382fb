import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import { isCubicFan } from '../../spline/cubic-fan.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import type { Steps } from '../device/steps.ts';
import { STEP_BYTES, Uploader } from '../device/uploader.ts';
import { patchesLayout } from '../schemas.ts';
import { patchSource } from './patch-source.ts';
import { recordLayout, type StoredPatches, writeRecords } from './records.ts';

/** The default limit on a storage binding. A device that allows more gains nothing from it. */
const MAX_CHUNK_BYTES = 2 ** 27;
/** A chunk's rows of `cubicTable` must fit a binding too, and with a range they are longer than compact records. */
const REFIT_ROW_BYTES = 104;

/** The records of consecutive triangles, as many as one binding holds. */
export interface Chunk {
  readonly buffer: GPUBuffer;
  readonly bindGroup: GPUBindGroup;
}

/** A spline from a file is triangulated again for new values, mostly into the same triangles. */
function areAlike(a: Triangulation, b: Triangulation): boolean {
  const areEqual = (one: ArrayLike<number> = [], other: ArrayLike<number> = []) => {
    let same = 0;
    while (same < one.length && one[same] === other[same]) same++;
    return same === one.length && same === other.length;
  };
  return a === b || (areEqual(a.xy, b.xy) && areEqual(a.triangles, b.triangles) && areEqual(a.units, b.units));
}

export function chunkTrianglesOf({ device }: Context, patches: StoredPatches): number {
  const chunkBytes = Math.min(MAX_CHUNK_BYTES, device.limits.maxStorageBufferBindingSize);
  return Math.floor(chunkBytes / (patches.isCompact ? REFIT_ROW_BYTES : 16 * recordLayout(patches).total));
}

/** A view keeps an element's patches compact if it can and they would fill a chunk, since each chunk costs it a pass. */
export function compacted(context: Context, { triangles }: Triangulation, patches: Patches): StoredPatches {
  const isCompact = isCubicFan(patches) && triangles.length > 3 * chunkTrianglesOf(context, patches);
  return isCompact ? { ...patches, isCompact } : patches;
}

/** A spline's coefficients in storage buffers. Triangle t is in chunk `floor(t / chunkTriangles)`. */
export class PatchStore {
  readonly mesh: Triangulation;
  readonly chunks: Chunk[] = [];
  readonly chunkTriangles: number;
  /** vec4s in a record. */
  readonly recordLength: number;
  /** The WGSL that evaluates these records, which shaders import as `generated/patch`. */
  patchCode: string;
  /** The same, a little slower, for all patches that the store has room for. */
  readonly lastingCode: string;
  patches: Patches;
  /** Rejects if the upload failed. */
  ready: Promise<void>;
  readonly uploader: Uploader;
  private readonly context: Context;

  /** A caller that sets `mayWait` must wait for `uploader.filling`. Only `copy` gives an `original`. */
  constructor(context: Context, mesh: Triangulation, patches: Patches, mayWait = false, original?: PatchStore) {
    this.context = context;
    this.mesh = mesh;
    this.patches = patches;
    this.patchCode = patchSource(patches);
    this.lastingCode = patchSource(patches, true);
    this.recordLength = recordLayout(patches).total;
    this.uploader = new Uploader(context, (16 * this.recordLength * mesh.triangles.length) / 3, mayWait);
    this.chunkTriangles = chunkTrianglesOf(context, patches);
    try {
      this.ready = context.guard(() => {
        this.allocate();
        if (original) this.copyFrom(original);
        else this.upload(this.uploader.isGradual && !context.clearsByMapping);
      });
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Whether these patches can replace the present ones in the same buffers. Their splits may be placed otherwise. */
  hasRoomFor(mesh: Triangulation, patches: Patches): boolean {
    const isAsExtended = !patches.isExtended === !this.patches.isExtended;
    return areAlike(mesh, this.mesh) && isAsExtended && patchSource(patches, true) === this.lastingCode;
  }

  /**
   * Overwrites the coefficients with those of patches that it has room for. If that throws, the old ones are still there.
   * `write` may put them there from the GPU, in place of an upload.
   */
  replace(patches: Patches, write = () => this.upload()): void {
    const old = this.patches;
    const allocated = this.ready;
    this.patches = patches;
    try {
      const written = this.context.guard(write);
      if (!patches.placeSplit !== !old.placeSplit) this.patchCode = patchSource(patches);
      this.ready = handled(allocated.then(() => written));
    } catch (error) {
      this.patches = old;
      this.upload();
      throw error;
    }
  }

  /** The coefficients as they are now, in buffers of their own. */
  copy(): PatchStore {
    return new PatchStore(this.context, this.mesh, this.patches, false, this);
  }

  destroy(): void {
    this.uploader.stop();
    for (const { buffer } of this.chunks) buffer.destroy();
  }

  private allocate(): void {
    const { device, root, clearsByMapping } = this.context;
    const mappedAtCreation = clearsByMapping && this.uploader.isGradual;
    for (let left = this.mesh.triangles.length / 3; left > 0; left -= this.chunkTriangles) {
      const size = 16 * this.recordLength * Math.min(left, this.chunkTriangles);
      const buffer = device.createBuffer({
        label: 'trispline patches',
        size,
        usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
        mappedAtCreation,
      });
      if (mappedAtCreation) buffer.unmap();
      this.chunks.push({ buffer, bindGroup: root.unwrap(root.createBindGroup(patchesLayout, { records: buffer })) });
    }
  }

  private copyFrom(original: PatchStore): void {
    const { device } = this.context;
    const encoder = device.createCommandEncoder();
    for (const [n, { buffer }] of this.chunks.entries())
      encoder.copyBufferToBuffer(original.chunks[n].buffer, 0, buffer, 0, buffer.size);
    device.queue.submit([encoder.finish()]);
  }

  private upload(clears = false): void {
    this.uploader.run(this.writeBatches(clears));
  }

  /** Records pass through a small array, so that no copy of them all stays on the host. */
  private *writeBatches(clears: boolean): Steps {
    const { device } = this.context;
    // Otherwise the first write would clear a new buffer, and SwiftShader would do that on the caller's thread.
    if (clears) {
      const encoder = device.createCommandEncoder();
      for (const { buffer } of this.chunks) encoder.clearBuffer(buffer);
      device.queue.submit([encoder.finish()]);
      yield Infinity;
    }
    const recordBytes = 16 * this.recordLength;
    const batch = Math.ceil(Math.min(STEP_BYTES, this.chunks[0].buffer.size) / recordBytes);
    const staging = new Float32Array(4 * this.recordLength * batch);
    for (const [index, { buffer }] of this.chunks.entries()) {
      const first = index * this.chunkTriangles;
      for (let done = 0, total = buffer.size / recordBytes; done < total; done += batch) {
        const count = Math.min(batch, total - done);
        writeRecords(this.mesh, this.patches, first + done, first + done + count, staging);
        device.queue.writeBuffer(buffer, done * recordBytes, staging.buffer, 0, count * recordBytes);
        yield count * recordBytes;
      }
    }
  }
}
