import tgpu, { type TgpuBindGroupLayout, type TgpuRoot } from 'typegpu';
import { TrisplineError } from '../core/errors.ts';

const ERROR_FILTERS = ['validation', 'internal', 'out-of-memory'] as const;
/** A failed read-back can be reported just before the loss of the device that caused it. */
const LOSS_GRACE_MS = 100;

/** A device, with what all work on it shares: compiled kernels, and failures turned into errors. */
export class Context {
  readonly device: GPUDevice;
  readonly root: TgpuRoot;
  private readonly pipelines = new Map<string, GPUComputePipeline>();
  private failure?: TrisplineError;

  constructor(device: GPUDevice) {
    this.device = device;
    this.root = tgpu.initFromDevice({ device });
    device.lost.then(({ message }) => {
      const cause = message.trim().replace(/\.$/, '') || 'no reason given';
      this.failure ??= new TrisplineError(
        'gpu-lost',
        `The GPU device was lost (${cause}). Create a new one with createGpu().`,
      );
    });
  }

  /** Throws if the device is lost or this has been destroyed. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  destroy(): void {
    this.failure = new TrisplineError('destroyed', 'This GPU has been destroyed. Create a new one with createGpu().');
    this.pipelines.clear();
  }

  /** Compiles a template's `main`, in which `name.entry` is an entry of `layouts[name]`. Layouts are in group order. */
  pipeline(template: string, layouts: Record<string, TgpuBindGroupLayout>): GPUComputePipeline {
    let pipeline = this.pipelines.get(template);
    if (!pipeline) {
      const { layout, module } = this.compile(template, layouts);
      pipeline = this.device.createComputePipeline({ layout, compute: { module } });
      this.pipelines.set(template, pipeline);
    }
    return pipeline;
  }

  /** What any kind of pipeline needs of such a template. */
  compile(template: string, layouts: Record<string, TgpuBindGroupLayout>) {
    const { device, root } = this;
    const externals = Object.fromEntries(Object.entries(layouts).map(([name, layout]) => [name, layout.$]));
    // TypeGPU would take a word in a comment for the layout of that name.
    const code = tgpu.resolve({ template: template.replace(/\/\/.*/g, ''), externals });
    return {
      layout: device.createPipelineLayout({
        bindGroupLayouts: Object.values(layouts).map((each) => root.unwrap(each)),
      }),
      module: device.createShaderModule({ code }),
    };
  }

  /**
   * Runs calls to the device, at once, and returns a promise that rejects if any of them failed.
   * WebGPU itself throws nothing, and leaves stale or zero data.
   */
  guard(calls: () => void): Promise<void> {
    const { device } = this;
    this.check();
    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    let errors: Promise<(GPUError | null)[]>;
    try {
      calls();
    } finally {
      errors = handled(Promise.all(ERROR_FILTERS.map(() => device.popErrorScope())));
    }
    return handled(this.settle(errors).then(throwFirst));
  }

  /** Waits for a promise of the device's. If that fails, the error says why. */
  async settle<Result>(promise: Promise<Result>): Promise<Result> {
    const result = await promise.catch(async (cause) => {
      await Promise.race([this.device.lost, new Promise((resolve) => setTimeout(resolve, LOSS_GRACE_MS))]);
      this.check();
      throw new TrisplineError('gpu-failed', `The GPU failed: ${cause?.message ?? cause}`, { cause });
    });
    this.check();
    return result;
  }
}

/** Marks a promise that is awaited later, or never, so that its rejection is not reported as unhandled meanwhile. */
export function handled<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => {});
  return promise;
}

function throwFirst([outOfMemory, ...others]: (GPUError | null)[]): void {
  if (outOfMemory) {
    const advice = 'Destroy surfaces that are no longer needed, or evaluate on the CPU.';
    throw new TrisplineError('gpu-out-of-memory', `The GPU is out of memory. ${advice}`, { cause: outOfMemory });
  }
  const cause = others.find((error) => error !== null);
  if (cause) throw new TrisplineError('gpu-failed', `The GPU refused the work: ${cause.message}`, { cause });
}
