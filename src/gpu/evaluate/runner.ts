import type { TgpuBuffer, UniformFlag } from 'typegpu';
import * as d from 'typegpu/data';
import { TrisplineError } from '../../core/errors.ts';
import type { DerivativeOrder } from '../../formula/types.ts';
import { extentOf } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { allCompiled } from '../device/pipeline-cache.ts';
import { Scratch } from '../device/scratch.ts';
import { BatchParameters, resultsLayout } from '../schemas.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { floatRange } from '../store/range.ts';
import type { Batch, Request } from './batches.ts';
import { kernelFor } from './kernels.ts';
import { type Dispatch, PlanCache } from './plan-cache.ts';

/**
 * Adds commands that copy a batch's results to where they are wanted. `results[order]` holds order + 1 floats for each
 * node. If it returns a function, that is called once the commands are submitted, to read the results back.
 */
export type Sink = (
  encoder: GPUCommandEncoder,
  results: GPUBuffer[],
  batch: Batch,
) => undefined | (() => Promise<void>);

/** An unfinished call. Between two batches, its store may be swapped for a copy. */
export interface Reader {
  store: PatchStore;
}

type Kernels = Record<string, GPUComputePipeline>;

/** Enough to plan one batch while the next is evaluated and another read back. */
const BATCHES_IN_FLIGHT = 3;

/** Runs requests batch by batch. Calls may overlap, since each batch is submitted whole. */
export class Runner {
  readonly scratch: Scratch;
  private readonly context: Context;
  private readonly plans: PlanCache;
  private parameters?: TgpuBuffer<typeof BatchParameters> & UniformFlag;
  private isDestroyed = false;

  constructor(context: Context) {
    this.context = context;
    this.scratch = new Scratch(context);
    this.plans = new PlanCache(context);
  }

  /** Throws if no work can be done any more. */
  check(): void {
    this.context.check();
    if (this.isDestroyed)
      throw new TrisplineError('destroyed', 'This surface has been destroyed. Upload the spline again.');
  }

  async run(reader: Reader, request: Request, order: DerivativeOrder, sink: Sink): Promise<void> {
    const { store } = reader;
    const pending: Promise<unknown>[] = [store.ready];
    try {
      this.check();
      const compiling = allCompiled(
        Object.fromEntries(request.kernels.map((name) => [name, kernelFor(this.context, store, name, order)])),
      );
      const kernels = compiling instanceof Promise ? await compiling : compiling;
      for (const batch of request.batches) {
        if (pending.length > BATCHES_IN_FLIGHT) await pending.shift();
        this.check();
        pending.push(handled(this.runBatch(reader.store, request, batch, order, kernels, sink)));
      }
      for (const step of pending) await step;
      this.check();
    } catch (error) {
      await Promise.allSettled(pending);
      this.release();
      this.check();
      throw error;
    }
  }

  destroy(): void {
    this.isDestroyed = true;
    this.release();
    this.scratch.destroy();
  }

  /** Drops all that is kept between calls. */
  private release(): void {
    this.plans.clear();
    this.scratch.discardIdle();
    this.parameters?.destroy();
    this.parameters = undefined;
  }

  private async runBatch(
    store: PatchStore,
    request: Request,
    batch: Batch,
    order: DerivativeOrder,
    kernels: Kernels,
    sink: Sink,
  ): Promise<void> {
    const { context, scratch } = this;
    let finish: ReturnType<Sink>;
    const submitted = context.guard(() => {
      const nodes = batch.rows * request.rowLength;
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
      const results = [0, 1, 2].map((n) => scratch.take(n <= order ? 4 * (n + 1) * nodes : 0, usage));
      const encoder = context.device.createCommandEncoder();
      for (let n = 0; n <= order; n++) this.fillWithNaN(encoder, results[n], 4 * (n + 1) * nodes);
      this.plans.use(store, request, batch, (dispatches) => {
        this.encodeKernels(encoder, store, dispatches, kernels, this.bindResults(store, request, results));
        finish = sink(encoder, results.slice(0, order + 1), batch);
        context.device.queue.submit([encoder.finish()]);
      });
      for (const buffer of results) scratch.giveBack(buffer);
    });
    const finished = handled(finish?.() ?? context.workDone());
    await submitted;
    await finished;
  }

  /** Nodes outside the mesh are NaN. WGSL need not support NaN, so it is copied in before the kernels run. */
  private fillWithNaN(encoder: GPUCommandEncoder, buffer: GPUBuffer, bytes: number): void {
    const blank = this.scratch.take(
      Math.min(bytes, 2 ** 18),
      GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
      (fresh) => this.context.device.queue.writeBuffer(fresh, 0, new Float32Array(fresh.size / 4).fill(Number.NaN)),
    );
    for (let at = 0; at < bytes; at += blank.size)
      encoder.copyBufferToBuffer(blank, 0, buffer, at, Math.min(blank.size, bytes - at));
    this.scratch.giveBack(blank);
  }

  private bindResults(store: PatchStore, { spacing, rowLength }: Request, [values, gradients, hessians]: GPUBuffer[]) {
    const { root } = this.context;
    const extent = extentOf(store.mesh.bounds);
    // Nodes further apart than the mesh is wide never share a block, and f32 might not hold their spacing.
    const [dx, dy] = spacing.map((distance) => Math.min(distance / extent, 2));
    this.parameters ??= root.createBuffer(BatchParameters).$usage('uniform');
    const range = floatRange(store.patches);
    this.parameters.write({ spacing: d.vec2f(dx, dy), range, rowLength, extentsPerUnit: 1 / extent });
    return root.unwrap(root.createBindGroup(resultsLayout, { batch: this.parameters, values, gradients, hessians }));
  }

  private encodeKernels(
    encoder: GPUCommandEncoder,
    store: PatchStore,
    dispatches: Dispatch[],
    kernels: Kernels,
    results: GPUBindGroup,
  ) {
    const pass = encoder.beginComputePass();
    pass.setBindGroup(1, results);
    for (const { kernel, chunk, bindGroup, workgroups } of dispatches) {
      pass.setPipeline(kernels[kernel]);
      pass.setBindGroup(0, store.chunks[chunk].bindGroup);
      pass.setBindGroup(2, bindGroup);
      pass.dispatchWorkgroups(workgroups);
    }
    pass.end();
  }
}
