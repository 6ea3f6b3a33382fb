// The package has no types of its own.
declare module 'lerc' {
  interface Decoded {
    /** An array for each band that was coded apart. */
    readonly pixels: ArrayBufferView[];
    /** How many samples each pixel has in one array. */
    readonly dimCount: number;
    /** 0 for each pixel that has no value. */
    readonly mask: Uint8Array | null;
    /** In place of `mask`, if the bands have different gaps. */
    readonly bandMasks?: Uint8Array[];
  }
  const lerc: { decode(blob: ArrayBufferLike, options: { returnPixelInterleavedDims: boolean }): Decoded };
  export default lerc;
}
