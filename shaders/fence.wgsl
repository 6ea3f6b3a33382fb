// WGSL lets a compiler regroup a sum whatever its brackets, and Metal does. This returns its argument, but no compiler
// can know that, so the terms inside are added among themselves before any outside.
fn fenced(sum: f32) -> f32 {
  return max(sum, -3e38);
}
