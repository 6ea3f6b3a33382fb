import { Option } from 'commander';
import { TrisplineError } from '../core/errors.ts';
import type { GridShape } from '../core/grid.ts';
import type { Gpu } from '../gpu/index.ts';
import type { Spline } from '../index.ts';
import { loadDevices } from '../internal.ts';
import type { Terminal } from './terminal.ts';

const CHOICES = ['auto', 'gpu', 'cpu'] as const;

export interface BackendOptions {
  readonly backend: (typeof CHOICES)[number];
}

/** f64 from the CPU, and f32 from a GPU. */
export type Samples = Float32Array | Float64Array;

export interface Evaluated {
  readonly values: Samples;
  readonly gradients?: Samples;
}

/** A spline made ready on the CPU or a GPU. */
export interface BackendSurface {
  grid(options: GridShape & { rows?: readonly [number, number]; gradients: boolean }): Promise<Evaluated>;
  sample(xy: Float64Array, gradients: boolean): Promise<Evaluated>;
}

export interface Backend {
  /** For a `--json` result. */
  readonly summary: { readonly backend: 'cpu' | 'gpu'; readonly adapter?: string };
  readonly bytesPerValue: 4 | 8;
  /** For work other than grids and samples. Absent on the CPU. */
  readonly gpu?: Gpu;
  upload(spline: Spline): BackendSurface;
}

export function backendOption(description = 'where to evaluate: auto takes a hardware GPU, else the CPU'): Option {
  return new Option('--backend <name>', description).choices(CHOICES).default('auto');
}

function cpuBackend({ threads }: Terminal): Backend {
  const upload = (spline: Spline): BackendSurface => ({
    async grid(options) {
      const pool = await threads.for('nodes', options.width * options.height);
      return pool ? pool.grid(spline, options) : spline.grid(options);
    },
    async sample(xy, gradients) {
      const pool = await threads.for('queries', xy.length / 2);
      const results = await (pool ? pool.sample(spline, xy, { gradients }) : spline.sample(xy, { gradients }));
      return results instanceof Float64Array ? { values: results } : results;
    },
  });
  return { summary: { backend: 'cpu' }, bytesPerValue: 8, upload };
}

/** A device for `gpu` or `auto`. Only `auto` may find none. */
async function deviceFor(choice: BackendOptions['backend']): Promise<GPUDevice | undefined> {
  if (choice === 'cpu') return undefined;
  const { findDevice } = await loadDevices();
  try {
    return (await findDevice({ software: choice === 'gpu' })).device;
  } catch (error) {
    if (choice === 'auto' && error instanceof TrisplineError && error.code === 'gpu-unavailable') return undefined;
    throw error;
  }
}

function gpuBackend(gpu: Gpu): Backend {
  function upload(spline: Spline): BackendSurface {
    const surface = gpu.upload(spline);
    return {
      grid: (options) => surface.grid(options),
      sample: async (xy, gradients) =>
        gradients ? surface.sample(xy, { gradients }) : { values: await surface.sample(xy) },
    };
  }
  return { summary: { backend: 'gpu', adapter: gpu.adapter.name }, bytesPerValue: 4, gpu, upload };
}

/** Loading a driver is slow, so a command may have the search begin while it fits. Returns that search. */
export function searchAhead({ backend }: BackendOptions, { threads }: Terminal): () => Promise<GPUDevice | undefined> {
  let search: Promise<GPUDevice | undefined> | undefined;
  const find = () => (search ??= deviceFor(backend));
  // A failure is reported when the device is needed.
  threads.whileFitting = () => find().catch(() => {});
  return find;
}

/** Chooses the back end, says which, runs `work` on it, and releases it. */
export async function withBackend<Result>(
  { backend }: BackendOptions,
  terminal: Terminal,
  work: (backend: Backend) => Promise<Result>,
  findDevice = () => deviceFor(backend),
): Promise<Result> {
  const device = await findDevice();
  if (!device) {
    terminal.say(
      backend === 'auto' ? 'Evaluating on the CPU, as no hardware GPU was found.' : 'Evaluating on the CPU.',
    );
    return work(cpuBackend(terminal));
  }
  const gpu = await (await import('../gpu/index.ts')).createGpu({ device });
  try {
    terminal.say(`Evaluating on the GPU: ${gpu.adapter.name}${gpu.adapter.software ? ', a software adapter' : ''}.`);
    return await work(gpuBackend(gpu));
  } finally {
    gpu.destroy();
    device.destroy();
  }
}
