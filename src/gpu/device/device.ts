import { adapterSources, advice } from '#adapters';
import { TrisplineError } from '../../core/errors.ts';
import type { AdapterSource } from './adapter-source.ts';

export { provideGlobals } from '#adapters';

/** What a device runs on. */
export interface AdapterDescription {
  readonly name: string;
  /** True when the CPU stands in for a GPU. */
  readonly software: boolean;
}

/** Not all of these admit to being a fallback adapter, so they are known by name. */
const SOFTWARE_ADAPTERS = {
  SwiftShader: /swiftshader/i,
  llvmpipe: /llvmpipe|lavapipe/i,
  softpipe: /softpipe/i,
  WARP: /\bwarp\b|basic.render/i,
};

/** For the user's own shaders, which could not otherwise filter a grid's texture. Ours need no feature. */
const WANTED_FEATURES: GPUFeatureName[] = ['float32-filterable'];

function describe(info: Partial<GPUAdapterInfo> = {}): AdapterDescription {
  const { vendor = '', architecture = '', device = '', description = '' } = info;
  const all = [vendor, architecture, device, description].join(' ');
  for (const [name, pattern] of Object.entries(SOFTWARE_ADAPTERS)) {
    if (pattern.test(all)) return { name, software: true };
  }
  // Dawn gives the model as `device`, in kebab case. Browsers give a PCI number there, or withhold it.
  const model = device.startsWith('0x') ? '' : device.replaceAll('-', ' ').trim();
  const name = model || description || `${vendor} ${architecture}`.trim() || 'unnamed adapter';
  return { name, software: info.isFallbackAdapter ?? false };
}

export function describeAdapter(device: GPUDevice): AdapterDescription {
  return describe(device.adapterInfo);
}

/** Asks each source in turn, and yields hardware adapters as they come and software ones last. */
async function* adaptersByPreference(sources: AdapterSource[], software: boolean, log: string[]) {
  const fallbacks: GPUAdapter[] = [];
  for (const source of sources) {
    if (source.softwareOnly && (!software || fallbacks.length > 0)) continue;
    const request = (featureLevel: string) =>
      source.request({ featureLevel, powerPreference: 'high-performance' }, log).catch((error) => {
        log.push(String(error));
        return null;
      });
    const adapter = (await request('core')) ?? (await request('compatibility'));
    if (!adapter) continue;
    const found = describe(adapter.info);
    if (!found.software) yield adapter;
    else if (software) fallbacks.push(adapter);
    else log.push(`${found.name} is a software adapter.`);
  }
  yield* fallbacks;
}

/** A device with the default limits, on a new adapter. Hardware is preferred, and required if `software` is false. */
export async function findDevice({
  software = true,
} = {}): Promise<{ device: GPUDevice; adapter: AdapterDescription }> {
  const log: string[] = [];
  for await (const adapter of adaptersByPreference(await adapterSources(), software, log)) {
    try {
      const requiredFeatures = WANTED_FEATURES.filter((feature) => adapter.features.has(feature));
      return { device: await adapter.requestDevice({ requiredFeatures }), adapter: describe(adapter.info) };
    } catch (error) {
      log.push(String(error));
    }
  }
  const problem = software ? 'No WebGPU adapter was found.' : 'No hardware GPU was found.';
  const message = `${problem} ${advice(software)}, or evaluate on the CPU.`;
  throw new TrisplineError('gpu-unavailable', message, { cause: log.join('\n') || undefined });
}
