const [LEAST_RUNS, MOST_RUNS, BUDGET_MS] = [3, 120, 700];

/** Medians, in milliseconds. */
export interface Times {
  readonly total: number;
  /** Until the work returned. A call that has submitted its commands by then costs the host no more than this. */
  readonly host: number;
  /** From then until its promise resolved. */
  readonly gpu: number;
}

/** Times some work, after one run that warms it up. */
export async function medianTimes(work: () => unknown): Promise<Times> {
  await work();
  const runs: Times[] = [];
  const end = performance.now() + BUDGET_MS;
  while (runs.length < LEAST_RUNS || (runs.length < MOST_RUNS && performance.now() < end)) {
    const start = performance.now();
    const done = work();
    const host = performance.now() - start;
    await done;
    const total = performance.now() - start;
    runs.push({ total, host, gpu: total - host });
  }
  const medianOf = (part: keyof Times) => runs.map((run) => run[part]).sort((a, b) => a - b)[runs.length >> 1];
  return { total: medianOf('total'), host: medianOf('host'), gpu: medianOf('gpu') };
}
