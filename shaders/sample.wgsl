// What `surface.shader()` gives to a user's own shader, with a prefix on every name.

#import extension
#import fence
#import patch
#import search/fine
#import search/locate
#import search/pinpoint
#group patches

struct Sample {
  value: f32,
  gradient: vec2f,
  inside: bool,
}

fn sample(position: vec2f) -> Sample {
  if (!areFinite(bitcast<vec2u>(position))) {
    return Sample();
  }
  let spot = pinpoint(placed(position));
  if (spot.triangle == NONE) {
    return Sample();
  }
  let sizes = patches.scales;
  let record = u32(spot.triangle) * sizes.recordLength;
  let piece = pieceAt(record, spot.barycentric);
  let slopes = pieceSlopes(piece, spotSlopes(record, spot.corner, spot.rate));
  let jet = inPlane(pieceJet(pieceStart(record, piece.index), piece.barycentric), slopes);
  let value = clamp(triangleBase(record) + fenced(jet.value), sizes.range.x, sizes.range.y);
  return Sample(value, jet.gradient * sizes.extentsPerUnit, spot.corner == NONE);
}
