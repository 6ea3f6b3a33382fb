// Evaluates the nodes that find-spots.wgsl has located, where their triangles are in this chunk of records.

#import doubts
#import extension
#import patch
#import store
#const WORKGROUP_SIZE
#group work

// A piece whose map magnifies the rounding of barycentric coordinates more than this is left to the CPU.
const MAX_STEEPNESS = 64.0;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let node = id.x;
  if (node >= work.chunk.nodes) {
    return;
  }
  let spot = work.spots[node];
  let inChunk = u32(spot.triangle) - work.chunk.first;
  if (inChunk >= work.chunk.count) {
    return;
  }
  let record = inChunk * work.chunk.recordLength;
  let piece = pieceAt(record, spot.barycentric);
  if (!all(abs(vec4f(piece.axisV, piece.axisW)) <= vec4f(MAX_STEEPNESS)) && leaveToCpu(node)) {
    return;
  }
  let jet = pieceJet(pieceStart(record, piece.index), piece.barycentric);
  store(node, triangleBase(record), inPlane(jet, pieceSlopes(piece, spotSlopes(record, spot.corner, spot.rate))));
}
