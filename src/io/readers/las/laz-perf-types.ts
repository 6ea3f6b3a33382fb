/** What is used of laz-perf, whose own declarations need Emscripten's. Numbers named as places are addresses in `HEAPU8`. */
export interface LazPerf {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
  _malloc(length: number): number;
  _free(place: number): void;
  readonly ChunkDecoder: new () => {
    readonly $$: { readonly ptr: number };
    open(pointFormat: number, pointLength: number, chunkPlace: number): void;
    getPoint(place: number): void;
    delete(): void;
  };
}

/** The decoder prints its failures, which are also thrown. */
export const QUIET = { printErr: () => {} };
