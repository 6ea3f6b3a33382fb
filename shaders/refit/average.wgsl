// The roughness of a vertex is the mean over its star of each vertex's own.

#import refit/rows
#const WORKGROUP_SIZE
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  var sum = work.own[row.index];
  for (var at = row.start; at < row.end; at += ENTRY) {
    sum += work.own[wordAt(at)];
  }
  work.roughness[row.index] = sum / f32((row.end - row.start) / ENTRY + 1u);
}
