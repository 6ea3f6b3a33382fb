// Makes the records that error-strips.wgsl reads, from the data of src/accuracy/corner-remainder.ts, by the steps of
// src/elements/clough-tocher.ts. Part k of each vec3 belongs to the piece on the edge from corner k to the next.

#const WORKGROUP_SIZE, NEEDLE, SLACK, HEIGHTS, STARTS, ENDS, BEYOND, CORNERS, LENGTH
#group buffers

// In vec4s: a header of two, and three for each piece.
const PATCH_VEC4S = 11u;

fn pairAt(at: u32) -> vec2f {
  return vec2f(buffers.corners[at], buffers.corners[at + 1u]);
}

fn tripleAt(at: u32) -> vec3f {
  return vec3f(pairAt(at), buffers.corners[at + 2u]);
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

// As `needleCentre` in src/elements/shared/centres.ts.
fn centreWeights(a: vec2f, b: vec2f, c: vec2f) -> vec3f {
  let opposite = vec3f(dot(b - c, b - c), dot(c - a, c - a), dot(a - b, a - b));
  let shortest = dot(opposite, vec3f(0.5 / f32(NEEDLE * NEEDLE)));
  let weights = sqrt(min(opposite / shortest, vec3f(1.0)));
  return weights / (weights.x + weights.y + weights.z);
}

// How far past the midpoint of the edge from a to b the line between the centres on its two sides crosses it.
fn slantOf(a: vec2f, b: vec2f, centre: vec2f, beyond: vec2f) -> f32 {
  let edge = b - a;
  let weights = centreWeights(a, beyond, b);
  let inward = centre - a - 0.5 * edge;
  let across = (weights.z - 0.5) * edge + weights.y * (beyond - a) - inward;
  return cross2(inward, across) / cross2(edge, across);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = id.x * LENGTH;
  if (at >= arrayLength(&buffers.corners)) {
    return;
  }
  let b = pairAt(at + CORNERS);
  let c = pairAt(at + CORNERS + 2u);
  let weights = centreWeights(vec2f(), b, c);
  let centre = weights.y * b + weights.z * c;
  let slants = vec3f(
    slantOf(vec2f(), b, centre, pairAt(at + BEYOND)),
    slantOf(b, c, centre, pairAt(at + BEYOND + 2u)),
    slantOf(c, vec2f(), centre, pairAt(at + BEYOND + 4u)),
  );

  let c300 = tripleAt(at + HEIGHTS);
  let c030 = c300.yzx;
  let start = tripleAt(at + STARTS) / 3.0;
  let end = tripleAt(at + ENDS) / 3.0;
  let c210 = c300 + start;
  let c120 = c030 - end;
  let c201 = c300 + weights.yzx * start - weights.zxy * end.zxy;
  let c021 = c201.yzx;
  let c111 = (c201 + c021) / 2.0 + (start - end) / 4.0 + slants * (c030 - c300 - 1.5 * (start + end));
  let c102 = weights * c201 + weights.yzx * c111 + weights.zxy * c111.zxy;
  let c012 = c102.yzx;
  let c003 = dot(weights, c102);

  let record = id.x * PATCH_VEC4S;
  buffers.records[record] = vec4f(pairAt(at), pairAt(at + 2u));
  buffers.records[record + 1u] = vec4f(buffers.corners[at + SLACK], 0.0, weights.yz);
  for (var k = 0u; k < 3u; k++) {
    let piece = record + 2u + 3u * k;
    buffers.records[piece] = vec4f(c300[k], c210[k], c201[k], c120[k]);
    buffers.records[piece + 1u] = vec4f(c111[k], c102[k], c030[k], c021[k]);
    buffers.records[piece + 2u] = vec4f(c012[k], c003, 0.0, 0.0);
  }
}
