// Points in the order of a Hilbert curve, so that neighbours in the plane are neighbours in memory.

/** Cells along each side of the lattice that the curve runs through. */
export const HILBERT_SIDE = 65_536;

const TRANSPOSED = 1;
const MIRRORED = 2;

/** From a frame (2 bits) and 4 bits each of x and y, to 8 bits of the key and the next frame. */
function fourLevels(entry: number): number {
  let frame = entry >> 8;
  let key = 0;
  for (let level = 3; level >= 0; level--) {
    const flip = frame & MIRRORED ? 1 : 0;
    const x = ((entry >> (level + 4)) & 1) ^ flip;
    const y = ((entry >> level) & 1) ^ flip;
    const [right, up] = frame & TRANSPOSED ? [y, x] : [x, y];
    key = (key << 2) | (right ? 3 - up : up);
    if (!up) frame ^= right ? TRANSPOSED | MIRRORED : TRANSPOSED;
  }
  return (frame << 8) | key;
}

const STEPS = /* @__PURE__ */ Uint16Array.from({ length: 1024 }, (_, entry) => fourLevels(entry));

/** The index of lattice cell (x, y) along the curve. */
export function hilbertKey(x: number, y: number): number {
  let key = 0;
  let step = 0;
  for (let shift = 12; shift >= 0; shift -= 4) {
    step = STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
    key = (key << 8) | (step & 255);
  }
  return key;
}

/**
 * The keys of a run of points, on a lattice that starts at (x0, y0). A point outside the lattice gets an arbitrary key.
 */
export function hilbertKeys(points: Float64Array, run: Int32Array, x0: number, y0: number, cell: number): Uint32Array {
  const keys = new Uint32Array(run.length);
  for (let i = 0; i < run.length; i++) {
    keys[i] = hilbertKey(((points[2 * run[i]] - x0) / cell) | 0, ((points[2 * run[i] + 1] - y0) / cell) | 0);
  }
  return keys;
}

/** Sorts `keys` in place, and `items` with them. Equal keys keep their order. */
export function radixSort(keys: Uint32Array, items: Int32Array): void {
  let [fromKeys, toKeys]: Uint32Array[] = [keys, new Uint32Array(keys.length)];
  let [fromItems, toItems]: Int32Array[] = [items, new Int32Array(keys.length)];
  for (let shift = 0; shift < 32; shift += 8) {
    sortByByte(fromKeys, fromItems, toKeys, toItems, shift);
    [fromKeys, toKeys, fromItems, toItems] = [toKeys, fromKeys, toItems, fromItems];
  }
}

const offsets = new Int32Array(257);

function sortByByte(keys: Uint32Array, items: Int32Array, toKeys: Uint32Array, toItems: Int32Array, shift: number) {
  offsets.fill(0);
  for (let i = 0; i < keys.length; i++) offsets[((keys[i] >>> shift) & 255) + 1]++;
  for (let byte = 1; byte < 256; byte++) offsets[byte] += offsets[byte - 1];
  for (let i = 0; i < keys.length; i++) {
    const to = offsets[(keys[i] >>> shift) & 255]++;
    toKeys[to] = keys[i];
    toItems[to] = items[i];
  }
}
