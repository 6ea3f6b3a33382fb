// Point location to the precision of the CPU's. `locate` finds a triangle of the mesh as the lattice rounds it, which is
// right for a picture. A short walk among the true vertices then gives the triangle and coordinates that values need.

#import search/fine
#import search/locate
#import search/nearest
#const IS_EXTENDED, WITH_PARTITION
#group mesh, work

const FINE_STEPS = 48;
// In a triangle narrower than this many steps, the remainders' own rounding shows.
const LEAST_WIDTH = 4.0;
// As in src/mesh/search/scan-converter.ts.
const MAX_SLENDERNESS = 1e4;
const ANY_DISTANCE = 1e18;

struct Spot {
  // NONE if the surface has no value here.
  triangle: i32,
  barycentric: vec2f,
  // NONE inside the mesh. Outside, the point is the nearest of the boundary, on the edge from this corner, and `rate` is
  // the derivative of its share of the way along that edge, by x and y in extents of the mesh.
  corner: i32,
  rate: vec2f,
  // Whether the CPU might find otherwise.
  isDoubtful: bool,
}

// Where a walk ended.
struct Stop {
  triangle: i32,
  barycentric: vec2f,
  // Of the edge that the query is furthest beyond.
  corner: i32,
  isInside: bool,
  isOutOfSteps: bool,
  isThin: bool,
}

fn leastOf(three: vec3f) -> i32 {
  return select(select(2, 1, three.y <= three.z), 0, three.x <= min(three.y, three.z));
}

// Which side of an edge the query is on, as twice an area, and how far rounding may have moved that.
fn sideAndNoise(a: Query, b: Query, query: Query) -> vec2f {
  let edge = minus(b, a);
  let offset = minus(query, a);
  return vec2f(fineCross(edge, offset), 2.4e-7 * dot(abs(rounded(edge)) + abs(rounded(offset)), vec2f(1.0)));
}

fn isTooThin(ab: vec2f, ac: vec2f, area: f32) -> bool {
  let box = abs(ab) + abs(ac);
  let isSliver = area * MAX_SLENDERNESS < box.x * box.y;
  return area < length(box) * max(LEAST_WIDTH, select(0.0, work.placement.sliverWidth, isSliver));
}

fn fineWalk(start: i32, query: Query) -> Stop {
  var triangle = start;
  for (var steps = 0; triangle != NONE; steps++) {
    let a = vertexAt(triangle, 0);
    let b = vertexAt(triangle, 1);
    let c = vertexAt(triangle, 2);
    let first = textureLoad(mesh.triangles, texel(2 * triangle), 0);
    let across = neighbours(first, textureLoad(mesh.triangles, texel(2 * triangle + 1), 0));
    let ab = sideAndNoise(a, b, query);
    let bc = sideAndNoise(b, c, query);
    let ca = sideAndNoise(c, a, query);
    let sides = vec3f(ab.x, bc.x, ca.x);
    let beyond = sides < -vec3f(ab.y, bc.y, ca.y);
    let exits = beyond & (across != vec3i(NONE));
    if (!any(exits) || steps == FINE_STEPS) {
      let weights = max(sides, vec3f());
      let barycentric = weights.zx / max(weights.x + weights.y + weights.z, 1e-20);
      let isThin = isTooThin(rounded(minus(b, a)), rounded(minus(c, a)), sides.x + sides.y + sides.z);
      return Stop(triangle, barycentric, leastOf(sides), !any(beyond), any(exits), isThin);
    }
    triangle = across[leastOf(select(vec3f(), sides, exits))];
  }
  return Stop(NONE, vec2f(), 0, false, false, false);
}

// A triangle beside a query that the partition puts outside, as it may one on the boundary. It tries four points just
// beyond the tolerance, and for the sake of sharp corners, the edge of every cut on the way.
fn besidePartition(query: Query, reach: f32) -> i32 {
  var search = Search(0, 0, 0.0, Hit(NONE, vec2f(), vec2f(reach, 0.0)));
  var side = NONE;
  for (var n = 0; n < 4 && side == NONE; n++) {
    let shift = (vec2f(vec2i(n & 1, n >> 1)) * 2.0 - 1.0) * (work.placement.tolerance + 2.0);
    let probe = Query(query.whole, query.rest + shift);
    var node = 0;
    loop {
      let cut = loadPartitionNode(node);
      tryEdge(&search, cut.ends, cut.triangle, cut.corner, query);
      side = select(cut.right, cut.left, exactSide(cut.ends.xy, cut.ends.zw, probe) >= 0.0);
      if (side >= NONE) {
        break;
      }
      node = NONE - side;
    }
  }
  return select(side, search.nearest.triangle, side == NONE);
}

fn pinpoint(query: Query) -> Spot {
  let reach = work.placement.reach;
  var start = locate(query, reach).triangle;
  if (WITH_PARTITION && start == NONE) {
    start = besidePartition(query, reach);
  }
  let isClose = start != NONE;
  if (!isClose && !IS_EXTENDED) {
    return Spot(NONE, vec2f(), NONE, vec2f(), false);
  }
  var stop: Stop;
  var foot: Foot;
  // A walk that meets the boundary starts again from its nearest point, which may lie across a narrow gap.
  for (var walks = 0; walks < 2; walks++) {
    stop = fineWalk(start, query);
    if (stop.isInside || walks == 1) {
      break;
    }
    foot = nearestFoot(query, select(reach, ANY_DISTANCE, IS_EXTENDED), vec2i(stop.triangle, stop.corner));
    start = select(NONE, foot.triangle, length(foot.gap) < reach);
  }
  if (stop.isInside) {
    return Spot(stop.triangle, stop.barycentric, NONE, vec2f(), stop.isThin);
  }
  let tolerance = work.placement.tolerance;
  let isOnEdge = start != NONE && (length(foot.gap / tolerance) <= 1.0 || stop.isOutOfSteps);
  let isWellOnEdge = length(foot.gap) <= 0.5 * min(tolerance.x, tolerance.y) && !stop.isThin;
  return Spot(
    select(NONE, foot.triangle, isOnEdge || IS_EXTENDED),
    saturate(1.0 - abs(f32(foot.corner) - vec2f(1.0, 2.0) + foot.along)),
    select(foot.corner, NONE, isOnEdge),
    foot.rate * work.placement.stepsPerExtent,
    foot.isDoubtful || (isClose && !isWellOnEdge),
  );
}
