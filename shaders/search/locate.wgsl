// Point location: jump to the triangle at the centre of the point's cell, and walk straight to the point.
// Where many slivers would make that walk long, a partition of the plane gives the triangle instead.
// Vertices lie on an integer lattice, so that their differences are exact at any offset and zoom.

const NONE = -1;
// As in src/gpu/search/cells.ts.
const IN_PARTITION = -2;
const MAX_STEPS = 4096;
// In a thicket, the partition has done the work, and these bound what is left: a walk past slivers that the lattice
// has flattened, and the search for a nearer edge than the one that it gave.
const PARTITION_STEPS = 8;
const PARTITION_NODES = 256;
const WRAP = 140737488355328.0;

// A point of the lattice, and the way from it to the point meant.
struct Spot {
  whole: vec2i,
  rest: vec2f,
}

struct Hit {
  triangle: i32,
  place: vec2f,
  // From the point to the nearest one of the mesh, in lattice steps. Zero inside.
  gap: vec2f,
}

const MISS = Hit(NONE, vec2f(), vec2f());

fn texel(index: i32) -> vec2i {
  return vec2i(index & ((1 << ROW_BITS) - 1), index >> ROW_BITS);
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

fn towards(vertex: vec2i, spot: Spot) -> vec2f {
  return vec2f(vertex - spot.whole) - spot.rest;
}

// Twice the area of the triangle from a to b to the spot, to f32's precision even in a sliver, where `cross2` cancels.
// Integers, in parts of 15 bits, give it modulo 2^47, and f32 says how many times they wrapped.
fn exactSide(a: vec2i, b: vec2i, spot: Spot) -> f32 {
  let both = vec4i(b - a, spot.whole - a);
  let high = bitcast<vec4u>(both >> vec4u(15u));
  let low = bitcast<vec4u>(both) & vec4u(0x7fffu);
  let units = i32(low.x * low.w) - i32(low.y * low.z);
  let middle = high.x * low.w - high.y * low.z + low.x * high.w - low.y * high.z;
  let upper = bitcast<i32>(((high.x * high.w - high.y * high.z) << 15u) + middle + bitcast<u32>(units >> 15u));
  let wrapped = f32(upper) * 32768.0 + f32(units & 0x7fff);
  let rough = vec4f(both);
  return wrapped + WRAP * round((cross2(rough.xy, rough.zw) - wrapped) / WRAP) + cross2(rough.xy, spot.rest);
}

// The spot at a position in the scene. One far outside the lattice is drawn in, to stay within an i32.
fn spotAt(position: vec2f) -> Spot {
  let offset = view.scene.anchorRest + position * view.scene.stepsPerSpan;
  let anchor = vec2f(view.scene.anchor);
  let kept = clamp(offset, -0.5 * LATTICE_SIZE - anchor, 1.5 * LATTICE_SIZE - anchor);
  let whole = round(kept);
  return Spot(view.scene.anchor + vec2i(whole), kept - whole);
}

// Follows the line that reaches the spot from `origin`, which is relative to it, until the spot or the boundary.
fn walk(start: i32, origin: vec2f, spot: Spot, inPartition: bool) -> Hit {
  var triangle = start;
  var previous = NONE - 1;
  var sides = vec3f();
  for (var steps = 0; triangle != NONE; steps++) {
    let first = textureLoad(mesh.triangles, texel(2 * triangle), 0);
    let second = textureLoad(mesh.triangles, texel(2 * triangle + 1), 0);
    let p = cornerOf(first.xy);
    let q = cornerOf(first.zw);
    let r = cornerOf(second.xy);
    let a = towards(p, spot);
    let b = towards(q, spot);
    let c = towards(r, spot);
    let across = neighbours(first, second);
    sides = vec3f(cross2(a, b), cross2(b, c), cross2(c, a));
    if (WITH_PARTITION && inPartition) {
      sides = vec3f(exactSide(p, q, spot), exactSide(q, r, spot), exactSide(r, p, spot));
    }
    // Never going back leaves no crack where two triangles round their shared edge differently.
    let beyond = (sides < vec3f()) & (across != vec3i(previous));
    if (!any(beyond) || steps == select(MAX_STEPS, PARTITION_STEPS, inPartition)) {
      break;
    }
    let isLeft = vec3f(cross2(a, origin), cross2(b, origin), cross2(c, origin)) > vec3f();
    let exits = beyond & !(beyond.yzx & !isLeft.yzx) & !(beyond.zxy & isLeft);
    previous = triangle;
    triangle = select(select(across.z, across.y, exits.y), across.x, exits.x);
  }
  let weights = max(sides, vec3f());
  return Hit(triangle, weights.zx / max(weights.x + weights.y + weights.z, 1e-20), vec2f());
}

// These two are the reverse of packTriangles in src/gpu/search/lattice.ts.
fn cornerOf(words: vec2i) -> vec2i {
  return vec2i(bitcast<vec2u>(words) >> vec2u(2u));
}

fn neighbours(first: vec4i, second: vec4i) -> vec3i {
  let words = bitcast<vec2u>(second.zw);
  let low = dot(first & vec4i(3), vec4i(1, 4, 16, 64)) + dot(second.xy & vec2i(3), vec2i(256, 1024));
  let high = ((words.x >> 25u) << 12u) | ((words.y >> 25u) << 19u);
  return vec3i(vec2i(words & vec2u(0x1ffffffu)), low | i32(high)) - 1;
}

// A search of the tree of boundary edges, for a spot that the walk did not reach.
struct Search {
  node: i32,
  nodesLeft: i32,
  // An edge is not looked for unless it could be nearer by this much.
  slack: f32,
  nearest: Hit,
}

// Keeps the point of an edge that is nearest to the spot, if it is the nearest so far.
fn tryEdge(search: ptr<function, Search>, ends: vec4i, triangle: i32, corner: i32, spot: Spot) {
  let a = towards(ends.xy, spot);
  let edge = vec2f(ends.zw - ends.xy);
  let along = saturate(-dot(a, edge) / max(dot(edge, edge), 1.0));
  let gap = a + along * edge;
  if ((triangle != NONE) & (dot(gap, gap) < dot((*search).nearest.gap, (*search).nearest.gap))) {
    // Going round a triangle from its first corner, v peaks at the second and w at the third.
    (*search).nearest = Hit(triangle, saturate(1.0 - abs(f32(corner) + along - vec2f(1.0, 2.0))), gap);
  }
}

// The next triangle at which the line comes into the mesh. On the way it keeps the nearest point of the boundary.
fn nextEntry(search: ptr<function, Search>, origin: vec2f, spot: Spot) -> i32 {
  var entry = NONE;
  while (entry == NONE && (*search).node < view.scene.boundaryNodes && (*search).nodesLeft > 0) {
    let node = (*search).node;
    let ends = textureLoad(mesh.boundary, texel(2 * node), 0);
    let link = textureLoad(mesh.boundary, texel(2 * node + 1), 0);
    let a = towards(ends.xy, spot);
    let b = towards(ends.zw, spot);
    let low = min(a, b);
    let high = max(a, b);
    let isNearer = length(max(max(low, -high), vec2f())) + (*search).slack < length((*search).nearest.gap);
    let overlaps = isNearer | all((low <= max(origin, vec2f())) & (high >= min(origin, vec2f())));
    let enters = any(origin != vec2f()) & all(vec3f(cross2(a, b), cross2(a, origin), cross2(origin, b)) >= vec3f());
    (*search).node = select(link.x, node + 1, overlaps);
    (*search).nodesLeft -= 1;
    entry = select(NONE, link.y, overlaps & enters);
    tryEdge(search, ends, link.y, link.z, spot);
  }
  return entry;
}

// The triangle under a spot in a thicket, from src/gpu/search/partition.ts. If none, the search is given an edge beside it.
fn descend(search: ptr<function, Search>, spot: Spot) -> i32 {
  var node = 0;
  var side = NONE;
  loop {
    let ends = textureLoad(mesh.splits, texel(2 * node), 0);
    let link = textureLoad(mesh.splits, texel(2 * node + 1), 0);
    side = select(link.y, link.x, exactSide(ends.xy, ends.zw, spot) >= 0.0);
    if (side == NONE) {
      tryEdge(search, ends, link.z, link.w, spot);
    }
    if (side >= NONE) {
      break;
    }
    node = NONE - side;
  }
  return side;
}

// The triangle under a spot, or failing that the nearest within `reach` lattice steps.
fn locate(spot: Spot, reach: f32) -> Hit {
  let inside = clamp(spot.whole, vec2i(), view.scene.latticeEnd);
  if (any(abs(towards(inside, spot)) > vec2f(reach))) {
    return MISS;
  }
  var shift = view.scene.cellShift;
  var cell = inside >> vec2u(shift);
  var entry = textureLoad(mesh.cells, texel(cell.y * view.scene.cellColumns + cell.x), 0).x;
  while (entry < IN_PARTITION) {
    shift -= 2u;
    cell = inside >> vec2u(shift);
    entry = textureLoad(mesh.cells, texel(4 * (cell.y & 3) + (cell.x & 3) - entry), 0).x;
  }
  var origin = towards((cell << vec2u(shift)) + (1 << (shift - 1u)), spot);
  var search = Search(0, view.scene.boundaryNodes, 0.0, Hit(NONE, vec2f(), vec2f(reach, 0.0)));
  let inPartition = WITH_PARTITION && entry == IN_PARTITION;
  if (inPartition) {
    entry = descend(&search, spot);
    origin = vec2f();
    search.nodesLeft = PARTITION_NODES;
    search.slack = reach / 16.0;
  }
  var hit: Hit;
  loop {
    hit = walk(entry, origin, spot, inPartition);
    if (hit.triangle != NONE) {
      break;
    }
    entry = nextEntry(&search, origin, spot);
    if (entry == NONE) {
      hit = search.nearest;
      break;
    }
  }
  return hit;
}
