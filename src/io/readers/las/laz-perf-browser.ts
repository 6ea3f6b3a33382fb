import { createLazPerf } from 'laz-perf';
import { type LazPerf, QUIET } from './laz-perf-types.ts';

export async function loadLazPerf(): Promise<LazPerf> {
  // The library's build puts the file into this module, so that no bundler has to be told where it is.
  const response = await fetch(new URL('laz-perf/lib/web/laz-perf.wasm', import.meta.url));
  return createLazPerf({ ...QUIET, wasmBinary: await response.arrayBuffer() });
}
