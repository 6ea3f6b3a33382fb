// Point location: `locate` jumps to the triangle at the centre of the point's cell, and walks straight to the point.
// Where many slivers would make that walk long, a binary space partition gives the triangle instead. Vertices lie on an
// integer lattice, so that their differences are exact at any offset and zoom. The tables come from src/gpu/search.

#const ROW_BITS, WITH_PARTITION
#group mesh

const NONE = -1;
// As in src/gpu/search/cells.ts.
const IN_PARTITION = -2;
const MAX_STEPS = 4096;
// After the partition, little is left to do, and these bound it: a walk past slivers that rounding to the lattice has
// flattened, and a search for a nearer boundary edge than the one that the partition gave.
const PARTITION_STEPS = 8;
const PARTITION_NODES = 256;
// 2^47.
const WRAP = 140737488355328.0;

// A point to locate, at `whole + rest` in lattice steps.
struct Query {
  whole: vec2i,
  rest: vec2f,
}

struct Hit {
  triangle: i32,
  barycentric: vec2f,
  // From the point to the nearest one of the mesh, in lattice steps. Zero inside.
  gap: vec2f,
}

const MISS = Hit(NONE, vec2f(), vec2f());

fn texel(index: i32) -> vec2i {
  return vec2i(index & ((1 << ROW_BITS) - 1), index >> ROW_BITS);
}

// A node of the boundary's box tree. A leaf is one edge, which runs from `corner` of `triangle`.
struct BoundaryNode {
  // A leaf's two ends, or any other node's lowest and highest corners.
  ends: vec4i,
  // The next node that is not inside this one.
  skip: i32,
  // NONE except in a leaf.
  triangle: i32,
  corner: i32,
}

fn loadBoundaryNode(node: i32) -> BoundaryNode {
  let ends = textureLoad(mesh.boundary, texel(2 * node), 0);
  let rest = textureLoad(mesh.boundary, texel(2 * node + 1), 0);
  return BoundaryNode(ends, rest.x, rest.y, rest.z);
}

// A node of the binary space partition, which is cut by the line of the edge from `corner` of `triangle`.
struct PartitionNode {
  ends: vec4i,
  // Each is a triangle; NONE; or NONE - n for node n.
  left: i32,
  right: i32,
  triangle: i32,
  corner: i32,
}

