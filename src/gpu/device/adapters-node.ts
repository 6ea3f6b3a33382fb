import { existsSync } from 'node:fs';
import { TrisplineError } from '../../core/errors.ts';
import { type AdapterSource, navigatorSource } from './adapter-source.ts';
import { captureNativeStderr } from './native-stderr-node.ts';

type Dawn = typeof import('webgpu');

const isLinux = process.platform === 'linux';

/** What to do when no adapter is found. `software` says whether a software one would have served. */
export function advice(software: boolean): string {
  if (!isLinux) return "Update your GPU's driver";
  // Dawn opens libEGL.so by its unversioned name, which only the development package provides.
  const mesa = ', or Mesa for a software adapter (Debian: libegl-dev libgl1-mesa-dri)';
  return `Install your GPU's Vulkan driver${software ? mesa : ''}`;
}

async function loadDawn(): Promise<Dawn> {
  try {
    return await import('webgpu');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'ERR_MODULE_NOT_FOUND'
        ? 'is not installed. Run "npm install webgpu"'
        : `does not load on this machine (${message.split('\n')[0]}). Reinstall it`;
    throw new TrisplineError(
      'gpu-unavailable',
      `The GPU in Node needs the optional package "webgpu", which ${problem}, or evaluate on the CPU.`,
      { cause },
    );
  }
}

/** Defines GPUBufferUsage and the other WebGPU globals where they are missing, as TypeGPU expects of a browser. */
export async function provideGlobals(): Promise<void> {
  if ('GPUBufferUsage' in globalThis) return;
  Object.assign(globalThis, (await loadDawn()).globals);
}

/** Kept for good: Dawn crashes if an instance is collected before its devices. An idle one does not delay exit. */
const instances = new Map<string, GPU>();

function dawnSource(dawn: Dawn, backend: 'default' | 'opengles'): AdapterSource {
  return {
    // Without a render node, OpenGL ES is llvmpipe, which takes a tenth of a second to load.
    softwareOnly: backend === 'opengles' && !existsSync('/dev/dri'),
    request: async (options, log) =>
      // Dawn searches, and warns, before requestAdapter returns its promise.
      captureNativeStderr(log, () => {
        const gpu = instances.get(backend) ?? dawn.create(backend === 'default' ? [] : [`backend=${backend}`]);
        instances.set(backend, gpu);
        return withoutDisplay(() => gpu.requestAdapter(options));
      }),
  };
}

/** EGL looks for a window system unless told otherwise. The setting is undone, so that child processes keep theirs. */
function withoutDisplay<Result>(work: () => Result): Result {
  if (process.env.EGL_PLATFORM !== undefined) return work();
  process.env.EGL_PLATFORM = 'surfaceless';
  try {
    return work();
  } finally {
    delete process.env.EGL_PLATFORM;
  }
}

export async function adapterSources(): Promise<AdapterSource[]> {
  if (globalThis.navigator?.gpu) {
    await provideGlobals();
    return [navigatorSource()];
  }
  const dawn = await loadDawn();
  await provideGlobals();
  return isLinux ? [dawnSource(dawn, 'default'), dawnSource(dawn, 'opengles')] : [dawnSource(dawn, 'default')];
}
