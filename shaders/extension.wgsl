// Outside the mesh, a surface may take the value of the nearest boundary point, which moves only along its edge.

#import patch

// The slopes at a `Spot` with this `corner` and `rate`.
fn spotSlopes(record: u32, corner: i32, rate: vec2f) -> Slopes {
  if (corner < 0) {
    return triangleSlopes(record);
  }
  let along = vec2f(f32(corner == 0) - f32(corner == 1), f32(corner == 1) - f32(corner == 2));
  return mat2x2f(along * rate.x, along * rate.y);
}
