import { Option } from 'commander';
import { TrisplineError } from '../core/errors.ts';
import type { GridShape } from '../core/grid.ts';
import type { Spline } from '../index.ts';
import type { Samples } from '../io/writers/raster.ts';
import type { Terminal } from './terminal.ts';

const CHOICES = ['auto', 'gpu', 'cpu'] as const;

export interface BackendOptions {
  readonly backend: (typeof CHOICES)[number];
}

export interface Evaluated {
  readonly values: Samples;
  readonly gradients?: Samples;
}

/** A spline made ready on the CPU or a GPU. */
export interface Evaluator {
  grid(options: GridShape & { rows?: readonly [number, number]; gradients: boolean }): Promise<Evaluated>;
  sample(xy: Float64Array, gradients: boolean): Promise<Evaluated>;
}

export interface Backend {
  /** For a `--json` result. */
  readonly summary: { readonly backend: 'cpu' | 'gpu'; readonly adapter?: string };
  readonly bytesPerValue: 4 | 8;
  upload(spline: Spline): Evaluator;
}

export function backendOption(): Option {
  return new Option('--backend <name>', 'where to evaluate: auto takes a hardware GPU, else the CPU')
    .choices(CHOICES)
    .default('auto');
}

const CPU: Backend = {
  summary: { backend: 'cpu' },
  bytesPerValue: 8,
  upload: (spline) => ({
    grid: async (options) => spline.grid(options),
    sample: async (xy, gradients) => (gradients ? spline.sample(xy, { gradients }) : { values: spline.sample(xy) }),
  }),
};

/** Chooses the back end, says which, runs `work` on it, and releases it. */
export async function withBackend<Result>(
  { backend }: BackendOptions,
  terminal: Terminal,
  work: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  if (backend === 'gpu')
    throw new TrisplineError('gpu-unavailable', 'This build has no GPU kernels. Pass --backend cpu.');
  terminal.say('Evaluating on the CPU.');
  return work(CPU);
}
