// The nearest point of the boundary, for the vertices as they are and not as the lattice rounds them.

#import search/fine
#import search/locate

// A search gives up after this many nodes of the tree, so that no dispatch runs for long.
const BOUNDARY_NODES = 1024;

// The point of an edge that is nearest to a query. The edge runs from `corner` of `triangle`.
struct Foot {
  triangle: i32,
  corner: i32,
  edge: vec2f,
  // The share of the way along the edge, and its derivatives by the query.
  along: f32,
  rate: vec2f,
  point: Query,
  // From the query to the point.
  gap: vec2f,
  // Whether rounding may have chosen the wrong edge, or moved the point by a millionth of it.
  isDoubtful: bool,
}

fn footOn(triangle: i32, corner: i32, query: Query) -> Foot {
  let a = vertexAt(triangle, corner);
  let b = vertexAt(triangle, (corner + 1) % 3);
  let fineEdge = minus(b, a);
  let offset = minus(query, a);
  let edge = rounded(fineEdge);
  let squared = max(dot(edge, edge), 1e-8);
  // The share of the edge on each side of the point. The lesser has more digits.
  let shares = vec2f(fineDot(fineEdge, offset), fineDot(fineEdge, minus(b, query))) / squared;
  let least = min(shares.x, shares.y);
  let isLate = shares.y < shares.x;
  let back = select(1.0, -1.0, isLate) * max(least, 0.0);
  let point = Query(select(a.whole, b.whole, isLate), select(a.rest, b.rest, isLate) + back * edge);
  let across = vec2f(edge.y, -edge.x) * (fineCross(fineEdge, offset) / squared);
  let gap = select(rounded(minus(point, query)), across, least > 0.0);
  let noise = 1.2e-7 * (length(vec2f(offset.whole)) + length(edge) * length(offset.rest)) / squared;
  let rate = select(vec2f(), edge / squared, least > 0.0);
  return Foot(triangle, corner, edge, f32(isLate) + back, rate, point, gap, (noise > 2e-6) & (least > -noise));
}

fn keepNearer(best: ptr<function, Foot>, next: Foot) {
  let distance = length((*best).gap);
  var excess = length(next.gap) - distance;
  var isTied = false;
  if ((*best).triangle != NONE && abs(excess) <= 1e-5 * distance) {
    // Distance changes only to second order along an edge. The difference of its squares, factored, still tells.
    let apart = rounded(minus(next.point, (*best).point));
    excess = dot(apart, next.gap + (*best).gap);
    isTied = (abs(excess) <= 2e-6 * length(apart) * distance) & (length(apart) > 1e-6 * length(next.edge));
  }
  if (excess < 0.0) {
    *best = next;
  }
  (*best).isDoubtful |= isTied;
}

fn boxDistance(node: BoundaryNode, query: Query) -> f32 {
  let a = towards(node.ends.xy, query);
  let b = towards(node.ends.zw, query);
  return length(max(max(min(a, b), -max(a, b)), vec2f()));
}

// The nearest point within `reach`, on the boundary or on the edge `seed`, whose triangle may be NONE.
fn nearestFoot(query: Query, reach: f32, seed: vec2i) -> Foot {
  var best: Foot;
  best.triangle = NONE;
  best.gap = vec2f(reach, 0.0);
  var candidate = seed;
  // The tree is balanced, and has under 2^25 leaves. The root is on the stack, and a nearer child goes on top.
  var stack: array<i32, 32>;
  var height = 1;
  for (var visits = 0; visits <= BOUNDARY_NODES; visits++) {
    if (candidate.x != NONE) {
      keepNearer(&best, footOn(candidate.x, candidate.y, query));
    }
    if (height == 0) {
      return best;
    }
    height--;
    let node = stack[height];
    let item = loadBoundaryNode(node);
    // The boxes are those of rounded vertices.
    let mayBeNearer = boxDistance(item, query) < 1.00001 * length(best.gap) + 2.0;
    candidate = vec2i(select(NONE, item.triangle, mayBeNearer), item.corner);
    if (mayBeNearer && item.triangle == NONE) {
      let first = loadBoundaryNode(node + 1);
      let isFirstNearer = boxDistance(first, query) <= boxDistance(loadBoundaryNode(first.skip), query);
      stack[height] = select(node + 1, first.skip, isFirstNearer);
      stack[height + 1] = select(first.skip, node + 1, isFirstNearer);
      height += 2;
    }
  }
  best.isDoubtful = true;
  return best;
}
