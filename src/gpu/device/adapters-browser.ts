import { type AdapterSource, navigatorSource } from './adapter-source.ts';

export function advice(_software: boolean): string {
  return "Turn on graphics acceleration in the browser's settings";
}

/** Defines GPUBufferUsage and the other WebGPU globals where they are missing. A browser has them already. */
export async function provideGlobals(): Promise<void> {}

export async function adapterSources(): Promise<AdapterSource[]> {
  return [navigatorSource()];
}
