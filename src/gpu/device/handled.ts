/** Marks a promise that is awaited later, or never, so that its rejection is not reported as unhandled meanwhile. */
export function handled<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => {});
  return promise;
}
