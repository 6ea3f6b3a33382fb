// Finds what each pixel of the map shows, for a spline whose records fill several buffers. It writes the buffer's
// number as the pixel's depth, so the depth test lets only that buffer's shading pass run there.

#import view/cover
#import view/found
#import view/map
#const CHUNK_DEPTH
#group patches

struct FoundInChunk {
  @location(0) found: vec4u,
  @builtin(frag_depth) chunk: f32,
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> FoundInChunk {
  let found = findOnMap(pixel.xy);
  let triangle = unpackFound(found).triangle;
  return FoundInChunk(found, select(f32(u32(triangle) / patches.chunk.count + 1u) * CHUNK_DEPTH, 0.0, triangle < 0));
}
