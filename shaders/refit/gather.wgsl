// From the user's points to the vertices, and the range of their values. A vertex's row is a point, and then pairs of a
// point and a weight on its rise from the first: for repeated points, and for a vertex that a boundary added.

#import fence
#import refit/numbers
#import refit/rows
#const WORKGROUP_SIZE, STEPS_AND_FRACTIONS
#group work

fn givenAt(point: u32) -> vec2f {
  var fraction = 0.0;
  if (work.call.format == STEPS_AND_FRACTIONS) {
    fraction = bitcast<f32>(work.given[work.call.count + point]);
  }
  return decoded(work.given[point], work.call.format, fraction);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let first = givenAt(wordAt(row.start));
  var sum = 0.0;
  var doubt = work.call.doubt;
  for (var at = row.start + 1u; at < row.end; at += 2u) {
    let weight = floatAt(at + 1u);
    let term = weight * difference(givenAt(wordAt(at)), first);
    sum += term;
    doubt += ROUNDING * abs(term) + abs(weight) * work.call.doubt;
  }
  var value = vec2f(first.x, first.y + fenced(sum));
  value = select(value, work.call.low, difference(value, work.call.low) < 0.0);
  value = select(value, work.call.high, difference(value, work.call.high) > 0.0);
  let height = difference(value, givenAt(work.call.pivot));
  work.vertices[row.index].value = value;
  work.vertices[row.index].word = work.given[wordAt(row.start)];
  work.vertices[row.index].doubt = doubt;
  work.vertices[row.index].height = height;
  atomicMax(&work.summary.highest, rankOf(bitcast<u32>(height)));
  atomicMax(&work.summary.lowest, rankOf(bitcast<u32>(height) ^ SIGN));
}
