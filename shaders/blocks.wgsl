// Dense grids. A thread evaluates the nodes that one triangle owns in one small block of the grid.

#import patch
#import store
#import generated/patch
#const WORKGROUP_SIZE, BLOCK_WIDTH
#group results, work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&work.items)) {
    return;
  }
  let block = work.items[id.x];
  let base = triangleBase(block.record);
  let slopes = triangleSlopes(block.record);
  var split: Split;
  var nets: Nets;
  loadSplit(block.record, &split);
  holdNets(block.record, &nets);
  let corner = vec2f(block.v, block.w);
  let perColumn = slopes[0] * results.batch.spacing.x;
  let perRow = slopes[1] * results.batch.spacing.y;
  let rowLength = results.batch.rowLength;

  for (var nodes = block.nodes; nodes != 0u; nodes &= nodes - 1u) {
    let bit = firstTrailingBit(nodes);
    let column = bit % BLOCK_WIDTH;
    let row = bit / BLOCK_WIDTH;
    let piece = findPiece(&split, corner + perColumn * f32(column) + perRow * f32(row));
    let start = pieceStart(block.record, piece.index);
    let jet = heldJet(&nets, piece.index, start, piece.barycentric);
    store(block.firstNode + row * rowLength + column, base, inPlane(jet, pieceSlopes(piece, slopes)));
  }
}
