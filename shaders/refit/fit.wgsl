// The gradient of the local cubic fit, as in src/derivatives/fitted-gradients.ts. An entry is a vertex and the weight on
// its rise. The gradient's doubt bounds what rounding has added to each of its parts.

#import refit/field
#import refit/numbers
#import refit/rows
#const WORKGROUP_SIZE
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let scale = scaleOf();
  let value = valueAt(row.index);
  let ownDoubt = doubtAt(row.index, scale);
  var gradient = vec2f();
  var doubt = vec2f();
  for (var at = row.start; at < row.end; at += ENTRY) {
    let member = wordAt(at);
    let weight = vectorAt(at);
    let rise = riseTo(member, value, scale);
    gradient += weight * rise;
    doubt += abs(weight) * (ROUNDING * abs(rise) + ownDoubt + doubtAt(member, scale));
  }
  work.fitted[row.index] = gradient;
  work.doubts[row.index] = doubt;
}
