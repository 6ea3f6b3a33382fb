// The Jacobian of a region map on an even grid of the unit square. A workgroup reduces one row to its extremes.
// The Jacobian comes as Bézier coefficients, ORDER by ORDER on each patch, so f32 never subtracts two products.

#const WORKGROUP_SIZE, ORDER
#group sweep

var<workgroup> partials: array<Extremes, WORKGROUP_SIZE>;

// Sample i lies i * spans / last spans along, which integers give exactly.
fn spanOf(i: u32, last: u32, spans: u32) -> u32 {
  return min(i * spans / last, spans - 1u);
}

fn bernstein(t: f32) -> vec4f {
  let s = 1.0 - t;
  if (ORDER == 2u) {
    return vec4f(s, t, 0.0, 0.0);
  }
  return vec4f(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
}

// One patch's Jacobian along a row, as a polynomial in u.
fn alongRow(cell: u32, weights: vec4f) -> vec4f {
  var sum = vec4f();
  for (var k = 0u; k < ORDER; k++) {
    sum += weights[k] * sweep.coefficients[cell * ORDER + k];
  }
  return sum;
}

fn merged(a: Extremes, b: Extremes) -> Extremes {
  let column = select(a.column, b.column, b.lowest < a.lowest);
  return Extremes(min(a.lowest, b.lowest), max(a.highest, b.highest), column, a.folded + b.folded);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let last = sweep.shape.samples - 1u;
  let spans = sweep.shape.spans;
  let j = sweep.shape.firstRow + group.x;
  let row = spanOf(j, last.y, spans.y);
  let weights = bernstein(f32(j * spans.y - row * last.y) / f32(last.y));
  let run = last.x / WORKGROUP_SIZE + 1u;
  let end = min((thread + 1u) * run, last.x + 1u);
  let perSample = 1.0 / f32(last.x);

  var found = Extremes(3e38, -3e38, 0u, 0u);
  for (var i = thread * run; i < end;) {
    let span = spanOf(i, last.x, spans.x);
    let polynomial = alongRow(row * spans.x + span, weights);
    let stop = min(end, (span + 1u) * last.x / spans.x + 1u);
    let start = span * last.x;
    for (; i < stop; i++) {
      let value = dot(polynomial, bernstein(f32(i32(i * spans.x - start)) * perSample));
      found = merged(found, Extremes(value, value, i, u32(value <= 0.0)));
    }
  }

  partials[thread] = found;
  workgroupBarrier();
  if (thread == 0u) {
    for (var k = 1u; k < WORKGROUP_SIZE; k++) {
      found = merged(found, partials[k]);
    }
    sweep.extremes[j] = found;
  }
}
