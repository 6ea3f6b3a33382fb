/** A WebAssembly module in base 64, from scripts/simd.mjs. */
declare module '*?simd' {
  const encoded: string;
  export default encoded;
}
