// The 3D view's geometry: a quadtree of tiles over the lattice, split until their quads are a few pixels wide.
import type { Bounds } from '../../core/grid.ts';
import { LATTICE_SIZE, type Lattice } from '../../gpu/search/lattice.ts';
import type { Projection } from '../camera/projection.ts';
import { paddedRange, type Range, type SurfaceSampler } from '../scene/surface-sampler.ts';
import { TILE, TILE_QUADS, TILE_WORDS } from './schemas.ts';

export const MAX_TILES = 1024;
/** The widest that a quad is left, in CSS pixels, while there are tiles to spare. */
const QUAD_PIXELS = 7;
/** With antialiasing, whose smooth outlines would show the faces. */
const FINE_QUAD_PIXELS = 1;
/** Tiles this large may hold any height; smaller ones are judged by samples. */
const LARGE = LATTICE_SIZE / 4;
const MAX_REMEMBERED = 20_000;
const WEST_EAST_SOUTH_NORTH = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

interface Tile {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** Its width in pixels; much less if it is out of sight. */
  readonly weight: number;
  parts?: (Tile | undefined)[];
}

/** Estimates the range of heights in a box from five samples. A wrong estimate costs detail, but leaves no hole. */
function heightsOver(sampler: SurfaceSampler, box: Bounds, key: string): Range {
  const remembered = sampler.tileHeights;
  let range = remembered.get(key);
  if (!range) {
    const [left, bottom, right, top] = box;
    const samples = [0, 1, 2, 3]
      .map((n) => sampler.value(n & 1 ? right : left, n & 2 ? top : bottom))
      .concat(sampler.value((left + right) / 2, (bottom + top) / 2))
      .filter(Number.isFinite);
    const [low, high] = [Math.min(...samples), Math.max(...samples)];
    range = samples.length > 0 ? [1.5 * low - 0.5 * high, 1.5 * high - 0.5 * low] : sampler.ranges.value;
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(key, range);
  }
  return range;
}

/** The leaves beside a tile, or tiles of its own size where those are finer. */
function neighboursOf(root: Tile, tile: Tile): Tile[] {
  return WEST_EAST_SOUTH_NORTH.map(([east, north]) => {
    const [x, y] = [tile.x + east * tile.size, tile.y + north * tile.size];
    let found: Tile | undefined = Math.min(x, y) >= 0 && Math.max(x, y) < root.size ? root : undefined;
    while (found?.parts && found.size > tile.size) {
      found = found.parts[(x & (found.size / 2) ? 1 : 0) + (y & (found.size / 2) ? 2 : 0)];
    }
    return found ?? tile;
  });
}

/** Neighbours stay within two levels of each other, so a tile may have to wait for another to be split. */
function firstToSplit(root: Tile, tile: Tile): Tile {
  const coarse = neighboursOf(root, tile).find(({ size }) => size > 2 * tile.size);
  return coarse ? firstToSplit(root, coarse) : tile;
}

/** Writes the tiles, nearest first, and returns how many there are. */
export function chooseTiles(
  projection: Projection,
  sampler: SurfaceSampler,
  lattice: Lattice,
  words: Int32Array,
  isFine = false,
): number {
  // In ascending order of weight.
  const leaves: Tile[] = [];
  const add = (x: number, y: number, size: number) => {
    if (x >= Math.max(lattice.end[0], 1) || y >= Math.max(lattice.end[1], 1)) return undefined;
    const at = (steps: number, axis: number) => lattice.coordinate(steps, axis);
    const box: Bounds = [at(x, 0), at(y, 1), at(x + size, 0), at(y + size, 1)];
    const heights = size < LARGE ? heightsOver(sampler, box, `${x} ${y} ${size}`) : paddedRange(sampler);
    const weight =
      size > TILE_QUADS ? projection.sizeOf(box, ...heights) * (projection.sees(box, ...heights) ? 1 : 1 / 16) : 0;
    const tile: Tile = { x, y, size, weight };
    leaves.splice(leaves.findLastIndex((leaf) => leaf.weight <= weight) + 1, 0, tile);
    return tile;
  };
  const root = add(0, 0, LATTICE_SIZE) as Tile;
  const widest = (isFine ? FINE_QUAD_PIXELS : QUAD_PIXELS) * TILE_QUADS;
  while (leaves.length + 3 <= MAX_TILES && leaves[leaves.length - 1].weight > widest) {
    const tile = firstToSplit(root, leaves[leaves.length - 1]);
    const half = tile.size / 2;
    leaves.splice(leaves.lastIndexOf(tile), 1);
    tile.parts = [0, 1, 2, 3].map((n) => add(tile.x + (n & 1) * half, tile.y + (n >> 1) * half, half));
  }
  leaves.sort((a, b) => b.weight / b.size - a.weight / a.size);
  leaves.forEach((tile, n) => {
    const coarser = neighboursOf(root, tile).map(({ size }) => Math.log2(size / tile.size));
    const at = n * TILE_WORDS;
    words.set(coarser, at + TILE.coarser);
    words.set([tile.x, tile.y], at + TILE.corner);
    words[at + TILE.step] = tile.size / TILE_QUADS;
  });
  return leaves.length;
}
