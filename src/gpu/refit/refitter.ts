// Fits new values on the GPU, as `withValues` does on the CPU.
import type { Field } from '../../elements/element.ts';
import type { Fit } from '../../fit/fit.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { allCompiled } from '../device/pipeline-cache.ts';
import { chunkTrianglesOf, compacted, type PatchStore } from '../store/patch-store.ts';
import { recordLayout, type StoredPatches } from '../store/records.ts';
import { Encoder, needsFractions } from './encoding.ts';
import { readsField, refitKernel } from './kernels.ts';
import { READ, rulesOf, type Survey, surveyValues, UNBOUNDED } from './point-rules.ts';
import { fieldLayout, type KernelName, SUMMARY, VERTEX_BYTES } from './schemas.ts';
import type { BufferSnapshot } from './snapshot.ts';
import { estimatorSteps, type Step, type TableChunk, Workspace } from './steps.ts';
import { cornerTable, cubicTable, sourceTable } from './tables.ts';

type FieldFit = Fit & { readonly field: Field };

/**
 * Whether the kernels cover a fit, and new values would keep its mesh and its splits. A spline from a file, a function or
 * given gradients may not, but the one from its next values does.
 */
function isCovered(fit: Fit): fit is FieldFit {
  const { description, field, mesh, domain } = fit;
  if (!field || mesh.source !== domain.source || description.smoothing) return false;
  if (description.method === 'linear') return true;
  const { creases, boundaryBreaklines } = mesh.triangulation;
  const isEstimated = field.edgeRule === 'neighbour' || field.edgeRule === 'incentre';
  const isDefault = description.method === 'clough-tocher' && description.derivatives === 'auto';
  return isDefault && isEstimated && !creases && !boundaryBreaklines;
}

/** Keeps the refitter of the last fit that asked for one. */
export class RefitterCache {
  readonly #context: Context;
  readonly #isForView: boolean;
  #last?: Refitter;

  constructor(context: Context, isForView = false) {
    this.#context = context;
    this.#isForView = isForView;
  }

  /** Undefined if the CPU must refit. The first call for a mesh prepares its weights. */
  for(fit: Fit): Refitter | undefined {
    if (!isCovered(fit)) return undefined;
    if (!this.#last?.serves(fit)) {
      this.clear();
      this.#last = new Refitter(this.#context, fit, this.#isForView);
    }
    return this.#last.isUsable ? this.#last : undefined;
  }

  /** Frees the tables, unless they serve this fit. */
  clear(kept?: Fit): void {
    if (kept && this.#last?.serves(kept)) return;
    this.#last?.destroy();
    this.#last = undefined;
  }
}

export class Refitter {
  /** Set until the tables are on the GPU and the kernels are compiled. It rejects if they cannot be. */
  preparing?: Promise<void>;
  /** The last estimate's gradients, in ranges of the values for each extent of the field's mesh. Linear fits have none. */
  gradients?: GPUBuffer;
  readonly #context: Context;
  readonly #fit: FieldFit;
  readonly #patches: StoredPatches;
  readonly #space: Workspace;
  readonly #rules: Uint8Array;
  readonly #patchKernel: KernelName;
  #encoder!: Encoder;
  #buffers!: Record<'call' | 'given' | 'summary' | 'vertices', GPUBuffer>;
  #field!: GPUBindGroup;
  #check!: Step;
  #steps: Step[] = [];
  #flags: GPUBuffer[] = [];
  #triangles: TableChunk[] = [];
  #kernels: Record<string, GPUComputePipeline> = {};
  #isOneWord = false;
  #isDestroyed = false;

