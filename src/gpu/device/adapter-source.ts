import { TrisplineError } from '../../core/errors.ts';

/** One way to ask for an adapter. `#adapters` lists them, from adapters-node.ts or adapters-browser.ts. */
export interface AdapterSource {
  /** Known beforehand to have no hardware behind it, so a search for hardware can skip it. */
  readonly softwareOnly?: boolean;
  /** What the driver has to say goes into `log`. */
  request(options: GPURequestAdapterOptions, log: string[]): Promise<GPUAdapter | null>;
}

/** The runtime's own WebGPU. */
export function navigatorSource(): AdapterSource {
  const gpu = globalThis.navigator?.gpu;
  if (gpu) return { request: (options) => gpu.requestAdapter(options) };
  const problem =
    globalThis.isSecureContext === false
      ? 'WebGPU needs a secure page. Serve this one over HTTPS or from localhost'
      : 'This browser has no WebGPU. Use one that has, such as a current Chrome, Edge or Safari';
  throw new TrisplineError('gpu-unavailable', `${problem}, or evaluate on the CPU.`);
}
