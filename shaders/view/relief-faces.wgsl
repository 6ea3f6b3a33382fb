// Two faces for each quad of a tile, cut along its flatter diagonal.
// A face with a corner far outside the mesh is dropped.

#const TILE_QUADS
#group relief

const SIDE = TILE_QUADS + 1u;

fn writeFace(at: u32, corners: vec3u, isKept: bool) {
  relief.indices[at] = corners.x;
  relief.indices[at + 1u] = select(corners.x, corners.y, isKept);
  relief.indices[at + 2u] = select(corners.x, corners.z, isKept);
}

@compute @workgroup_size(TILE_QUADS, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let around = (id.z * SIDE + id.y) * SIDE + id.x + vec4u(0u, 1u, SIDE + 1u, SIDE);
  let corners = mat4x4f(relief.vertices[around.x], relief.vertices[around.y], relief.vertices[around.z], relief.vertices[around.w]);
  let z = transpose(corners)[2];
  let exists = transpose(corners)[3] > vec4f();
  let rises = exists.x && exists.z && (!(exists.y && exists.w) || abs(z.x - z.z) <= abs(z.y - z.w));
  let turned = select(around.yzwx, around, rises);
  let isKept = select(exists.yzwx, exists, rises);
  let at = 6u * ((id.z * TILE_QUADS + id.y) * TILE_QUADS + id.x);
  writeFace(at, turned.xyz, all(isKept.xyz));
  writeFace(at + 3u, turned.xzw, all(isKept.xzw));
}
