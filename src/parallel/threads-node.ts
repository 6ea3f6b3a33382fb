import { availableParallelism } from 'node:os';
import { type Transferable, Worker } from 'node:worker_threads';
import type { Thread } from './link.ts';

export const countCores = availableParallelism;

export const canShareMemory = () => true;

export function startThread(fail: (reason: string) => void): Thread {
  // A worker would inherit flags that it refuses, such as --input-type.
  const worker = new Worker(new URL('./worker-node.ts', import.meta.url), { execArgv: [] });
  worker.on('error', ({ message }) => fail(message));
  worker.on('messageerror', ({ message }) => fail(message));
  worker.on('exit', (status) => fail(`it ended with status ${status}`));
  return {
    post: (message, transfer) => worker.postMessage(message, transfer as Transferable[]),
    listen: (receive) => worker.on('message', receive),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    stop: () => worker.terminate(),
  };
}
