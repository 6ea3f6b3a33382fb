import type { Context } from './context.ts';
import { handled } from './handled.ts';

/** About what each step of an upload should write. */
export const STEP_BYTES = 2 ** 20;
const MIN_STEPS_PER_TURN = 4;
const LONGEST_TURN_MS = 200;
/** The browser keeps a copy of each write until the GPU has taken it, so a slow GPU must hold the upload back. */
const MAX_STEPS_IN_FLIGHT = 64;
/** No smaller upload is worth spreading out. */
const GRADUAL_BYTES = 2 ** 24;

/** Runs an upload's steps at once or, if it is large and may wait, over many tasks, to keep a page responsive. */
export class Uploader {
  /** Set while a gradual upload is under way, or if it failed. Its target must not be read until this is unset. */
  filling?: Promise<void>;
  private readonly context: Context;
  private readonly isGradual: boolean;
  private steps?: Iterator<void>;

  constructor(context: Context, bytes: number, mayWait: boolean) {
    this.context = context;
    this.isGradual = mayWait && bytes > GRADUAL_BYTES;
  }

  /** Cancels any upload that is under way. */
  run(steps: Iterator<void>): void {
    if (this.isGradual) {
      this.steps = steps;
      this.filling = handled(this.fill(steps));
    } else while (!steps.next().done);
  }

  stop(): void {
    this.steps = undefined;
  }

  /** Uploads in turns. Each is as long as the pause before it, so a busy page still leaves the upload half the time. */
  private async fill(steps: Iterator<void>): Promise<void> {
    const { context } = this;
    const written: Promise<void>[] = [];
    const inFlight: { count: number; taken: Promise<void> }[] = [];
    let room = MAX_STEPS_IN_FLIGHT;
    for (let isDone = false, turnMs = 0; this.steps === steps; ) {
      const end = performance.now() + turnMs;
      let count = 0;
      const hasTime = () => count < MIN_STEPS_PER_TURN || (count < room && performance.now() < end);
      written.push(
        context.guard(() => {
          for (; !isDone && hasTime(); count++) isDone = steps.next().done === true;
        }),
      );
      if (isDone) break;
      inFlight.push({ count, taken: context.workDone() });
      room -= count;
      const paused = performance.now();
      await nextTask();
      turnMs = Math.min(performance.now() - paused, LONGEST_TURN_MS);
      for (; room < MIN_STEPS_PER_TURN; inFlight.shift()) {
        await inFlight[0].taken;
        room += inFlight[0].count;
      }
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
