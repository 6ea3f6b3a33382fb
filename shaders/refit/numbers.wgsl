// A value is the sum of two f32s, so that the difference of two close ones keeps its digits.

#import fence
#const FLOATS

// About one unit in the last place of an f32, as a share of its size.
const ROUNDING = 1.2e-7;
const STEP = 1.0 / 2147483648.0;
const SIGN = 0x80000000u;

// A word in one of the formats of src/gpu/refit/encoding.ts, with any fraction of a step.
fn decoded(word: u32, format: u32, fraction: f32) -> vec2f {
  let steps = vec2f(f32(bitcast<i32>(word & ~255u)), f32(word & 255u) + fraction);
  return select(steps * STEP, vec2f(bitcast<f32>(select(0u, word, format == FLOATS)), 0.0), format == FLOATS);
}

fn difference(a: vec2f, b: vec2f) -> f32 {
  return fenced(a.x - b.x) + fenced(a.y - b.y);
}

// An integer that orders f32s by their bits, which no flushing of tiny numbers can change.
fn rankOf(bits: u32) -> u32 {
  return select(SIGN + bits, SIGN - (bits - SIGN), bits >= SIGN);
}

fn fromRank(rank: u32) -> f32 {
  return bitcast<f32>(select(SIGN + (SIGN - rank), rank - SIGN, rank >= SIGN));
}
