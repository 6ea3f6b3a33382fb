// Arithmetic between the points of the lattice. A position is a whole number of steps and an f32 remainder, about 54
// bits in all, and a `Query` holds any such position or difference.

#import search/locate
#group mesh, work

// 2^29 and a little under 2^30. Further than WITHIN_I32 from the middle, differences would not fit an i32.
const MIDDLE = 536870912;
const WITHIN_I32 = 1.06e9;

fn minus(a: Query, b: Query) -> Query {
  return Query(a.whole - b.whole, a.rest - b.rest);
}

fn rounded(a: Query) -> vec2f {
  return vec2f(a.whole) + a.rest;
}

// These two keep f32's precision however much their terms cancel.
fn fineCross(a: Query, b: Query) -> f32 {
  return exactSide(vec2i(), a.whole, b) + cross2(a.rest, rounded(b));
}

fn fineDot(a: Query, b: Query) -> f32 {
  return fineCross(Query(vec2i(a.whole.y, -a.whole.x), vec2f(a.rest.y, -a.rest.x)), b);
}

fn vertexAt(triangle: i32, corner: i32) -> Query {
  let at = texel(2 * triangle + corner / 2);
  let wholes = textureLoad(mesh.triangles, at, 0);
  let rests = bitcast<vec4f>(textureLoad(mesh.remainders, at, 0));
  return Query(cornerOf(select(wholes.xy, wholes.zw, corner == 1)), select(rests.xy, rests.zw, corner == 1));
}

// It reads the bits, since a compiler may assume that every float is finite.
fn areFinite(bits: vec2u) -> bool {
  return all((bits & vec2u(0x7f800000u)) != vec2u(0x7f800000u));
}

struct Steps {
  whole: i32,
  rest: f32,
}

// A number times the sum of `parts`. Each factor has 12 bits, so each product is exact.
fn exactProduct(number: f32, parts: vec4f) -> Steps {
  let leading = bitcast<f32>(bitcast<u32>(number) & 0xfffff000u);
  let high = leading * parts;
  let low = (number - leading) * parts;
  // No remainder is under -1, but `max` keeps a compiler from regrouping the sum.
  let rests = max(high - round(high), vec4f(-1.0)) + max(low - round(low), vec4f(-1.0));
  return Steps(dot(vec4i(round(high)) + vec4i(round(low)), vec4i(1)), dot(rests, vec4f(1.0)));
}

// The query for a finite position, in the units of src/gpu/search/placement.ts. One far from the mesh is all remainder.
fn placed(position: vec2f) -> Query {
  let map = work.placement;
  let kept = clamp(position, -map.farthest, map.farthest);
  let x = exactProduct(kept.x, map.scaleX);
  let y = exactProduct(kept.y, map.scaleY);
  let rest = map.rest + vec2f(x.rest, y.rest);
  let scale = vec2f(dot(map.scaleX, vec4f(1.0)), dot(map.scaleY, vec4f(1.0)));
  let fromMiddle = vec2f(map.whole - MIDDLE) + map.rest + kept * scale;
  let isNear = abs(fromMiddle) < vec2f(WITHIN_I32);
  let whole = map.whole + vec2i(x.whole, y.whole) + vec2i(round(rest));
  return Query(select(vec2i(MIDDLE), whole, isNear), select(fromMiddle, rest - round(rest), isNear));
}
