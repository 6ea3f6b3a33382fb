// The figures of a tile of errors.
// A thread sums few enough nodes for f32 to stay accurate, and the host adds the rest in f64.

#const WORKGROUP_SIZE, VEC4S_PER_THREAD
#group buffers

const MAGNITUDE_BITS = 0x7fffffffu;
const INFINITY_BITS = 0x7f800000u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  // Neighbouring threads read neighbouring nodes, four at a time.
  let first = group.x * WORKGROUP_SIZE * VEC4S_PER_THREAD + thread;
  var counts = vec4f();
  var absolute = vec4f();
  var squares = vec4f();
  var largest = vec4f(-1.0);
  var nodes = vec4u();

  for (var k = 0u; k < VEC4S_PER_THREAD; k++) {
    let four = first + k * WORKGROUP_SIZE;
    // A shader may assume that no float is NaN, so "outside" is told from the bits, and never becomes a float.
    let bits = buffers.errors[four] & vec4u(MAGNITUDE_BITS);
    let isInside = bits < vec4u(INFINITY_BITS);
    let sizes = bitcast<vec4f>(select(vec4u(), bits, isInside));
    counts += vec4f(isInside);
    absolute += sizes;
    squares += sizes * sizes;
    let candidates = select(vec4f(-1.0), sizes, isInside);
    nodes = select(nodes, vec4u(4u * four) + vec4u(0u, 1u, 2u, 3u), candidates > largest);
    largest = max(largest, candidates);
  }

  let top = max(max(largest.x, largest.y), max(largest.z, largest.w));
  let tops = select(vec4u(), nodes, largest == vec4f(top));
  let node = max(max(tops.x, tops.y), max(tops.z, tops.w));
  let ones = vec4f(1.0);
  let at = group.x * WORKGROUP_SIZE + thread;
  buffers.sums[at].count = dot(counts, ones);
  buffers.sums[at].absolute = dot(absolute, ones);
  buffers.sums[at].squares = dot(squares, ones);
  buffers.sums[at].largest = top;
  buffers.sums[at].node = f32(node);
}
