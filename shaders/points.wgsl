// Scattered queries, and the few grid nodes whose coordinates need f64. A thread evaluates one point, already located.

#import patch
#import store
#const WORKGROUP_SIZE, PIECE_BITS
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&work.items)) {
    return;
  }
  let point = work.items[id.x];
  let record = point.recordAndPiece >> PIECE_BITS;
  let start = pieceStart(record, point.recordAndPiece & ((1u << PIECE_BITS) - 1u));
  let jet = pieceJet(start, point.barycentric);
  store(point.node, triangleBase(record), inPlane(jet, mat2x2f(point.slopes.xy, point.slopes.zw)));
}
