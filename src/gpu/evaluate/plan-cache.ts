import type { PlaceSplit } from '../../patches/patches.ts';
import type { Context } from '../device/context.ts';
import { ITEM_WORDS, type KernelName, WORKGROUP_SIZE, workLayouts } from '../schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import type { Plan } from './plans.ts';
import type { Work } from './work-list.ts';

/** Work that is on the GPU. */
export interface Dispatch {
  readonly kernel: KernelName;
  readonly chunk: number;
  readonly workgroups: number;
  readonly buffer: GPUBuffer;
  readonly bindGroup: GPUBindGroup;
}

/** Keeps the last grid's plans on the GPU, so that gridding new values there leaves the CPU nothing to do. */
export class PlanCache {
  private readonly context: Context;
  private readonly plans = new Map<number, Dispatch[]>();
  private store?: PatchStore;
  private placeSplit?: PlaceSplit;
  private key?: string;

  constructor(context: Context) {
    this.context = context;
  }

  /** Lends a batch's dispatches to `submit`, which must submit them before it returns. */
  use(store: PatchStore, { key, firstRow, list }: Plan, submit: (dispatches: Dispatch[]) => void): void {
    const { placeSplit } = store.patches;
    if (key !== undefined && (store !== this.store || placeSplit !== this.placeSplit || key !== this.key)) {
      this.clear();
      this.store = store;
      this.placeSplit = placeSplit;
      this.key = key;
    }
    const kept = key === undefined ? undefined : this.plans.get(firstRow);
    const dispatches = kept ?? list(store).flatMap((work) => (work.words.length > 0 ? [this.upload(work)] : []));
    if (key !== undefined) this.plans.set(firstRow, dispatches);
    try {
      submit(dispatches);
    } finally {
      if (key === undefined) for (const { buffer } of dispatches) buffer.destroy();
    }
  }

  clear(): void {
    for (const { buffer } of [...this.plans.values()].flat()) buffer.destroy();
    this.plans.clear();
    this.store = undefined;
  }

  private upload({ kernel, chunk, words }: Work): Dispatch {
    const { device, root } = this.context;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ label: 'trispline plan', size: words.byteLength, usage });
    device.queue.writeBuffer(buffer, 0, words);
    const bindGroup = device.createBindGroup({
      layout: root.unwrap(workLayouts[kernel]),
      entries: [{ binding: 0, resource: { buffer } }],
    });
    return {
      kernel,
      chunk,
      buffer,
      bindGroup,
      workgroups: Math.ceil(words.length / ITEM_WORDS[kernel] / WORKGROUP_SIZE),
    };
  }
}
