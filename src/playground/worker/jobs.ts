// What a worker can be asked to do. The code of each job is loaded when it is first wanted.
import type { ErrorCode, Remedy } from '../../index.ts';
import type { Progress } from './progress.ts';

export const JOBS = {
  fit: async () => (await import('./fit.ts')).fitForPage,
  valuesOfStep: async () => (await import('./fit.ts')).valuesOfStep,
  paint: async () => (await import('./paint.ts')).paint,
  countShapes: async () => (await import('./read.ts')).countShapes,
  inspect: async () => (await import('./read.ts')).inspect,
  columns: async () => (await import('./read.ts')).columnsOf,
  exportSurface: async () => (await import('./export.ts')).exportSurface,
  exportPicture: async () => (await import('./export.ts')).exportPicture,
  surfaceCode: async () => (await import('../code/surface.ts')).surfaceCode,
  timeSampling: async () => (await import('./timing.ts')).timeSampling,
  sweep: async () => (await import('./sweep.ts')).runSweep,
  outline: async () => (await import('./region.ts')).outlineOf,
  mapRegion: async () => (await import('./region.ts')).mapRegion,
};

export type JobName = keyof typeof JOBS;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type Input<Name extends JobName> = Parameters<Job<Name>>[0];
export type Output<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;

export type Reply =
  { progress: Progress } | { output: unknown } | { code?: ErrorCode; message: string; remedy?: Remedy };