  constructor(context: Context, fit: FieldFit, isForView: boolean) {
    this.#context = context;
    this.#fit = fit;
    this.#patches = isForView ? compacted(context, fit.mesh.triangulation, fit.patches) : fit.patches;
    this.#space = new Workspace(context);
    this.#rules = rulesOf(fit);
    this.#patchKernel = fit.description.method === 'linear' ? 'linear' : 'clough-tocher';
    const allocated = context.guard(() => this.#allocate());
    if (this.isUsable) this.preparing = handled(this.#compile(allocated));
    else this.#space.destroy();
  }

  /** False for a mesh past the device's limits. */
  get isUsable(): boolean {
    return this.#space.fits;
  }

  serves({ mesh, domain, description }: Fit): boolean {
    const own = this.#fit;
    const isSameData = mesh === own.mesh && domain.vertexOfPoint === own.domain.vertexOfPoint;
    return !this.#isDestroyed && isSameData && JSON.stringify(description) === JSON.stringify(own.description);
  }

  /** Undefined if these values are for the CPU to refuse, or to fit on another mesh. */
  survey(values: Float64Array): Survey | undefined {
    return surveyValues(values, this.#rules, this.#fit.description.range);
  }

  /** Sends values that passed `survey`, and adds the commands that estimate their gradients. */
  estimate(encoder: GPUCommandEncoder, values: Float64Array, survey: Survey): void {
    this.#context.device.queue.writeBuffer(this.#buffers.given, 0, this.#encoder.encode(values, survey));
    encoder.clearBuffer(this.#buffers.summary);
    this.#estimate(encoder, this.#steps);
  }

  /** The same from a buffer. If its values would not pass `survey`, `writePatches` then writes nothing. */
  estimateFromBuffer(encoder: GPUCommandEncoder, { buffer }: BufferSnapshot): void {
    const { given, summary } = this.#buffers;
    const bytes = 4 * this.#rules.length;
    this.#encoder.expectFloats();
    encoder.clearBuffer(summary);
    encoder.copyBufferToBuffer(buffer, 0, given, 0, bytes);
    encoder.copyBufferToBuffer(buffer, bytes, summary, 4 * SUMMARY.isRefused, 4);
    this.#estimate(encoder, [this.#check, ...this.#steps]);
  }

  /** Adds the commands that write the last estimate's coefficients over those of a store for the same fit. */
  writePatches(encoder: GPUCommandEncoder, store: PatchStore): void {
    const { gradients } = this;
    const steps = store.chunks.map(({ buffer: records }, n) =>
      this.#space.step(this.#patchKernel, [this.#triangles[n]], gradients ? { gradients, records } : { records }),
    );
    this.#dispatch(encoder, steps);
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#space.destroy();
  }

  #allocate(): void {
    const [space, rules] = [this.#space, this.#rules];
    const { field, description, mesh } = this.#fit;
    const isCubic = this.#patchKernel !== 'linear';
    const markRead = (point: number) => {
      rules[point] |= READ;
    };
    const sources = space.table(sourceTable(this.#fit, markRead));
    const pivot = rules.findIndex((rule) => (rule & READ) !== 0);
    const hasFractions = needsFractions(field.mesh);
    this.#isOneWord = !hasFractions && mesh.dataSites.merged === 0 && !mesh.vertexSources?.stencils.length;
    this.#encoder = new Encoder(rules.length, pivot, description.range ?? UNBOUNDED, hasFractions);
    const sizes = [this.#encoder.call.byteLength, this.#encoder.maxBytes, 16, VERTEX_BYTES * field.values.length];
    const [call, given, summary, vertices] = sizes.map((bytes) => space.buffer(bytes));
    this.#buffers = { call, given, summary, vertices };
    this.#field = space.bind(fieldLayout, this.#buffers);
    const points = space.table({ rows: rules.length, write: (point, out) => out.word(rules[point]) });
    this.#check = space.step('check', points, this.#buffers);
    const estimator = isCubic ? estimatorSteps(space, field) : undefined;
    this.#steps = [space.step('gather', sources, this.#buffers), ...(estimator?.steps ?? [])];
    this.#flags = estimator?.flags ?? [];
    this.gradients = estimator?.gradients;
    const triangles = isCubic ? cubicTable(field) : cornerTable(field.mesh);
    this.#triangles = space.table(triangles, chunkTrianglesOf(this.#context, this.#patches));
  }

  async #compile(allocated: Promise<void>): Promise<void> {
    const context = this.#context;
    const kernels = [this.#check, ...this.#steps].map(
      ({ kernel }) => [kernel, refitKernel(context, kernel, this.#isOneWord)] as const,
    );
    const patches = refitKernel(context, this.#patchKernel, this.#isOneWord, recordLayout(this.#patches));
    try {
      const compiling = allCompiled(Object.fromEntries([...kernels, [this.#patchKernel, patches] as const]));
      [this.#kernels] = await Promise.all([compiling, allocated]);
      this.preparing = undefined;
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  #estimate(encoder: GPUCommandEncoder, steps: readonly Step[]): void {
    this.#context.device.queue.writeBuffer(this.#buffers.call, 0, this.#encoder.call);
    for (const flag of this.#flags) encoder.clearBuffer(flag);
    this.#dispatch(encoder, steps);
  }

  #dispatch(encoder: GPUCommandEncoder, steps: readonly Step[]): void {
    const pass = encoder.beginComputePass();
    for (const { kernel, work, table } of steps) {
      pass.setPipeline(this.#kernels[kernel]);
      pass.setBindGroup(0, work);
      if (readsField(kernel)) pass.setBindGroup(2, this.#field);
      for (const { bindGroup, workgroups } of table) {
        pass.setBindGroup(1, bindGroup);
        pass.dispatchWorkgroups(workgroups);
      }
    }
    pass.end();
  }
}
