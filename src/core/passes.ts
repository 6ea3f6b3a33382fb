// Loops that several threads may share. On any thread but a pool's leader, they are plain loops over plain arrays.

/**
 * Does the items from `first` up to, and without, `end`. No item may read what another writes, so the results cannot
 * depend on how the items are divided. `input` is plain data. Its arrays come from `newArray`, or else never change.
 */
export type Pass<Input> = (input: Input, first: number, end: number) => void;

/** The threads that this one leads. */
export interface Team {
  allocate(bytes: number): SharedArrayBuffer;
  run<Input>(pass: Pass<Input>, input: Input, count: number, shortestRun: number): void;
}

let team: Team | undefined;

export function lead(threads: Team): void {
  team = threads;
}

/** An array of zeros that a pass may write, or read without its being copied. */
export function newArray<List>(
  Kind: { new (from: ArrayBufferLike): List; readonly BYTES_PER_ELEMENT: number },
  length: number,
): List {
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  return new Kind(team ? team.allocate(bytes) : new ArrayBuffer(bytes));
}

/** Runs a pass over `count` items. Fewer than `shortestRun` are not worth a message to another thread. */
export function runPass<Input>(pass: Pass<Input>, input: Input, count: number, shortestRun = 4096): void {
  if (team && count >= 2 * shortestRun) team.run(pass, input, count, shortestRun);
  else pass(input, 0, count);
}
