import { errorWithRemedy, TrisplineError } from './errors.ts';
import { counted } from './notices.ts';
import type { Suggestion } from './remedy.ts';

export const MAX_POINTS = 50_000_000;
export const MAX_TRIANGLES = 2 * MAX_POINTS;
export const MAX_GRID_SIDE = 1_000_000;
/** For a grid held in one array. Streamed grids are bounded by their sides alone. */
export const MAX_GRID_NODES = 2 ** 28;

/** Refuses work past a stated limit, before anything is allocated for it. */
export function checkLimit(count: number, limit: number, noun: string, advice: string | Suggestion = ''): void {
  if (count <= limit) return;
  const problem = `${counted(count, noun)} are more than the limit of ${limit.toLocaleString('en-US')}.`;
  if (typeof advice !== 'string') throw errorWithRemedy('limit-exceeded', problem, advice);
  throw new TrisplineError('limit-exceeded', `${problem} ${advice}`.trim());
}
