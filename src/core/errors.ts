import { type Remedy, type Suggestion, withRemedy } from './remedy.ts';

/** Stable names for what went wrong. Programs may switch on them; messages may be reworded. */
export type ErrorCode =
  /** An argument or option has the wrong type, length or range. */
  | 'invalid-argument'
  /** A coordinate or value is NaN or infinite. */
  | 'not-finite'
  | 'too-few-points'
  | 'collinear-points'
  | 'duplicate-points'
  /** A value lies outside `range`. */
  | 'out-of-range'
  | 'invalid-mesh'
  /** An outline, boundary or breakline crosses itself, or is otherwise unusable. */
  | 'invalid-outline'
  | 'invalid-formula'
  /** Interpolation nodes do not determine one polynomial. */
  | 'unsolvable-nodes'
  /** A file is malformed or truncated. */
  | 'invalid-file'
  /** A file can be read in more than one way, and an option must choose. */
  | 'ambiguous-file'
  /** A file cannot be opened or written. */
  | 'file-access'
  /** The request makes sense, but this method or format cannot serve it. */
  | 'unsupported'
  | 'limit-exceeded'
  /** A solver did not reach its answer. */
  | 'unconverged'
  | 'cancelled'
  | 'gpu-unavailable'
  | 'gpu-lost'
  | 'gpu-out-of-memory'
  | 'gpu-failed'
  /** A thread of a pool died, or could not start. */
  | 'worker-failed'
  | 'destroyed';

/** The one error that trispline throws. Its message names what is at fault and what to do. */
export class TrisplineError extends Error {
  override readonly name = 'TrisplineError';
  readonly code: ErrorCode;
  /** Present if the message advises an option. */
  readonly remedy?: Remedy;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown; remedy?: Remedy }) {
    super(message, options);
    this.code = code;
    if (options?.remedy) this.remedy = options.remedy;
  }
}

/** An error that a change of option would mend. */
export function errorWithRemedy(
  code: ErrorCode,
  problem: string,
  suggestion: Suggestion,
  cause?: unknown,
): TrisplineError {
  const { message, remedy } = withRemedy(problem, suggestion);
  return new TrisplineError(code, message, cause === undefined ? { remedy } : { remedy, cause });
}
