import { type Context, handled } from './context.ts';

/** About what each step of an upload should write. */
export const STEP_BYTES = 2 ** 20;
const STEPS_A_TURN = 4;
/** No smaller upload is worth spreading out. */
const GRADUAL_BYTES = 2 ** 24;

/** Runs an upload's steps at once or, if it is large and may wait, over many tasks, to keep a page responsive. */
export class Uploader {
  /** While an upload goes on, or if it failed. What it writes must not be read until this is gone. */
  filling?: Promise<void>;
  private readonly context: Context;
  private readonly isGradual: boolean;
  private steps?: Iterator<void>;

  constructor(context: Context, bytes: number, mayWait: boolean) {
    this.context = context;
    this.isGradual = mayWait && bytes > GRADUAL_BYTES;
  }

  /** Takes the place of any upload that is under way. */
  run(steps: Iterator<void>): void {
    if (this.isGradual) {
      this.steps = steps;
      this.filling = handled(this.fill(steps));
    } else while (!steps.next().done);
  }

  stop(): void {
    this.steps = undefined;
  }

  private async fill(steps: Iterator<void>): Promise<void> {
    const { context } = this;
    for (let isDone = false; !isDone; ) {
      const written = context.guard(() => {
        for (let n = 0; n < STEPS_A_TURN; n++) isDone = steps.next().done === true;
      });
      await Promise.all([written, context.settle(context.device.queue.onSubmittedWorkDone())]);
      if (this.steps !== steps) return;
    }
    this.steps = this.filling = undefined;
  }
}
