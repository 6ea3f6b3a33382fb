// From a share of the colour range to a colour, as in src/picture/scale.ts.

#const WITH_LOG, WITH_STEPS
#group view, images

// `even` is the share that the value would have on an even scale.
fn ramp(even: f32) -> vec3f {
  var share = even;
  if (WITH_LOG) {
    share = log2(clamp(1.0 + even * view.scene.logGrowth, 0.5, 1e37)) / log2(1.0 + view.scene.logGrowth);
  }
  var entry = u32(clamp(share * 256.0, 0.0, 255.0));
  if (WITH_STEPS) {
    entry = 0u;
    for (var stride = 128u; stride > 0u; stride >>= 1u) {
      let n = entry + stride - 1u;
      if (n < view.scene.breakCount && view.lists.breaks[n / 4u][n % 4u] < share) {
        entry += stride;
      }
    }
  }
  return textureLoad(images.table, vec2u(entry, 0u), 0).rgb;
}
