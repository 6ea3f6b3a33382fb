import tgpu from 'typegpu';
import * as d from 'typegpu/data';

/** Tables are kept in textures whose rows are 2 to this power texels long. */
export const ROW_BITS = 12;

const inBoth = { visibility: ['fragment' as const, 'compute' as const] };
const table = { texture: d.texture2d(d.i32), ...inBoth };

export const meshLayout = tgpu
  .bindGroupLayout({ triangles: table, boundary: table, cells: table, splits: table })
  .$idx(1);
