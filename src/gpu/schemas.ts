// What TypeScript and the kernels share: structs, bind group layouts and constants.
import tgpu from 'typegpu';
import * as d from 'typegpu/data';

/** Where each field of a struct starts, in 32-bit words, for loops that fill a typed array with many of them. */
export function wordOffsets<Fields extends Record<string, d.AnyWgslData>>(struct: d.WgslStruct<Fields>) {
  const offsetOf = (name: string) =>
    d.memoryLayoutOf(struct, (fields) => (fields as Record<string, unknown>)[name]).offset / 4;
  const offsets = Object.keys(struct.propTypes).map((name) => [name, offsetOf(name)]);
  return Object.fromEntries(offsets) as Readonly<Record<keyof Fields, number>>;
}

export const WORKGROUP_SIZE = 64;
/** A block is a rectangle of grid nodes, small enough for a u32 to have a bit for each. */
export const BLOCK_WIDTH = 8;
export const BLOCK_HEIGHT = 4;
/** The low bits of `recordAndPiece`, which number the piece. */
export const PIECE_BITS = 4;

/** The nodes that one triangle owns in one block, and its (v, w) at the block's first node. */
const Block = d.struct({ record: d.u32, firstNode: d.u32, nodes: d.u32, v: d.f32, w: d.f32 }).$name('Block');

/** A point's barycentric (v, w) in its piece, and their derivatives [v_x, w_x, v_y, w_y]. */
const Point = d.struct({ recordAndPiece: d.u32, node: d.u32, barycentric: d.vec2f, slopes: d.vec4f }).$name('Point');

/** `spacing` is the distance between columns and rows, in extents of the mesh. Values are clamped to `range`. */
export const BatchParameters = d
  .struct({ spacing: d.vec2f, range: d.vec2f, rowLength: d.u32, extentsPerUnit: d.f32 })
  .$name('BatchParameters');

export const inCompute = { visibility: ['compute' as const] };
export const written = { ...inCompute, access: 'mutable' as const };

export const patchesLayout = tgpu.bindGroupLayout({ records: { storage: d.arrayOf(d.vec4f), ...inCompute } }).$idx(0);

export const resultsLayout = tgpu
  .bindGroupLayout({
    batch: { uniform: BatchParameters, ...inCompute },
    values: { storage: d.arrayOf(d.f32), ...written },
    gradients: { storage: d.arrayOf(d.vec2f), ...written },
    hessians: { storage: d.arrayOf(d.f32), ...written },
  })
  .$idx(1);

export const workLayouts = {
  blocks: tgpu.bindGroupLayout({ items: { storage: d.arrayOf(Block), ...inCompute } }).$idx(2),
  points: tgpu.bindGroupLayout({ items: { storage: d.arrayOf(Point), ...inCompute } }).$idx(2),
};

export type KernelName = keyof typeof workLayouts;

/** 32-bit words in one item of each kernel's work. */
export const ITEM_WORDS = { blocks: d.sizeOf(Block) / 4, points: d.sizeOf(Point) / 4 };

export const BLOCK = wordOffsets(Block);
export const POINT = wordOffsets(Point);
