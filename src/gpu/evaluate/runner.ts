import type { TgpuBuffer, UniformFlag } from 'typegpu';
import * as d from 'typegpu/data';
import { TrisplineError } from '../../core/errors.ts';
import type { DerivativeOrder } from '../../formula/types.ts';
import { extentOf } from '../../mesh/triangulation.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { Scratch } from '../device/scratch.ts';
import { BatchParameters, resultsLayout } from '../schemas.ts';
import { type FineIndex, FineIndexes } from '../search/fine-index.ts';
import { canIndex } from '../search/mesh-index.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { floatRange } from '../store/range.ts';
import { type Batch, batchesOf, type Request } from './batches.ts';
import { type PlanKernels, planKernels, spotKernels } from './kernels.ts';
import { type Doubtful, LocatedBatch, type SpotKernels } from './located-batch.ts';
import { PlanCache } from './plan-cache.ts';
import { type Plan, planOf } from './plans.ts';
import type { Sink } from './sinks.ts';

/** An unfinished call. Between two submissions, its store may be swapped for a copy. */
export interface Reader {
  store: PatchStore;
  /** Called if it is known early that nothing more will be submitted. */
  end?(): void;
}

interface Call {
  readonly reader: Reader;
  readonly request: Request;
  readonly order: DerivativeOrder;
  readonly sink: Sink;
}

/** Adds kernels to the commands, which write the `results`, and then calls `send`. */
type Encode = (encoder: GPUCommandEncoder, results: GPUBindGroup, send: () => void) => void;

/** Enough to prepare one batch while the next is evaluated and another read back. */
const BATCHES_IN_FLIGHT = 3;

/** Runs requests batch by batch. Calls may overlap, since each batch is submitted whole. */
export class Runner {
  readonly scratch: Scratch;
  readonly indexes: FineIndexes;
  private readonly context: Context;
  private readonly plans: PlanCache;
  private parameters?: TgpuBuffer<typeof BatchParameters> & UniformFlag;
  private isDestroyed = false;

  constructor(context: Context) {
    this.context = context;
    this.scratch = new Scratch(context);
    this.indexes = new FineIndexes(context);
    this.plans = new PlanCache(context);
  }

  /** Throws if no work can be done any more. */
  check(): void {
    this.context.check();
    if (this.isDestroyed)
      throw new TrisplineError('destroyed', 'This surface has been destroyed. Upload the spline again.');
  }

