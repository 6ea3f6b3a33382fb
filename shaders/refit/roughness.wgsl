// A vertex's own roughness, as in `measureRoughness` of src/derivatives/roughness.ts. Here and in the kernels that
// follow, an entry is a neighbour and the edge to it.

#import refit/field
#import refit/rows
#const WORKGROUP_SIZE, NOISE, ENOUGH_SPARE, EXACT, PLANE_ROUNDING
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal) {
    return;
  }
  let v = row.index;
  let scale = scaleOf();
  let value = valueAt(v);
  let gradient = work.fitted[v];
  let slopeDoubt = work.doubts[v];
  let valueDoubt = doubtAt(v, scale);
  var misfit = 0.0;
  var curving = 0.0;
  var slopes = 0.0;
  for (var at = row.start; at < row.end; at += ENTRY) {
    let n = wordAt(at);
    let edge = vectorAt(at);
    let rise = riseTo(n, value, scale);
    let here = rise - dot(gradient, edge);
    let there = rise - dot(work.fitted[n], edge);
    let weight = 1.0 / dot(edge, edge);
    // Roughness is a ratio, so the rounding of a plane or a quadratic would pass for noise however small it was.
    let doubt = dot(slopeDoubt + work.doubts[n], abs(edge)) + 2.0 * (valueDoubt + doubtAt(n, scale));
    let miss = select(0.0, here + there, abs(here + there) > doubt);
    misfit += weight * miss * miss;
    curving += weight * (here * here + there * there);
    slopes += weight * rise * rise;
  }
  let bending = max(curving + PLANE_ROUNDING * slopes, 1e-30);
  var measured = misfit / (4.0 * bending);
  let beyondSix = work.spare[v];
  if (beyondSix == 0.0) {
    measured = max(measured, curving / bending * NOISE);
  } else if (beyondSix < ENOUGH_SPARE && measured >= EXACT) {
    measured = max(measured, curving / bending * NOISE * pow(measured / NOISE, beyondSix / ENOUGH_SPARE));
  }
  work.own[v] = measured;
}
