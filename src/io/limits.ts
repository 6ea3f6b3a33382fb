import { TrisplineError } from '../core/errors.ts';

const MIB = 2 ** 20;

/** Room for a row of the widest ESRI ASCII grid. */
export const MAX_LINE_BYTES = 32 * MIB;
export const MAX_COLUMNS = 16_384;
/** For binary formats, which are read whole. Text streams, and is bounded by its points alone. */
export const MAX_BINARY_BYTES = 2047 * MIB;
/** Just under the longest string that JavaScript engines hold. */
export const MAX_JSON_BYTES = 500 * MIB;
export const MAX_JSON_DEPTH = 64;

/** The advice for a count in a header that is past a limit. */
export const TOO_LARGE = 'The file is too large, or its header is damaged.';

export function tooLong(what: string, limit: number, advice: string): TrisplineError {
  return new TrisplineError('limit-exceeded', `${what} is longer than the limit of ${limit / MIB} MiB. ${advice}`);
}
