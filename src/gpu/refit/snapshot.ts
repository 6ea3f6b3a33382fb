// New values as they were when the call was made, whatever the caller does with the array or buffer afterwards.
import { countRecords } from '../../core/arguments.ts';
import { copyNumbers } from '../../mesh/sites.ts';
import type { Spline } from '../../spline/spline.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import type { Scratch } from '../device/scratch.ts';
import { isBuffer, refusal } from '../evaluate/callers-resources.ts';
import { readNumbers } from '../evaluate/read-numbers.ts';
import { WORKGROUP_SIZE } from '../schemas.ts';
import { copyKernel } from './kernels.ts';
import { copyLayout } from './schemas.ts';

/** A value for each of the user's points, in their order. A buffer holds them as f32. */
export type NewValues = ArrayLike<number> | GPUBuffer;

/** Enough threads to fill a GPU. Each goes on to further values. */
const MAX_COPY_GROUPS = 4096;

const countOf = (spline: Spline) => spline.fit.domain.points.length / 2;

/** Checks all that can be told without the GPU. An array comes back as a copy. */
export function checkNewValues(values: NewValues, spline: Spline): Float64Array | GPUBuffer {
  const count = countOf(spline);
  if (!isBuffer(values)) {
    const found = countRecords('values', values, 1, '[z0, z1, ...] or a GPUBuffer');
    if (found !== count) throw refusal(`values has ${found} numbers, but ${count} points need ${count}.`);
    return copyNumbers(values);
  }
  if (values.size < 4 * count) {
    throw refusal(`The buffer of values has ${values.size} bytes, but ${count} points need ${4 * count}, as f32.`);
  }
  if (!(values.usage & (GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC))) {
    throw refusal('The buffer of values must have the usage STORAGE or COPY_SRC.');
  }
  if (values.mapState !== 'unmapped') throw refusal('The buffer of values is mapped. Call its unmap() first.');
  return values;
}

/** A copy of a user's buffer, on the GPU and on its way to the host. */
export class BufferSnapshot {
  /** The values, and then a word that is 0 only if the device accepted the copy. */
  buffer!: GPUBuffer;
  /** Set while the copy waits for its kernel to compile. */
  copying?: Promise<unknown>;
  /** Rejects if the user's buffer could not be read. */
  readonly numbers: Promise<Float64Array>;
  readonly #context: Context;
  readonly #scratch: Scratch;
  readonly #bytes: number;

  constructor(context: Context, scratch: Scratch, source: GPUBuffer, spline: Spline) {
    this.#context = context;
    this.#scratch = scratch;
    this.#bytes = 4 * countOf(spline);
    const kernel = source.usage & GPUBufferUsage.COPY_SRC ? undefined : copyKernel(context);
    if (kernel instanceof Promise) {
      const started = kernel.then((compiled) => ({ numbers: this.#copy(source, compiled) }));
      this.copying = handled(started);
      this.numbers = handled(started.then(({ numbers }) => numbers));
    } else this.numbers = handled(this.#copy(source, kernel));
  }

  /** Call this once, when all work that reads `buffer` has been submitted. */
  release(): void {
    const giveBack = () => this.#scratch.giveBack(this.buffer);
    this.numbers.then(giveBack, () => this.buffer && this.#scratch.discard(this.buffer));
  }

  async #copy(source: GPUBuffer, kernel?: GPUComputePipeline): Promise<Float64Array> {
    const context = this.#context;
    const { device } = context;
    const bytes = this.#bytes;
    const floats = new Float32Array(bytes / 4);
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    let read!: () => Promise<void>;
    const submitted = context.guard(() => {
      this.buffer = this.#scratch.take(bytes + 4, usage);
      device.queue.writeBuffer(this.buffer, bytes, Uint32Array.of(1));
      const encoder = device.createCommandEncoder();
      if (kernel) this.#dispatch(encoder, kernel, source);
      else encoder.copyBufferToBuffer(source, 0, this.buffer, 0, bytes);
      encoder.clearBuffer(this.buffer, bytes, 4);
      read = readNumbers(context, this.#scratch, encoder, this.buffer, floats);
      device.queue.submit([encoder.finish()]);
    });
    const arrived = handled(read());
    await submitted.catch((error) => {
      if (error.code !== 'gpu-failed') throw error;
      throw refusal('The buffer of values has been destroyed, or belongs to another device than gpu.device.', error);
    });
    await arrived;
    return new Float64Array(floats);
  }

  #dispatch(encoder: GPUCommandEncoder, kernel: GPUComputePipeline, source: GPUBuffer): void {
    const { device, root } = this.#context;
    const size = this.#bytes;
    const entries = [source, this.buffer].map((buffer, binding) => ({ binding, resource: { buffer, size } }));
    const pass = encoder.beginComputePass();
    pass.setPipeline(kernel);
    pass.setBindGroup(0, device.createBindGroup({ layout: root.unwrap(copyLayout), entries }));
    pass.dispatchWorkgroups(Math.min(Math.ceil(size / 4 / WORKGROUP_SIZE), MAX_COPY_GROUPS));
    pass.end();
  }
}
