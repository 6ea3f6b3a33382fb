// For the option `range`: scales each gradient until the next B-coefficient along every edge is within the bounds, as
// `limitGradients` in src/elements/shared/range.ts does.

#import refit/field
#import refit/rows
#const WORKGROUP_SIZE
#group work

// An edge that rises by less than this share of what it might is level but for rounding, unless that would show.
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
  var share = 1.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    let rise = dot(gradient, vectorAt(at)) / 3.0;
    let allowed = select(room.y, room.x, rise < 0.0);
    let isLevel = abs(rise) <= min(LEVEL * length(gradient) * length(vectorAt(at)), MAX_LEVEL_RISE);
    if (!isLevel && share * abs(rise) > allowed) {
      share = allowed / abs(rise);
    }
  }
  work.gradients[row.index] = gradient * share;
}
