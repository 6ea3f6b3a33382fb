#group view

// When one triangle is far larger than the picture, f32 barycentric coordinates no longer differ from pixel to pixel.
// There the value comes from the piece's Taylor expansion, which src/view/render/expansions.ts takes in f64. `rough`
// and the result are each the sum of two f32s.
fn sharpened(rough: vec2f, triangle: i32, piece: u32, position: vec2f) -> vec2f {
  for (var n = 0u; n < view.scene.expansionCount; n++) {
    let near = view.scene.expansions[n];
    let way = position - near.position;
    if (near.triangle == triangle && near.piece == piece && length(way) < near.reach) {
      let bend = 0.5 * mat2x2f(near.hessian.xy, near.hessian.yz) * way;
      return vec2f(near.value.x, near.value.y + dot(near.gradient + bend, way));
    }
  }
  return rough;
}
