export { type ErrorCode, TrisplineError } from './core/errors.ts';
export type { Bounds, Grid, GridOptions } from './core/grid.ts';
export type { Notice } from './core/notices.ts';
