// What a pixel shows. One pass finds it, and later passes read it from an rgba32uint texture.

struct Found {
  // -1 if the pixel shows no triangle. A texel holds it plus 1, so that a cleared texel shows none.
  triangle: i32,
  barycentric: vec2f,
  // In 3D, the depth, which is negative if the surface is seen from below. On the map, the share of the pixel covered.
  depthOrCover: f32,
}

fn packFound(shown: Found) -> vec4u {
  return vec4u(u32(shown.triangle + 1), bitcast<vec3u>(vec3f(shown.barycentric, shown.depthOrCover)));
}

fn unpackFound(words: vec4u) -> Found {
  return Found(i32(words.x) - 1, bitcast<vec2f>(words.yz), bitcast<f32>(words.w));
}
