import { type AdapterSource, navigatorSource } from './adapter-source.ts';

export const advice: string = "Turn on graphics acceleration in the browser's settings, or evaluate on the CPU.";

/** Defines GPUBufferUsage and its kin where they are missing. A browser has them already. */
export async function provideGlobals(): Promise<void> {}

export async function adapterSources(): Promise<AdapterSource[]> {
  return [navigatorSource()];
}
