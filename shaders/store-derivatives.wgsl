fn evaluateInto(node: u32, base: f32, start: u32, place: vec2f, slopes: Slopes) {
  let jet = inPlane(pieceJet(start, place), slopes);
  let scale = results.frame.extentsPerUnit;
  results.values[node] = clamp(base + jet.value, results.frame.range.x, results.frame.range.y);
  results.gradients[node] = jet.gradient * scale;
  if (WITH_HESSIANS) {
    let hessian = jet.hessian * scale * scale;
    results.hessians[3u * node] = hessian.x;
    results.hessians[3u * node + 1u] = hessian.y;
    results.hessians[3u * node + 2u] = hessian.z;
  }
}
