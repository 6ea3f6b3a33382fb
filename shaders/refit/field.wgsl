// The values at the vertices, which gather.wgsl wrote. Rises are measured in the values' range and lengths in the
// mesh's extent, so that squares stay within f32 whatever the user's units.

#import refit/numbers
#const IS_ONE_WORD
#group field

struct Scale {
  range: f32,
  perRange: f32,
}

fn scaleOf() -> Scale {
  let range = max(fromRank(field.summary.highest) + fromRank(field.summary.lowest), 1e-37);
  return Scale(range, 1.0 / range);
}

// On most meshes each vertex has just the word of one point, which saves two loads in three.
fn valueAt(v: u32) -> vec2f {
  if (IS_ONE_WORD) {
    return decoded(field.vertices[v].word, field.call.format, 0.0);
  }
  return field.vertices[v].value;
}

fn riseTo(v: u32, start: vec2f, scale: Scale) -> f32 {
  return difference(valueAt(v), start) * scale.perRange;
}

// How far the value may be from the one in f64.
fn doubtAt(v: u32, scale: Scale) -> f32 {
  var doubt = field.call.doubt;
  if (!IS_ONE_WORD) {
    doubt = field.vertices[v].doubt;
  }
  return min(doubt, scale.range) * scale.perRange;
}

// Measured from the middle of the range.
fn heightAt(v: u32, scale: Scale) -> f32 {
  return (field.vertices[v].height - fromRank(field.summary.highest)) * scale.perRange + 0.5;
}

// How far a value is above the lower bound of the option `range`, and below the upper. A million stands for more.
fn roomAt(value: vec2f, scale: Scale) -> vec2f {
  let room = vec2f(difference(value, field.call.low), difference(field.call.high, value));
  return clamp(room * 1e-6, vec2f(), vec2f(scale.range)) * scale.perRange * 1e6;
}
