import type { Job } from '../accuracy/job.ts';
import type { ErrorFigures } from '../accuracy/types.ts';
import { checkOptionNames, demand } from '../core/arguments.ts';
import type { Spline } from '../spline/spline.ts';
import { Context } from './device/context.ts';
import { type AdapterDescription, describeAdapter, findDevice, provideGlobals } from './device/device.ts';
import { Runner } from './evaluate/runner.ts';
import { Surface } from './surface.ts';

export interface GpuOptions {
  /** The caller's own device, which `destroy` leaves alive. By default a new one is found. */
  readonly device?: GPUDevice;
  /** Whether a software adapter will do when there is no hardware one. Default true. */
  readonly software?: boolean;
}

/** Finds a WebGPU device, in a browser or in Node, or shares the caller's. */
export async function createGpu(options: GpuOptions = {}): Promise<Gpu> {
  checkOptionNames(options, ['device', 'software']);
  const { device, software = true } = options;
  demand('software', software, typeof software === 'boolean', 'true or false');
  if (device === undefined) {
    const found = await findDevice({ software });
    return new Gpu(found.device, found.adapter, true);
  }
  demand('device', device, typeof device?.createBuffer === 'function', 'a GPUDevice');
  await provideGlobals();
  return new Gpu(device, describeAdapter(device), false);
}

/** A device that splines can be uploaded to. */
export class Gpu {
  readonly device: GPUDevice;
  readonly adapter: AdapterDescription;
  /** @internal */
  readonly context: Context;
  readonly #ownsDevice: boolean;
  readonly #surfaces = new Set<Surface>();

  /** @internal */
  constructor(device: GPUDevice, adapter: AdapterDescription, ownsDevice: boolean) {
    this.device = device;
    this.adapter = adapter;
    this.context = new Context(device);
    this.context.locatesOnGpu = !adapter.software;
    this.context.clearsByMapping = adapter.name === 'llvmpipe' && !device.features.has('core-features-and-limits');
    this.#ownsDevice = ownsDevice;
  }

  /** Puts a spline's B-coefficients in storage buffers. A failure to allocate them rejects the surface's calls. */
  upload(spline: Spline): Surface {
    const surface: Surface = new Surface(this.context, spline, () => this.#surfaces.delete(surface));
    this.#surfaces.add(surface);
    return surface;
  }

  /** @internal An error map needs none of the spline's own coefficients on the GPU, so a sweep uploads no surface. */
  async measure(job: Job): Promise<ErrorFigures> {
    const { measureOnGpu } = await import('./errors/index.ts');
    const runner = new Runner(this.context);
    return measureOnGpu(this.context, runner, job).finally(() => runner.destroy());
  }

  /** Destroys every surface, and the device unless it is the caller's. */
  destroy(): void {
    this.context.destroy();
    for (const surface of this.#surfaces) surface.destroy();
    if (this.#ownsDevice) this.device.destroy();
  }
}
