// Writes one node's results, up to the derivatives of ORDER. The compiler drops the work behind the rest.

#import fence
#import patch
#const ORDER
#group results

fn store(node: u32, base: f32, jet: Jet) {
  let scale = results.batch.extentsPerUnit;
  results.values[node] = clamp(base + fenced(jet.value), results.batch.range.x, results.batch.range.y);
  if (ORDER >= 1) {
    results.gradients[node] = jet.gradient * scale;
  }
  if (ORDER >= 2) {
    let hessian = jet.hessian * scale * scale;
    results.hessians[3u * node] = hessian.x;
    results.hessians[3u * node + 1u] = hessian.y;
    results.hessians[3u * node + 2u] = hessian.z;
  }
}
