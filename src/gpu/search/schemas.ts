// The bind group that shaders/search/locate.wgsl reads as `mesh`.
import tgpu from 'typegpu';
import * as d from 'typegpu/data';

/** Tables are kept in textures whose rows are 2^ROW_BITS texels long. */
export const ROW_BITS = 12;

export const IndexShape = d
  .struct({
    /** The far corner of the mesh's bounds, on the lattice. */
    latticeEnd: d.vec2i,
    /** The top grid's cells are 2^cellShift lattice steps wide. */
    cellShift: d.u32,
    cellColumns: d.i32,
    boundaryNodes: d.i32,
  })
  .$name('IndexShape');

const inBoth = { visibility: ['fragment' as const, 'compute' as const] };
const table = { texture: d.texture2d(d.i32), ...inBoth };

export const meshLayout = tgpu
  .bindGroupLayout({
    triangles: table,
    boundary: table,
    cells: table,
    partitionNodes: table,
    indexShape: { uniform: IndexShape, ...inBoth },
  })
  .$idx(1);
