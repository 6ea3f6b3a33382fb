export { createGpu, type Gpu, type GpuOptions } from './gpu.ts';
export { type JacobianSweep, sweepJacobian } from './jacobian-sweep.ts';
export type { Surface } from './surface.ts';
export type { ShaderOptions, SurfaceShader } from './user-shader.ts';
