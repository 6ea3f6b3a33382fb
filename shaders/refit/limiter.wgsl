// One Jacobi sweep of the gradient limiter, as in src/derivatives/gradient-limiter.ts.

#import refit/field
#import refit/rows
#const WORKGROUP_SIZE, SMOOTH, EVEN_ROUGHNESS, REACH, LENIENT_ROUGHNESS, SHORT_EDGE, SLOPE_DAMPING
#group work

fn limited(row: Row, roughness: f32, fitted: vec2f) -> vec2f {
  let scale = scaleOf();
  let value = valueAt(row.index);
  var lengths = 0.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    lengths += length(vectorAt(at));
  }
  let perLength = f32((row.end - row.start) / ENTRY) / lengths;

  // The normal equations of least bending: [xx, xy, yy], and their right side.
  var normal = vec3f();
  var pull = vec2f();
  var low = 0.0;
  var high = 0.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    let n = wordAt(at);
    let edge = vectorAt(at) * perLength;
    let rise = riseTo(n, value, scale);
    let square = dot(edge, edge) + SHORT_EDGE;
    let weighted = edge / (square * sqrt(square));
    normal += weighted.xxy * edge.xyy;
    pull += weighted * (1.5 * rise * perLength - 0.5 * dot(work.before[n], edge));
    low = min(low, rise);
    high = max(high, rise);
  }
  // Unlike Cramer's rule, elimination keeps its rounding to the direction that no edge spans.
  let diagonal = normal.xz + SLOPE_DAMPING * (normal.x + normal.z);
  let factor = normal.y / diagonal.x;
  let dy = (pull.y - factor * pull.x) / (diagonal.y - factor * normal.y);
  let leastBending = vec2f((pull.x - normal.y * dy) / diagonal.x, dy);

  let ratio = roughness / EVEN_ROUGHNESS;
  let gradient = leastBending + (fitted - leastBending) / (1.0 + ratio * ratio * ratio);
  var predicted = 1e-30;
  for (var at = row.start; at < row.end; at += ENTRY) {
    predicted = max(predicted, abs(dot(gradient, vectorAt(at))));
  }
  let allowed = REACH * (1.0 + LENIENT_ROUGHNESS / roughness) * (high - low);
  return gradient * min(allowed / predicted, 1.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (work.isDue == 0u) {
    return;
  }
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  var gradient = work.fitted[row.index];
  if (work.roughness[row.index] > SMOOTH) {
    gradient = limited(row, work.roughness[row.index], gradient);
  }
  work.after[row.index] = gradient;
}
