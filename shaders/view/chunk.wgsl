// A large spline's records are in several buffers, and each draw or dispatch sees one of them.

#group patches

fn isInChunk(triangle: i32) -> bool {
  return u32(triangle) - patches.chunk.first < patches.chunk.count;
}

fn recordOf(triangle: i32) -> u32 {
  return (u32(triangle) - patches.chunk.first) * patches.chunk.recordLength;
}
