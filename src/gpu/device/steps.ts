/**
 * Long work that can pause between short steps, which an `Uploader` spreads over many tasks. A step yields the bytes
 * that it gave the GPU, if any; or Infinity, if the next should wait for the GPU.
 */
export type Steps<Result = void> = Generator<number | undefined, Result>;

/** A few milliseconds of simple work. */
export const STEP_ITEMS = 2 ** 15;

/** Gives `work` the items from 0 up to, and without, `count`, a run at each step. */
export function* inRuns(count: number, work: (first: number, end: number) => void, run = STEP_ITEMS): Steps {
  for (let first = 0; first < count; first += run) {
    work(first, Math.min(first + run, count));
    yield;
  }
}

/** Takes all the steps at once. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
