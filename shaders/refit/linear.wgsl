// The coefficients of a flat facet. A triangle's row is its three vertices.

#import refit/field
#import refit/record
#import refit/rows
#const WORKGROUP_SIZE

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal || isRefused()) {
    return;
  }
  let scale = scaleOf();
  let first = valueAt(wordAt(row.start));
  let rises = vec2f(riseTo(wordAt(row.start + 1u), first, scale), riseTo(wordAt(row.start + 2u), first, scale));
  writeFour(openRecord(id.x, first, scale), 0u, vec4f(0.0, rises, 0.0));
}
