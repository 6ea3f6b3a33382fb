import { TrisplineError } from './errors.ts';
import { counted } from './notices.ts';

export const MAX_POINTS = 50_000_000;
export const MAX_TRIANGLES = 2 * MAX_POINTS;
export const MAX_GRID_SIDE = 1_000_000;
/** For a grid held in one array. Streamed grids are bounded by their sides alone. */
export const MAX_GRID_NODES = 2 ** 28;

/** Refuses work past a stated limit, before anything is allocated for it. */
export function checkLimit(count: number, limit: number, noun: string, advice = ''): void {
  if (count <= limit) return;
  const message = `${counted(count, noun)} are more than the limit of ${limit.toLocaleString('en-US')}. ${advice}`;
  throw new TrisplineError('limit-exceeded', message.trim());
}
