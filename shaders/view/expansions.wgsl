// Far inside one triangle, f32 can no longer tell one pixel's place from the next. There the value comes from the
// piece's Taylor expansion, which src/view/render/expansions.ts takes in f64. Values are a base and what is added to it.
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