fn loadPartitionNode(node: i32) -> PartitionNode {
  let ends = textureLoad(mesh.partitionNodes, texel(2 * node), 0);
  let rest = textureLoad(mesh.partitionNodes, texel(2 * node + 1), 0);
  return PartitionNode(ends, rest.x, rest.y, rest.z, rest.w);
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

fn towards(vertex: vec2i, query: Query) -> vec2f {
  return vec2f(vertex - query.whole) - query.rest;
}

// Twice the signed area of the triangle (a, b, query), to f32's precision even in a sliver, where `cross2` cancels.
// Integer products of 15-bit parts give it exactly modulo 2^47, and an f32 estimate gives the multiple of 2^47.
fn exactSide(a: vec2i, b: vec2i, query: Query) -> f32 {
  let both = vec4i(b - a, query.whole - a);
  let high = bitcast<vec4u>(both >> vec4u(15u));
  let low = bitcast<vec4u>(both) & vec4u(0x7fffu);
  let units = i32(low.x * low.w) - i32(low.y * low.z);
  let middle = high.x * low.w - high.y * low.z + low.x * high.w - low.y * high.z;
  let upper = bitcast<i32>(((high.x * high.w - high.y * high.z) << 15u) + middle + bitcast<u32>(units >> 15u));
  let wrapped = f32(upper) * 32768.0 + f32(units & 0x7fff);
  let rough = vec4f(both);
  return wrapped + WRAP * round((cross2(rough.xy, rough.zw) - wrapped) / WRAP) + cross2(rough.xy, query.rest);
}

// Walks along the line from `origin` to the query, until it reaches the query or leaves the mesh. `origin` is relative
// to the query.
fn walk(start: i32, origin: vec2f, query: Query, inPartition: bool) -> Hit {
  var triangle = start;
  var previous = NONE - 1;
  var sides = vec3f();
  for (var steps = 0; triangle != NONE; steps++) {
    let first = textureLoad(mesh.triangles, texel(2 * triangle), 0);
    let second = textureLoad(mesh.triangles, texel(2 * triangle + 1), 0);
    let p = cornerOf(first.xy);
    let q = cornerOf(first.zw);
    let r = cornerOf(second.xy);
    let a = towards(p, query);
    let b = towards(q, query);
    let c = towards(r, query);
    let across = neighbours(first, second);
    sides = vec3f(cross2(a, b), cross2(b, c), cross2(c, a));
    if (WITH_PARTITION && inPartition) {
      sides = vec3f(exactSide(p, q, query), exactSide(q, r, query), exactSide(r, p, query));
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

// These two unpack what `packTriangles` in src/gpu/search/index-data.ts packs.
fn cornerOf(words: vec2i) -> vec2i {
  return vec2i(bitcast<vec2u>(words) >> vec2u(2u));
}

fn neighbours(first: vec4i, second: vec4i) -> vec3i {
  let words = bitcast<vec2u>(second.zw);
  let low = dot(first & vec4i(3), vec4i(1, 4, 16, 64)) + dot(second.xy & vec2i(3), vec2i(256, 1024));
  let high = ((words.x >> 25u) << 12u) | ((words.y >> 25u) << 19u);
  return vec3i(vec2i(words & vec2u(0x1ffffffu)), low | i32(high)) - 1;
}

// A search of the tree of boundary edges, for a query that the walk did not reach.
struct Search {
  node: i32,
  nodesLeft: i32,
  // An edge is not looked for unless it could be nearer by this much.
  slack: f32,
  nearest: Hit,
}

// Keeps the point of an edge that is nearest to the query, if it is the nearest so far.
fn tryEdge(search: ptr<function, Search>, ends: vec4i, triangle: i32, corner: i32, query: Query) {
  let a = towards(ends.xy, query);
  let edge = vec2f(ends.zw - ends.xy);
  let along = saturate(-dot(a, edge) / max(dot(edge, edge), 1.0));
  let gap = a + along * edge;
  if ((triangle != NONE) & (dot(gap, gap) < dot((*search).nearest.gap, (*search).nearest.gap))) {
    // Going round a triangle from its first corner, v peaks at the second and w at the third.
    (*search).nearest = Hit(triangle, saturate(1.0 - abs(f32(corner) + along - vec2f(1.0, 2.0))), gap);
  }
}

// The next triangle through whose boundary edge the line from `origin` enters the mesh. On the way, `search` keeps the
// boundary's nearest point.
fn nextEntry(search: ptr<function, Search>, origin: vec2f, query: Query) -> i32 {
  var entry = NONE;
  while (entry == NONE && (*search).node < mesh.indexShape.boundaryNodes && (*search).nodesLeft > 0) {
    let node = (*search).node;
    let item = loadBoundaryNode(node);
    let ends = item.ends;
    let a = towards(ends.xy, query);
    let b = towards(ends.zw, query);
    let low = min(a, b);
    let high = max(a, b);
    let isNearer = length(max(max(low, -high), vec2f())) + (*search).slack < length((*search).nearest.gap);
    let overlaps = isNearer | all((low <= max(origin, vec2f())) & (high >= min(origin, vec2f())));
    let enters = any(origin != vec2f()) & all(vec3f(cross2(a, b), cross2(a, origin), cross2(origin, b)) >= vec3f());
    (*search).node = select(item.skip, node + 1, overlaps);
    (*search).nodesLeft -= 1;
    entry = select(NONE, item.triangle, overlaps & enters);
    tryEdge(search, ends, item.triangle, item.corner, query);
  }
  return entry;
}

// The triangle under a query, from the partition. If there is none, `search` is given an edge near the query.
fn descend(search: ptr<function, Search>, query: Query) -> i32 {
  var node = 0;
  var side = NONE;
  loop {
    let cut = loadPartitionNode(node);
    side = select(cut.right, cut.left, exactSide(cut.ends.xy, cut.ends.zw, query) >= 0.0);
    if (side == NONE) {
      tryEdge(search, cut.ends, cut.triangle, cut.corner, query);
    }
    if (side >= NONE) {
      break;
    }
    node = NONE - side;
  }
  return side;
}

// The triangle under a query, or failing that the nearest within `reach` lattice steps.
fn locate(query: Query, reach: f32) -> Hit {
  let inside = clamp(query.whole, vec2i(), mesh.indexShape.latticeEnd);
  if (any(abs(towards(inside, query)) > vec2f(reach))) {
    return MISS;
  }
  var shift = mesh.indexShape.cellShift;
  var cell = inside >> vec2u(shift);
  var entry = textureLoad(mesh.cells, texel(cell.y * mesh.indexShape.cellColumns + cell.x), 0).x;
  while (entry < IN_PARTITION) {
    shift -= 2u;
    cell = inside >> vec2u(shift);
    entry = textureLoad(mesh.cells, texel(4 * (cell.y & 3) + (cell.x & 3) - entry), 0).x;
  }
  var origin = towards((cell << vec2u(shift)) + (1 << (shift - 1u)), query);
  var search = Search(0, mesh.indexShape.boundaryNodes, 0.0, Hit(NONE, vec2f(), vec2f(reach, 0.0)));
  let inPartition = WITH_PARTITION && entry == IN_PARTITION;
  if (inPartition) {
    entry = descend(&search, query);
    origin = vec2f();
    search.nodesLeft = PARTITION_NODES;
    search.slack = reach / 16.0;
  }
  var hit: Hit;
  loop {
    hit = walk(entry, origin, query, inPartition);
    if (hit.triangle != NONE) {
      break;
    }
    entry = nextEntry(&search, origin, query);
    if (entry == NONE) {
      hit = search.nearest;
      break;
    }
  }
  return hit;
}
