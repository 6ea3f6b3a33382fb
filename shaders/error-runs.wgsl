// Evaluates the polynomials fitted to an error. A thread loads one cell's coefficients once, and evaluates them along a
// run of nodes in one row. src/gpu/errors/error-kernels.ts generates `Fit`, `loadFit` and `fitAt`.

#import generated/fit
#const WORKGROUP_SIZE, PARTS
#group buffers

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&buffers.runs)) {
    return;
  }
  let run = buffers.runs[id.x];
  let perColumn = buffers.records[run.record].xy;
  var first: Fit;
  var last: Fit;
  loadFit(run.record + 1u, &first);
  loadFit(run.record + 1u + (PARTS - 1u) * FIT_LENGTH, &last);

  for (var column = 0u; column < run.count; column++) {
    let barycentric = vec2f(run.v, run.w) + perColumn * f32(column);
    var error = fitAt(&first, barycentric);
    if (PARTS == 2u) {
      error = length(vec2f(error, fitAt(&last, barycentric)));
    }
    buffers.errors[run.firstNode + column] = error;
  }
}
