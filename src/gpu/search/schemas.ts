// What the shaders in shaders/search read: the bind group `mesh`, and `work.placement`.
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

/** A position p is at `whole + rest + p * scale` on the lattice. All lengths are in its steps. */
export const Placement = d
  .struct({
    /** Each scale is the sum of four parts. */
    scaleX: d.vec4f,
    scaleY: d.vec4f,
    whole: d.vec2i,
    rest: d.vec2f,
    /** Positions are clamped to this, so that no distance overflows. */
    farthest: d.vec2f,
    /** A point no further than this from the mesh is inside. */
    tolerance: d.vec2f,
    stepsPerExtent: d.vec2f,
    /** A point that seems further than this from the rounded mesh is certainly outside. */
    reach: d.f32,
    /** A point in a sliver that is narrower than this is doubtful. */
    sliverWidth: d.f32,
  })
  .$name('Placement');

export const inBoth = { visibility: ['fragment' as const, 'compute' as const] };
const table = { texture: d.texture2d(d.i32), ...inBoth };

const meshEntries = {
  triangles: table,
  boundary: table,
  cells: table,
  partitionNodes: table,
  indexShape: { uniform: IndexShape, ...inBoth },
};

export const fineMeshEntries = { ...meshEntries, remainders: table };

export const meshLayout = tgpu.bindGroupLayout(meshEntries).$idx(1);
export const fineMeshLayout = tgpu.bindGroupLayout(fineMeshEntries).$idx(1);
