// Holds a buffer's values to the rules of their points, as `surveyValues` in src/gpu/refit/point-rules.ts does for an
// array. If one is broken, no coefficient is written. A shader may assume that no float is NaN, so this reads bits.

#import refit/numbers
#import refit/rows
#const WORKGROUP_SIZE, FINITE, MISSING, BOUNDED, MAX_VALUE
#group work

const NOT_FINITE = 0x7f800000u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let rule = wordAt(row.start);
  let bits = work.given[row.index];
  let size = bits & ~SIGN;
  let rank = rankOf(bits);
  let isTooLarge = (rule & FINITE) != 0u && size >= bitcast<u32>(f32(MAX_VALUE));
  let fillsGap = (rule & MISSING) != 0u && size < NOT_FINITE;
  let isOutOfRange = (rule & BOUNDED) != 0u && (rank < work.call.ranks.x || rank > work.call.ranks.y);
  if (isTooLarge || fillsGap || isOutOfRange) {
    atomicStore(&work.summary.isRefused, 1u);
  }
}
