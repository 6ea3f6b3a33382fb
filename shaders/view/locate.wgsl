// Point location: jump to the triangle at the centre of the point's cell, and walk straight to the point.
// Vertices lie on an integer lattice, so that their differences are exact at any offset and zoom.

const NONE = -1;
const MAX_STEPS = 4096;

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

// The spot at a position in the scene. One far outside the lattice is drawn in, to stay within an i32.
fn spotAt(position: vec2f) -> Spot {
  let offset = view.scene.anchorRest + position * view.scene.stepsPerSpan;
  let anchor = vec2f(view.scene.anchor);
  let kept = clamp(offset, -0.5 * LATTICE_SIZE - anchor, 1.5 * LATTICE_SIZE - anchor);
  let whole = round(kept);
  return Spot(view.scene.anchor + vec2i(whole), kept - whole);
}

// Follows the line that reaches the spot from `origin`, which is relative to it, until the spot or the boundary.
fn walk(start: i32, origin: vec2f, spot: Spot) -> Hit {
  var triangle = start;
  var previous = NONE - 1;
  var sides = vec3f();
  for (var steps = 0; triangle != NONE && steps < MAX_STEPS; steps++) {
    let first = textureLoad(mesh.triangles, texel(2 * triangle), 0);
    let second = textureLoad(mesh.triangles, texel(2 * triangle + 1), 0);
    let a = towards(cornerOf(first.xy), spot);
    let b = towards(cornerOf(first.zw), spot);
    let c = towards(cornerOf(second.xy), spot);
    let across = neighbours(first, second);
    sides = vec3f(cross2(a, b), cross2(b, c), cross2(c, a));
    // Never going back leaves no crack where two triangles round their shared edge differently.
    let beyond = (sides < vec3f()) & (across != vec3i(previous));
    if (!any(beyond)) {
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

// These two are the reverse of packTriangles in src/view/lattice.ts.
fn cornerOf(words: vec2i) -> vec2i {
  return vec2i(bitcast<vec2u>(words) >> vec2u(2u));
}

fn neighbours(first: vec4i, second: vec4i) -> vec3i {
  let words = bitcast<vec2u>(second.zw);
  let low = dot(first & vec4i(3), vec4i(1, 4, 16, 64)) + dot(second.xy & vec2i(3), vec2i(256, 1024));
  let high = ((words.x >> 25u) << 12u) | ((words.y >> 25u) << 19u);
  return vec3i(vec2i(words & vec2u(0x1ffffffu)), low | i32(high)) - 1;
}

// For a spot that the walk did not reach. It goes on from where the line comes back into the mesh; failing that, it gives
// the nearest point of the boundary within `reach`.
fn searchShore(origin: vec2f, spot: Spot, reach: f32) -> Hit {
  let low = min(origin, vec2f(-reach));
  let high = max(origin, vec2f(reach));
  var nearest = MISS;
  var least = reach * reach;
  for (var node = 0; node < view.scene.shoreNodes;) {
    let ends = textureLoad(mesh.shore, texel(2 * node), 0);
    let link = textureLoad(mesh.shore, texel(2 * node + 1), 0);
    let a = towards(ends.xy, spot);
    let b = towards(ends.zw, spot);
    let overlaps = all((min(a, b) <= high) & (max(a, b) >= low));
    node = select(link.x, node + 1, overlaps);
    if (!overlaps || link.y == NONE) {
      continue;
    }
    if (cross2(a, b) >= 0.0 && cross2(a, origin) >= 0.0 && cross2(b, origin) <= 0.0) {
      let hit = walk(link.y, origin, spot);
      if (hit.triangle != NONE) {
        return hit;
      }
    }
    let edge = vec2f(ends.zw - ends.xy);
    let along = saturate(-dot(a, edge) / max(dot(edge, edge), 1.0));
    let gap = a + along * edge;
    if (dot(gap, gap) < least) {
      least = dot(gap, gap);
      let place = select(select(vec2f(0.0, 1.0 - along), vec2f(1.0 - along, along), link.z == 1), vec2f(along, 0.0), link.z == 0);
      nearest = Hit(link.y, place, gap);
    }
  }
  return nearest;
}

// The triangle under a spot, or failing that the nearest within `reach` lattice steps.
fn locate(spot: Spot, reach: f32) -> Hit {
  let scene = view.scene;
  let inside = clamp(spot.whole, vec2i(), scene.latticeEnd);
  if (any(abs(towards(inside, spot)) > vec2f(reach))) {
    return MISS;
  }
  var shift = scene.cellShift;
  var cell = inside >> vec2u(shift);
  var entry = textureLoad(mesh.cells, texel(cell.y * scene.cellColumns + cell.x), 0).x;
  while (entry < NONE) {
    shift -= 2u;
    cell = inside >> vec2u(shift);
    entry = textureLoad(mesh.cells, texel(4 * (cell.y & 3) + (cell.x & 3) - entry), 0).x;
  }
  let origin = towards((cell << vec2u(shift)) + (1 << (shift - 1u)), spot);
  let hit = walk(entry, origin, spot);
  if (hit.triangle != NONE) {
    return hit;
  }
  return searchShore(origin, spot, reach);
}
