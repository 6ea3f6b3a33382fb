import type { Context } from './context.ts';

/** Buffers that are used again from batch to batch, and freed together. */
export class Scratch {
  private readonly context: Context;
  private readonly idle = new Map<string, GPUBuffer[]>();
  private readonly all = new Set<GPUBuffer>();

  constructor(context: Context) {
    this.context = context;
  }

  /** A buffer of at least `bytes`, with unknown contents unless it is new, when `initialise` is called on it. */
  take(bytes: number, usage: GPUBufferUsageFlags, initialise?: (buffer: GPUBuffer) => void): GPUBuffer {
    const size = 2 ** Math.ceil(Math.log2(Math.max(bytes, 256)));
    const waiting = this.idle.get(`${size} ${usage}`)?.pop();
    if (waiting) return waiting;
    const buffer = this.context.device.createBuffer({ label: 'trispline scratch', size, usage });
    this.all.add(buffer);
    initialise?.(buffer);
    return buffer;
  }

  /** Work already submitted still sees the buffer as it was, since the queue keeps order. */
  giveBack(buffer: GPUBuffer): void {
    if (!this.all.has(buffer)) return;
    const kind = `${buffer.size} ${buffer.usage}`;
    this.idle.set(kind, [...(this.idle.get(kind) ?? []), buffer]);
  }

  /** Frees a buffer that is not to be used again. */
  discard(buffer: GPUBuffer): void {
    this.all.delete(buffer);
    buffer.destroy();
  }

  /** Frees the buffers that are not in use. After a failure, any of them may be invalid. */
  discardIdle(): void {
    for (const buffer of [...this.idle.values()].flat()) this.discard(buffer);
    this.idle.clear();
  }

  destroy(): void {
    for (const buffer of this.all) this.discard(buffer);
    this.idle.clear();
  }
}