  async run(reader: Reader, request: Request, order: DerivativeOrder, sink: Sink): Promise<void> {
    const pending: Promise<unknown>[] = [reader.store.ready];
    try {
      this.check();
      const preparing = this.prepare({ reader, request, order, sink });
      const runBatch = preparing instanceof Promise ? await preparing : preparing;
      for (const batch of batchesOf(request)) {
        if (pending.length > BATCHES_IN_FLIGHT && !request.isImmediate) await pending.shift();
        this.check();
        pending.push(handled(runBatch(batch)));
      }
      if (request.isImmediate) reader.end?.();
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
    this.indexes.keepOnly([]);
  }

  /** Drops the plans and idle buffers that are kept between calls. */
  private release(): void {
    this.plans.clear();
    this.scratch.discardIdle();
    this.parameters?.destroy();
    this.parameters = undefined;
  }

  /** Chooses who locates the nodes, and gives the function that runs a batch once its kernels are compiled. */
  private prepare(call: Call) {
    const { context } = this;
    const { reader, request, order } = call;
    const { store } = reader;
    if (request.isImmediate || (context.locatesOnGpu && canIndex(context.device, store.mesh))) {
      const index = this.indexes.of(store.mesh);
      const compiling = spotKernels(context, store, index, order, request.isImmediate);
      return whenCompiled(compiling, (kernels) => (batch: Batch) => this.runLocated(call, batch, index, kernels));
    }
    const compiling = planKernels(context, store, order, request.source.kind === 'grid');
    return whenCompiled(compiling, (kernels) => (batch: Batch) => this.runPlanned(call, batch, kernels));
  }

  private async runPlanned(call: Call, batch: Batch, kernels: PlanKernels): Promise<void> {
    const results: GPUBuffer[] = [];
    const finished = this.submit(call, batch, results, this.encodePlan(call, planOf(call.request, batch), kernels));
    for (const buffer of results) this.scratch.giveBack(buffer);
    await finished;
  }

  /** The results go to the sink at once. In the rare batch with doubts, they go again once the CPU has settled those. */
  private async runLocated(call: Call, batch: Batch, index: FineIndex, kernels: SpotKernels): Promise<void> {
    const { context, scratch } = this;
    const { reader, request, order } = call;
    const results: GPUBuffer[] = [];
    let doubting: Promise<Doubtful> | undefined;
    const giveBack = () => {
      for (const buffer of results.splice(0)) scratch.giveBack(buffer);
    };
    try {
      const finished = this.submit(call, batch, results, (encoder, bound, send) => {
        const located = new LocatedBatch(context, scratch, request, batch);
        try {
          located.encode(encoder, reader.store, index, kernels, bound);
          const readDoubts = request.isImmediate ? undefined : located.readDoubts(encoder);
          send();
          doubting = readDoubts && handled(readDoubts());
        } finally {
          located.giveBack();
        }
      });
      if (!doubting) giveBack();
      await index.ready;
      await finished;
      const doubtful = await doubting;
      if (!doubtful?.length) return;
      const nodes = doubtful === 'many' ? undefined : doubtful;
      const settling = await planKernels(context, reader.store, order, !nodes && request.source.kind === 'grid');
      this.check();
      await this.submit(call, batch, results, this.encodePlan(call, planOf(request, batch, nodes), settling));
    } finally {
      giveBack();
    }
  }

  /** Submits kernels and the sink's copies. If `results` is empty, it gets buffers of NaN, which the caller gives back. */
  private submit({ reader, request, order, sink }: Call, batch: Batch, results: GPUBuffer[], encode: Encode) {
    const { context } = this;
    let finish: ReturnType<Sink>;
    const submitted = context.guard(() => {
      const encoder = context.device.createCommandEncoder();
      if (results.length === 0) results.push(...this.blankResults(encoder, batch.rows * request.rowLength, order));
      encode(encoder, this.bindResults(reader.store, request, results), () => {
        finish = sink(encoder, results.slice(0, order + 1), batch);
        context.device.queue.submit([encoder.finish()]);
      });
    });
    const finished = request.isImmediate ? undefined : handled(finish?.() ?? context.workDone());
    return handled(submitted.then(() => finished));
  }

  private encodePlan({ reader: { store } }: Call, plan: Plan, kernels: PlanKernels): Encode {
    return (encoder, results, send) =>
      this.plans.use(store, plan, (dispatches) => {
        const pass = encoder.beginComputePass();
        pass.setBindGroup(1, results);
        for (const { kernel, chunk, bindGroup, workgroups } of dispatches) {
          pass.setPipeline(kernels[kernel]);
          pass.setBindGroup(0, store.chunks[chunk].bindGroup);
          pass.setBindGroup(2, bindGroup);
          pass.dispatchWorkgroups(workgroups);
        }
        pass.end();
        send();
      });
  }

  /** A buffer for each order, since the kernels bind all three. Those past `order` are never written. */
  private blankResults(encoder: GPUCommandEncoder, nodes: number, order: DerivativeOrder): GPUBuffer[] {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const results = [0, 1, 2].map((n) => this.scratch.take(n <= order ? 4 * (n + 1) * nodes : 0, usage));
    for (let n = 0; n <= order; n++) this.fillWithNaN(encoder, results[n], 4 * (n + 1) * nodes);
    return results;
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
}

function whenCompiled<Kernels, Result>(kernels: Kernels | Promise<Kernels>, use: (compiled: Kernels) => Result) {
  return kernels instanceof Promise ? kernels.then(use) : use(kernels);
}
