// The errors of small triangles, as the difference of two remainders: see src/accuracy/remainders.ts. A thread takes some
// rows of one triangle's box, and finds its nodes there. src/gpu/errors/error-kernels.ts generates `Square`,
// `loadSquare`, `stepOf` and `remainderAt`.

#import patch
#import generated/patch
#import generated/square
#const WORKGROUP_SIZE
#group work

const INFINITY_BITS = 0x7f800000u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&work.strips)) {
    return;
  }
  let strip = work.strips[id.x];
  let slopes = triangleSlopes(strip.record);
  // A node within rounding of an edge goes to the triangles on both sides, which agree there, so that none is missed.
  let slack = triangleBase(strip.record);
  var split: Split;
  var nets: Nets;
  var square: Square;
  loadSplit(strip.record, &split);
  holdNets(strip.record, &nets);
  loadSquare(strip.square, &square);
  let perNode = stepOf(&square);
  let steps = vec3f(-slopes[0].x - slopes[0].y, slopes[0]);
  let falls = steps < vec3f(-1e-20);
  let perStep = 1.0 / select(max(steps, vec3f(1e-20)), steps, falls);
  let width = f32(strip.size & 0xffffu);

  for (var row = 0u; row < (strip.size >> 16u); row++) {
    let start = strip.barycentric + slopes[1] * f32(row);
    // The columns at which each barycentric coordinate passes zero.
    let zeros = -(vec3f(1.0 - start.x - start.y, start) + slack) * perStep;
    let firsts = select(zeros, vec3f(), falls);
    let lasts = select(vec3f(width), zeros, falls);
    let last = min(min(lasts.x, lasts.y), min(lasts.z, width - 1.0));
    for (var column = ceil(max(max(firsts.x, firsts.y), max(firsts.z, 0.0))); column <= last; column += 1.0) {
      let offset = vec2f(column, f32(row));
      let piece = findPiece(&split, start + slopes[0] * column);
      let ofSpline = heldJet(&nets, piece.index, pieceStart(strip.record, piece.index), piece.barycentric).value;
      let ofFormula = remainderAt(&square, (strip.fromCentre + offset) * perNode, (strip.fromAnchor + offset) * perNode);
      let node = strip.firstNode + row * u32(work.tile.rowLength) + u32(column);
      // What the host computed in f64 stands.
      if ((work.errors[node] & INFINITY_BITS) == INFINITY_BITS) {
        work.errors[node] = bitcast<u32>((ofSpline - ofFormula) * work.tile.factor);
      }
    }
  }
}
