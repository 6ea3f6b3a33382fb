// A worker that runs one job at a time. Jobs carry all that they need, so a worker can be stopped at any moment,
// and the next one loses only its caches.
import { TrisplineError } from '../index.ts';
import type { Input, JobName, Output, Reply } from './worker/jobs.ts';
import type { Progress } from './worker/progress.ts';

export interface RunOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Lets a running job of the same name finish and deliver, as the steps of a drag should. */
  readonly isPatient?: boolean;
}

interface Job extends RunOptions {
  readonly name: JobName;
  readonly input: unknown;
  resolve(output: never): void;
  reject(error: Error): void;
}

/** How long a superseded job may run on before its worker is stopped. Waiting this long costs less than a new worker. */
const GRACE_MS = 400;

const cancelled = () => new TrisplineError('cancelled', 'The work was cancelled.');

class WorkerQueue {
  #worker?: Worker;
  #running?: Job;
  readonly #waiting = new Map<JobName, Job>();

  /** Supersedes any earlier job of that name, which rejects with the code `cancelled`. */
  run<Name extends JobName>(name: Name, input: Input<Name>, options: RunOptions = {}): Promise<Output<Name>> {
    return new Promise((resolve, reject) => {
      this.#waiting.get(name)?.reject(cancelled());
      this.#waiting.set(name, { name, input, resolve, reject, ...options });
      if (!options.isPatient) this.drop(name);
      this.#next();
    });
  }

  /** Gives up the running job, if it has this name. */
  drop(name: JobName): void {
    const job = this.#running;
    if (job?.name !== name) return;
    job.reject(cancelled());
    const abandoned = { ...job, onProgress: undefined };
    this.#running = abandoned;
    setTimeout(() => this.#running === abandoned && this.#stop(cancelled()), GRACE_MS);
  }

  /** Whether a job of this name is running or waiting. */
  has(name: JobName): boolean {
    return this.#running?.name === name || this.#waiting.has(name);
  }

  cancel(): void {
    for (const job of this.#waiting.values()) job.reject(cancelled());
    this.#waiting.clear();
    if (this.#running) this.#stop(cancelled());
  }

  #stop(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#running?.reject(reason);
    this.#running = undefined;
    this.#next();
  }

  #next(): void {
    const [job] = this.#waiting.values();
    if (this.#running || !job) return;
    this.#waiting.delete(job.name);
    this.#running = job;
    this.#worker ??= this.#start();
    this.#worker.postMessage({ name: job.name, input: job.input });
  }

  #start(): Worker {
    const worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = () => this.#stop(new Error('The background worker failed. Reload the page to try again.'));
    return worker;
  }

  #receive(reply: Reply): void {
    const job = this.#running;
    if ('progress' in reply) {
      job?.onProgress?.(reply.progress);
      return;
    }
    if ('output' in reply) job?.resolve(reply.output as never);
    else
      job?.reject(
        reply.code ? new TrisplineError(reply.code, reply.message, { remedy: reply.remedy }) : new Error(reply.message),
      );
    this.#running = undefined;
    this.#next();
  }
}

/** One for each tab, so that a long sweep holds up no surface. */
export const queues = { surface: new WorkerQueue(), sweep: new WorkerQueue(), region: new WorkerQueue() };
