const [LEAST_RUNS, MOST_RUNS, BUDGET_MS] = [3, 120, 700];

/** The median milliseconds of some work, after one run that warms it up. */
export async function medianTime(work: () => unknown): Promise<number> {
  await work();
  const times: number[] = [];
  const end = performance.now() + BUDGET_MS;
  while (times.length < LEAST_RUNS || (times.length < MOST_RUNS && performance.now() < end)) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}
