// What contours and the edges of triangles share: lines of a given width on the screen.

#group view

// The length with each component capped at 1e12, so that its square cannot overflow.
fn cappedLength(vector: vec2f) -> f32 {
  return length(min(abs(vector), vec2f(1e12)));
}

// How much of a pixel a line covers, for a distance in pixels and a width in CSS pixels.
fn stroke(distance: f32, width: f32) -> f32 {
  let pixels = width * view.scene.pixelRatio;
  return saturate(0.5 * max(pixels, 1.0) + 0.5 - distance) * min(pixels, 1.0);
}

// The opacity of lines that are `spacing` pixels apart. They fade out before they crowd into a moiré.
fn roomFor(spacing: f32) -> f32 {
  return smoothstep(2.0, 7.0, spacing / view.scene.pixelRatio);
}
