// The map of a spline in several buffers.
// A pixel's depth names its buffer, so the depth test spares it the others' passes.

struct Found {
  @location(0) found: vec4u,
  @builtin(frag_depth) chunk: f32,
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> Found {
  let found = findOnMap(pixel.xy);
  return Found(found, select(f32((found.x - 1u) / patches.chunk.count + 1u) * CHUNK_DEPTH, 0.0, found.x == 0u));
}
