/** Keeps the last result, for as long as it is asked for with equal plain data. A failure is not kept. */
export function lastResult<Result>(): (key: unknown, compute: () => Result | Promise<Result>) => Promise<Result> {
  let held: { key: string; result: Result } | undefined;
  return async (given, compute) => {
    const key = JSON.stringify(given);
    if (held?.key !== key) {
      // Frees the old result first, since two sets of a million points may not fit.
      held = undefined;
      held = { key, result: await compute() };
    }
    return held.result;
  };
}
