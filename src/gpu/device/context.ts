import tgpu, { type TgpuRoot } from 'typegpu';
import { TrisplineError } from '../../core/errors.ts';
import { handled } from './handled.ts';
import { PipelineCache } from './pipeline-cache.ts';

const ERROR_FILTERS = ['validation', 'internal', 'out-of-memory'] as const;
/** A failed read-back can be reported just before the loss of the device that caused it. */
const LOSS_GRACE_MS = 100;
const POLL_MS = 4;

/** A device, and what all work on it shares: its pipelines, ways to wait for it, and its failures as errors. */
export class Context {
  readonly device: GPUDevice;
  readonly root: TgpuRoot;
  readonly pipelines: PipelineCache;
  /** Unset for a software adapter, where the CPU's scan conversion is quicker than a search for each node. */
  locatesOnGpu = true;
  /** Set for llvmpipe under OpenGL, where Dawn clears a new buffer from as many zeros unless it starts mapped. */
  clearsByMapping = false;
  private failure?: TrisplineError;
  private waits = 0;
  private poller?: ReturnType<typeof setInterval>;

  constructor(device: GPUDevice) {
    this.device = device;
    this.root = tgpu.initFromDevice({ device });
    this.pipelines = new PipelineCache(this);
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
  }

  /**
   * Runs `calls` at once inside error scopes, and returns a promise that rejects if the device refused any of them.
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

  /** Resolves when the GPU has done all that has been submitted. */
  workDone(): Promise<void> {
    return handled(this.poll(this.device.queue.onSubmittedWorkDone()));
  }

  /** Resolves when the start of a buffer can be read. */
  mapped(buffer: GPUBuffer, bytes: number): Promise<void> {
    return this.poll(buffer.mapAsync(GPUMapMode.READ, 0, bytes));
  }

  /** Firefox notices finished work only every 100 ms or at a submission, so empty ones are sent during a wait. */
  private poll(promise: Promise<void>): Promise<void> {
    if (this.waits++ === 0) this.poller = setInterval(() => this.failure || this.device.queue.submit([]), POLL_MS);
    return this.settle(promise.finally(() => --this.waits === 0 && clearInterval(this.poller)));
  }
}

function throwFirst([outOfMemory, ...others]: (GPUError | null)[]): void {
  if (outOfMemory) {
    const advice = 'Destroy surfaces that are no longer needed, or evaluate on the CPU.';
    throw new TrisplineError('gpu-out-of-memory', `The GPU is out of memory. ${advice}`, { cause: outOfMemory });
  }
  const cause = others.find((error) => error !== null);
  if (cause) throw new TrisplineError('gpu-failed', `The GPU refused the work: ${cause.message}`, { cause });
}
