export { createGpu, type Gpu, type GpuOptions } from './gpu.ts';
export type { Surface } from './surface.ts';
