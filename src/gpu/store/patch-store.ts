import type { Triangulation } from '../../mesh/triangulation.ts';
import type { Patches } from '../../patches/patches.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { STEP_BYTES, Uploader } from '../device/uploader.ts';
import { patchesLayout } from '../schemas.ts';
import { patchSource } from './patch-source.ts';
import { recordLayout, writeRecords } from './records.ts';

/** The default limit on a storage binding. A device that allows more gains nothing from it. */
const MAX_CHUNK_BYTES = 2 ** 27;

/** The records of consecutive triangles, as many as one binding holds. */
export interface Chunk {
  readonly buffer: GPUBuffer;
  readonly bindGroup: GPUBindGroup;
}

/** A spline's coefficients in storage buffers. Triangle t is in chunk `floor(t / chunkTriangles)`. */
export class PatchStore {
  readonly mesh: Triangulation;
  readonly chunks: Chunk[] = [];
  readonly chunkTriangles: number;
  /** vec4s in a record. */
  readonly recordLength: number;
  /** The WGSL that evaluates these records, which shaders import as `generated/patch`. */
  readonly patchCode: string;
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
    this.recordLength = recordLayout(patches).total;
    this.uploader = new Uploader(context, (16 * this.recordLength * mesh.triangles.length) / 3, mayWait);
    const chunkBytes = Math.min(MAX_CHUNK_BYTES, context.device.limits.maxStorageBufferBindingSize);
    this.chunkTriangles = Math.floor(chunkBytes / (16 * this.recordLength));
    try {
      this.ready = context.guard(() => {
        this.allocate();
        if (original) this.copyFrom(original);
        else this.upload();
      });
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Whether these patches can replace the present ones, in the same buffers and with the same shaders and plans. */
  fits(mesh: Triangulation, patches: Patches): boolean {
    const old = this.patches;
    const hasSamePlans = patches.placeSplit === old.placeSplit && !patches.isExtended === !old.isExtended;
    return mesh === this.mesh && hasSamePlans && patchSource(patches) === this.patchCode;
  }

  /** Overwrites the coefficients with those of patches that fit. If that throws, the old ones are still there. */
  replace(patches: Patches): void {
    const old = this.patches;
    const allocated = this.ready;
    this.patches = patches;
    try {
      const written = this.context.guard(() => this.upload());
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
    const { device, root } = this.context;
    for (let left = this.mesh.triangles.length / 3; left > 0; left -= this.chunkTriangles) {
      const size = 16 * this.recordLength * Math.min(left, this.chunkTriangles);
      const buffer = device.createBuffer({
        label: 'trispline patches',
        size,
        usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
      });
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

  private upload(): void {
    this.uploader.run(this.writeBatches());
  }

  /** Records pass through a small array, so that no copy of them all stays on the host. */
  private *writeBatches(): Iterator<void> {
    const recordBytes = 16 * this.recordLength;
    const batch = Math.ceil(Math.min(STEP_BYTES, this.chunks[0].buffer.size) / recordBytes);
    const staging = new Float32Array(4 * this.recordLength * batch);
    for (const [index, { buffer }] of this.chunks.entries()) {
      const first = index * this.chunkTriangles;
      for (let done = 0, total = buffer.size / recordBytes; done < total; done += batch) {
        const count = Math.min(batch, total - done);
        writeRecords(this.mesh, this.patches, first + done, first + done + count, staging);
        this.context.device.queue.writeBuffer(buffer, done * recordBytes, staging.buffer, 0, count * recordBytes);
        yield;
      }
    }
  }
}
