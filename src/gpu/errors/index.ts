// Loaded at the first error map, since few pages make one and the parser of formulas is large.
export { resolveJob } from '../../accuracy/job.ts';
export { measureOnGpu } from './error-map.ts';
