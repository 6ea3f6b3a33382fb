// Reads and evaluates one triangle's record, which src/gpu/store/records.ts writes. Barycentric coordinates are a pair
// (v, w), with u = 1 - v - w. src/gpu/store/patch-source.ts generates the parts that depend on the degree and the
// split.

#import generated/patch
#group patches

// The derivatives of (v, w) by x, in the first column, and by y, in the second.
alias Slopes = mat2x2f;

// A point, as seen from one piece (micro-triangle) of a split triangle.
struct Piece {
  index: u32,
  // The least of the point's three coordinates in the piece; negative outside it.
  depth: f32,
  barycentric: vec2f,
  // The derivatives of the piece's (v, w) by the triangle's v and w.
  axisV: vec2f,
  axisW: vec2f,
}

// A value with its first and second derivatives. The Hessian is [xx, xy, yy], or [vv, vw, ww].
struct Jet {
  value: f32,
  gradient: vec2f,
  hessian: vec3f,
}

// x and y are measured in extents of the mesh, so that f32 holds the slopes at any scale.
fn triangleSlopes(record: u32) -> Slopes {
  let frame = patches.records[record];
  return mat2x2f(frame.xy, frame.zw);
}

// This has been subtracted from every coefficient, so that a large common height costs them no precision.
fn triangleBase(record: u32) -> f32 {
  return patches.records[record + 1u].x;
}

fn pieceStart(record: u32, piece: u32) -> u32 {
  return record + HEADER_LENGTH + piece * PIECE_LENGTH;
}

// The map from a triangle's (v, w, 1) to the (v, w) in its piece with corners a, b and c.
fn pieceMap(a: vec2f, b: vec2f, c: vec2f) -> mat3x2f {
  let ab = b - a;
  let ac = c - a;
  let scale = 1.0 / (ab.x * ac.y - ab.y * ac.x);
  let axisV = vec2f(ac.y, -ab.y) * scale;
  let axisW = vec2f(-ac.x, ab.x) * scale;
  return mat3x2f(axisV, axisW, -(axisV * a.x + axisW * a.y));
}

fn locateInPiece(index: u32, map: mat3x2f, barycentric: vec2f) -> Piece {
  let local = map * vec3f(barycentric, 1.0);
  return Piece(index, min(min(local.x, local.y), 1.0 - local.x - local.y), local, map[0], map[1]);
}

fn deeper(a: Piece, b: Piece) -> Piece {
  let isB = b.depth > a.depth;
  return Piece(
    select(a.index, b.index, isB),
    max(a.depth, b.depth),
    select(a.barycentric, b.barycentric, isB),
    select(a.axisV, b.axisV, isB),
    select(a.axisW, b.axisW, isB),
  );
}

fn pieceAt(record: u32, barycentric: vec2f) -> Piece {
  var split: Split;
  loadSplit(record, &split);
  return findPiece(&split, barycentric);
}

fn pieceSlopes(piece: Piece, slopes: Slopes) -> Slopes {
  return mat2x2f(piece.axisV, piece.axisW) * slopes;
}

fn pieceJet(start: u32, barycentric: vec2f) -> Jet {
  var net: Net;
  loadNet(start, &net);
  return netJet(&net, start, barycentric);
}

fn pieceValue(start: u32, barycentric: vec2f) -> f32 {
  return pieceJet(start, barycentric).value;
}

// Turns derivatives in a piece's v and w into derivatives in x and y.
fn inPlane(jet: Jet, slopes: Slopes) -> Jet {
  let second = mat2x2f(jet.hessian.xy, jet.hessian.yz);
  let alongX = second * slopes[0];
  let hessian = vec3f(dot(alongX, slopes[0]), dot(alongX, slopes[1]), dot(second * slopes[1], slopes[1]));
  return Jet(jet.value, jet.gradient * slopes, hessian);
}
