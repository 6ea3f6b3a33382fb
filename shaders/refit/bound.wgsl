// For the option `range`: scales each gradient until the next B-coefficient along every edge is within the bounds, as
// `limitGradients` in src/elements/shared/range.ts does.

#import refit/field
#import refit/numbers
#import refit/rows
#const WORKGROUP_SIZE
#group work

// On a bound, the least fall along an edge flattens a gradient. So an edge counts as level only if rounding can
// explain its rise, and only up to this share of what it might rise, and while that would not show.
const LEVEL = 1e-6;
const MAX_LEVEL_RISE = 3e-5;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let gradient = work.gradients[row.index];
  let room = roomAt(valueAt(row.index), scaleOf());
  // The limiter makes its gradients from the nearest values, so the fit's rounding is not theirs.
  let doubt = select(vec2f(), work.doubts[row.index], all(gradient == work.fitted[row.index]));
  var share = 1.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    let rise = dot(gradient, vectorAt(at)) / 3.0;
    let allowed = select(room.y, room.x, rise < 0.0);
    let most = length(gradient) * length(vectorAt(at));
    let rounding = (dot(doubt, abs(vectorAt(at))) + ROUNDING * most) / 3.0;
    let isLevel = abs(rise) <= min(rounding, min(LEVEL * most, MAX_LEVEL_RISE));
    if (!isLevel && share * abs(rise) > allowed) {
      share = allowed / abs(rise);
    }
  }
  work.gradients[row.index] = gradient * share;
}
