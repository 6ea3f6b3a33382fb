// Locates a grid's nodes or scattered queries, a thread for each. It knows nothing of the spline but its mesh.

#import doubts
#import search/fine
#import search/locate
#import search/pinpoint
#const IS_EXTENDED, WORKGROUP_SIZE
#group work

// As in src/gpu/evaluate/located-batch.ts.
const FROM_GRID = 0u;
const FROM_STEPS = 1u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let node = id.x;
  let given = work.source;
  if (node >= given.count) {
    return;
  }
  var query: Query;
  var isUsable: bool;
  if (given.kind == FROM_STEPS) {
    let rest = work.queries[2u * node + 1u];
    query = Query(bitcast<vec2i>(work.queries[2u * node]), bitcast<vec2f>(rest));
    isUsable = areFinite(rest) && all(abs(query.rest) <= work.placement.farthest);
  } else {
    let column = node % given.rowLength;
    var position = given.firstNode + vec2f(vec2u(column, node / given.rowLength));
    isUsable = column < given.width;
    if (given.kind != FROM_GRID) {
      position = bitcast<vec2f>(work.queries[node]);
      isUsable = areFinite(work.queries[node]);
    }
    query = placed(position);
  }
  var spot = Spot(NONE, vec2f(), NONE, vec2f(), IS_EXTENDED && given.kind == FROM_STEPS);
  if (isUsable) {
    spot = pinpoint(query);
  }
  if (spot.isDoubtful && leaveToCpu(node)) {
    spot.triangle = NONE;
  }
  work.spots[node].triangle = spot.triangle;
  work.spots[node].corner = spot.corner;
  work.spots[node].barycentric = spot.barycentric;
  work.spots[node].rate = spot.rate;
}
