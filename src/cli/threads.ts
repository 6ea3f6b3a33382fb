// The pool of a run. It starts only for work that is large enough to repay it.
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import type { Pool } from '../parallel/index.ts';

/** The least of each kind of work that starts the pool. One thread does about as much in the time that starting takes. */
const LARGE = { bytes: 2 ** 24, points: 100_000, nodes: 2 ** 21, queries: 2 ** 17 };

export function threadsOption(): Option {
  return new Option('--threads <count>', 'the most threads for large input (default: one a core, up to 8)').argParser(
    (text) => {
      if (/^[1-9]\d*$/.test(text)) return Number(text);
      throw new InvalidArgumentError('Give a whole number from 1.');
    },
  );
}

export class Threads {
  /** From `--threads`. */
  limit?: number;
  /** Something for this thread to start while the pool sorts the points, which takes one core. */
  whileFitting?: () => void;
  private pool?: Promise<Pool>;

  /** The pool, if it runs already or this work should start it. */
  for(kind: keyof typeof LARGE, amount: number): Promise<Pool> | undefined {
    if (amount < LARGE[kind] || (this.limit ?? availableParallelism()) === 1) return this.pool;
    this.pool ??= import('../parallel/index.ts').then(({ createPool }) => createPool({ threads: this.limit }));
    return this.pool;
  }

  /** A pool that failed to start has told whoever waited for it. */
  async stop(): Promise<void> {
    (await this.pool?.catch(() => undefined))?.destroy();
  }
}
