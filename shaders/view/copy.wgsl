// Lays a picture over the viewport. Each pixel is the mean of a square of texels, `SAMPLES` a side.

#const SAMPLES, IS_PREMULTIPLIED
#group images

struct Corner {
  @builtin(position) clip: vec4f,
  // From 0 to 1 across and down the viewport.
  @location(0) share: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Corner {
  let share = 2.0 * vec2f(f32(corner & 1u), f32(corner >> 1u));
  return Corner(vec4f((2.0 * share - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0), share);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  let pixels = vec2i(textureDimensions(images.table)) / SAMPLES;
  let first = vec2i(corner.share * vec2f(pixels)) * SAMPLES;
  var sum = vec4f();
  for (var n = 0; n < SAMPLES * SAMPLES; n++) {
    let texel = textureLoad(images.table, first + vec2i(n % SAMPLES, n / SAMPLES), 0);
    sum += select(vec4f(texel.rgb, 1.0) * texel.a, texel, IS_PREMULTIPLIED);
  }
  return sum / f32(SAMPLES * SAMPLES);
}
