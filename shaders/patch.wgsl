// One triangle's record, read and evaluated. A place is a pair (v, w) of barycentric coordinates, with u = 1 - v - w.
// src/gpu/store/patch-source.ts adds the parts that depend on the degree and the split, with their loops written out.

// How a place changes with x (first column) and with y (second column).
alias Slopes = mat2x2f;

struct Piece {
  index: u32,
  // The least of the point's three coordinates in the piece; negative outside it.
  depth: f32,
  place: vec2f,
  // How the place in the piece changes with the triangle's v and w.
  axisV: vec2f,
  axisW: vec2f,
}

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

// Coefficients are stored less this, so that a large common height costs them no precision.
fn triangleBase(record: u32) -> f32 {
  return patches.records[record + 1u].x;
}

fn pieceStart(record: u32, piece: u32) -> u32 {
  return record + HEADER_LENGTH + piece * PIECE_LENGTH;
}

// From a triangle's place, with a 1 appended, to the place in its piece with corners a, b and c.
fn pieceMap(a: vec2f, b: vec2f, c: vec2f) -> mat3x2f {
  let ab = b - a;
  let ac = c - a;
  let scale = 1.0 / (ab.x * ac.y - ab.y * ac.x);
  let axisV = vec2f(ac.y, -ab.y) * scale;
  let axisW = vec2f(-ac.x, ab.x) * scale;
  return mat3x2f(axisV, axisW, -(axisV * a.x + axisW * a.y));
}

fn placeIn(index: u32, map: mat3x2f, place: vec2f) -> Piece {
  let local = map * vec3f(place, 1.0);
  return Piece(index, min(min(local.x, local.y), 1.0 - local.x - local.y), local, map[0], map[1]);
}

fn deeper(a: Piece, b: Piece) -> Piece {
  let isB = b.depth > a.depth;
  return Piece(
    select(a.index, b.index, isB),
    max(a.depth, b.depth),
    select(a.place, b.place, isB),
    select(a.axisV, b.axisV, isB),
    select(a.axisW, b.axisW, isB),
  );
}

fn pieceAt(record: u32, place: vec2f) -> Piece {
  var split: Split;
  loadSplit(record, &split);
  return findPiece(&split, place);
}

fn pieceSlopes(piece: Piece, slopes: Slopes) -> Slopes {
  return mat2x2f(piece.axisV, piece.axisW) * slopes;
}

fn pieceJet(start: u32, place: vec2f) -> Jet {
  var net: Net;
  loadNet(start, &net);
  return netJet(&net, start, place);
}

fn pieceValue(start: u32, place: vec2f) -> f32 {
  return pieceJet(start, place).value;
}

// Turns derivatives in a piece's v and w into derivatives in x and y.
fn inPlane(jet: Jet, slopes: Slopes) -> Jet {
  let second = mat2x2f(jet.hessian.xy, jet.hessian.yz);
  let alongX = second * slopes[0];
  let hessian = vec3f(dot(alongX, slopes[0]), dot(alongX, slopes[1]), dot(second * slopes[1], slopes[1]));
  return Jet(jet.value, jet.gradient * slopes, hessian);
}
