// Raises the roughness at the ends of edges whose cubics leave the range of all the data, as `markOvershootAsRough` in
// src/derivatives/roughness.ts does. Only if it raises any is the next round due.

#import refit/field
#import refit/rows
#const WORKGROUP_SIZE, NOISE, MILD_OVERSHOOT, WILD_OVERSHOOT, CONFIRMED_MISFIT
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (work.isDue == 0u) {
    return;
  }
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let v = row.index;
  let scale = scaleOf();
  let value = valueAt(v);
  let height = heightAt(v, scale);
  let gradient = work.gradients[v];
  var farthest = 0.0;
  var misfit = 0.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    let n = wordAt(at);
    let edge = vectorAt(at);
    let rise = riseTo(n, value, scale);
    let here = dot(gradient, edge) - rise;
    let there = dot(work.gradients[n], edge) - rise;
    let atQuarter = height + rise / 4.0 + (9.0 * here - 3.0 * there) / 64.0;
    let atHalf = height + rise / 2.0 + (here - there) / 8.0;
    farthest = max(farthest, max(abs(atQuarter), abs(atHalf)));
    misfit = max(misfit, abs(here + there));
  }
  let excess = farthest - 0.5 - MILD_OVERSHOOT;
  if (excess > 0.0 && misfit >= CONFIRMED_MISFIT) {
    work.roughness[v] = max(work.roughness[v], NOISE * min(excess / (WILD_OVERSHOOT - MILD_OVERSHOOT), 1.0));
    atomicStore(&work.isNextDue, 1u);
  }
}
