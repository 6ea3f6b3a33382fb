import type { Remedy } from './remedy.ts';

/** Something that was repaired or left out, which the user should hear of. */
export interface Notice {
  /** A stable name, such as `'merged-points'`. */
  readonly code: string;
  /** How many points, triangles or rows it concerns. */
  readonly count: number;
  readonly message: string;
  /** Present if the message advises an option. */
  readonly remedy?: Remedy;
}

/** A count with its noun, for messages: "1 point", "1,987 points". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}
