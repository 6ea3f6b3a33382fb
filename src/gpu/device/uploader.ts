import { clamp } from '../../core/numbers.ts';
import type { Context } from './context.ts';
import { handled } from './handled.ts';
import { finish, type Steps } from './steps.ts';

/** About what each step of an upload should write. */
export const STEP_BYTES = 2 ** 20;
const SHORTEST_TURN_MS = 8;
const LONGEST_TURN_MS = 25;
/** The browser keeps a copy of each write until the GPU has taken it, so a slow GPU must hold the upload back. */
const MAX_BYTES_IN_FLIGHT = 2 ** 26;
/** No smaller upload is worth spreading out. */
const GRADUAL_BYTES = 2 ** 24;

/** Runs an upload's steps at once or, if it is large and may wait, over many tasks, to keep a page responsive. */
export class Uploader {
  /** Set while a gradual upload is under way, or if it failed. Its target must not be read until this is unset. */
  filling?: Promise<void>;
  readonly isGradual: boolean;
  private readonly context: Context;
  private steps?: Steps;

  constructor(context: Context, bytes: number, mayWait: boolean) {
    this.context = context;
    this.isGradual = mayWait && bytes > GRADUAL_BYTES;
  }

  /** Cancels any upload that is under way. */
  run(steps: Steps): void {
    if (this.isGradual) {
      this.steps = steps;
      this.filling = handled(this.fill(steps));
    } else finish(steps);
  }

  stop(): void {
    this.steps = undefined;
  }

  /** Uploads in turns. Each is as long as the pause before it, so a busy page still leaves the upload half the time. */
  private async fill(steps: Steps): Promise<void> {
    const { context } = this;
    const written: Promise<void>[] = [];
    const inFlight: { bytes: number; taken: Promise<void> }[] = [];
    let room = MAX_BYTES_IN_FLIGHT;
    for (let isDone = false; !isDone; ) {
      // Even the first turn has a task of its own, since the caller's may have been long.
      const paused = performance.now();
      await nextTask();
      const turnMs = clamp(performance.now() - paused, SHORTEST_TURN_MS, LONGEST_TURN_MS);
      for (; room <= 0; inFlight.shift()) {
        await inFlight[0].taken;
        room += inFlight[0].bytes;
      }
      if (this.steps !== steps) break;
      const end = performance.now() + turnMs;
      let bytes = 0;
      written.push(
        context.guard(() => {
          do {
            const { done, value } = steps.next();
            isDone = done === true;
            bytes = Math.min(bytes + (value ?? 0), MAX_BYTES_IN_FLIGHT);
          } while (!isDone && bytes < room && performance.now() < end);
        }),
      );
      if (bytes > 0) inFlight.push({ bytes, taken: context.workDone() });
      room -= bytes;
    }
    await Promise.all(written);
    if (this.steps === steps) this.steps = this.filling = undefined;
  }
}

/** A timer would do, but browsers hold timers back by 4 ms, and by a second in a hidden tab. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}
