/** Seeded numbers in [0, 1) with 52 random bits, from a Weyl sequence through an integer hash. */
export function seededRandom(seed) {
  let state = seed;
  const word = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 6;
  };
  return () => (word() * 2 ** 26 + word()) / 2 ** 52;
}
