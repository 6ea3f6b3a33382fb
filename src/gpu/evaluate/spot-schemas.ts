// What TypeScript shares with the two kernels that locate nodes on the GPU and evaluate them.
import tgpu from 'typegpu';
import * as d from 'typegpu/data';
import { inCompute, written } from '../schemas.ts';
import { Placement } from '../search/schemas.ts';

/** With more doubtful nodes than this in a batch, the CPU plans the whole batch. The list then just fills 64 KiB. */
export const MAX_DOUBTS = 2 ** 14 - 2;

/** `stamp` is 0 if no doubts are wanted. `count` may pass the length of the list. */
export const Doubts = d
  .struct({ stamp: d.u32, count: d.atomic(d.u32), nodes: d.arrayOf(d.u32, MAX_DOUBTS) })
  .$name('Doubts');

/** A `Spot` of shaders/search/pinpoint.wgsl, as it passes between the kernels. */
export const StoredSpot = d
  .struct({ triangle: d.i32, corner: d.i32, barycentric: d.vec2f, rate: d.vec2f })
  .$name('StoredSpot');

/** A batch's nodes. For a grid, `firstNode` is counted from the placement's anchor, and `width` leaves out padding. */
export const NodeSource = d
  .struct({ firstNode: d.vec2f, kind: d.u32, count: d.u32, rowLength: d.u32, width: d.u32 })
  .$name('NodeSource');

/** The triangles of one chunk of records, and the number of nodes in the batch. */
export const SpotChunk = d.struct({ first: d.u32, count: d.u32, recordLength: d.u32, nodes: d.u32 }).$name('SpotChunk');

export const findingLayout = tgpu
  .bindGroupLayout({
    placement: { uniform: Placement, ...inCompute },
    source: { uniform: NodeSource, ...inCompute },
    queries: { storage: d.arrayOf(d.vec2u), ...inCompute },
    spots: { storage: d.arrayOf(StoredSpot), ...written },
    doubts: { storage: Doubts, ...written },
  })
  .$idx(0);

export const spotsLayout = tgpu
  .bindGroupLayout({
    chunk: { uniform: SpotChunk, ...inCompute },
    spots: { storage: d.arrayOf(StoredSpot), ...inCompute },
    doubts: { storage: Doubts, ...written },
  })
  .$idx(2);
