// The coefficients of three cubics, as in src/elements/clough-tocher.ts. Part k of each vec3 belongs to the piece on the
// edge from corner k to the next, so `.yzx` is the next piece's and `.zxy` the last one's.
//
// A triangle's row is an entry for each corner, with the edge that leaves it. Then come the three weights of the centre,
// the edges' slants and, with the option `range`, their levers and the weights of their two ends in the pivot.

#import refit/field
#import refit/record
#import refit/rows
#const WORKGROUP_SIZE, RECORD_LENGTH, RECORD_HEADER
#group work

const WEIGHTS = 9u;
const SLANTS = 12u;
const LEVERS = 15u;
const START_SHARES = 18u;
const END_SHARES = 21u;

fn tripleAt(at: u32) -> vec3f {
  return vec3f(floatAt(at), floatAt(at + 1u), floatAt(at + 2u));
}

// A coefficient that bound.wgsl put on a bound has no room at all, whatever its rounding.
fn roomAfter(room: vec3f, rise: vec3f) -> vec3f {
  return select(vec3f(), room + rise, room + rise > 1e-6 * room);
}

// How far c111 may be from the pivot before the c111 across the edge passes a bound, as in `limitMiddle`. A short lever
// magnifies the pivot's room, so that is summed from the corners' and keeps its digits when it is small.
fn swing(row: Row, room: vec3f, start: vec3f, end: vec3f) -> vec3f {
  let levers = tripleAt(row.start + LEVERS);
  let fromStart = tripleAt(row.start + START_SHARES) * roomAfter(room, start);
  let fromEnd = tripleAt(row.start + END_SHARES) * roomAfter(room.yzx, -end);
  return select(vec3f(1e30), max(fromStart + fromEnd, vec3f()) / max(levers, vec3f(1e-20)), levers > vec3f());
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rowOf(id.x);
  if (!row.isReal || isRefused()) {
    return;
  }
  let scale = scaleOf();
  let at = row.start + ENTRY * vec3u(0u, 1u, 2u);
  let corners = vec3u(wordAt(at.x), wordAt(at.y), wordAt(at.z));
  let edges = mat3x2f(vectorAt(at.x), vectorAt(at.y), vectorAt(at.z));
  let slopes = mat3x2f(work.gradients[corners.x], work.gradients[corners.y], work.gradients[corners.z]);
  let weights = tripleAt(row.start + WEIGHTS);
  let slants = tripleAt(row.start + SLANTS);
  let first = valueAt(corners.x);

  let c300 = vec3f(0.0, riseTo(corners.y, first, scale), riseTo(corners.z, first, scale));
  let c030 = c300.yzx;
  let start = vec3f(dot(slopes[0], edges[0]), dot(slopes[1], edges[1]), dot(slopes[2], edges[2])) / 3.0;
  let end = vec3f(dot(slopes[1], edges[0]), dot(slopes[2], edges[1]), dot(slopes[0], edges[2])) / 3.0;
  let c210 = c300 + start;
  let c120 = c030 - end;
  let c201 = c300 + weights.yzx * start - weights.zxy * end.zxy;
  let c021 = c201.yzx;
  var c111 = (c201 + c021) / 2.0 + (start - end) / 4.0 + slants * (c030 - c300 - 1.5 * (start + end));
  if (row.end > row.start + LEVERS) {
    let rooms = transpose(
      mat3x2f(roomAt(first, scale), roomAt(valueAt(corners.y), scale), roomAt(valueAt(corners.z), scale)),
    );
    let pivot = c210 + (0.5 + slants) * (c120 - c210);
    c111 = min(max(c111, c300 - rooms[0]), c300 + rooms[1]);
    c111 = min(c111, pivot + swing(row, rooms[0], start, end));
    c111 = max(c111, pivot - swing(row, rooms[1], -start, -end));
  }
  let c102 = weights * c201 + weights.yzx * c111 + weights.zxy * c111.zxy;
  let c012 = c102.yzx;
  let c003 = dot(weights, c102);

  let record = openRecord(id.x, first, scale);
  for (var k = 0u; k < 3u; k++) {
    // A compact record has one vec4 for each piece.
    if (RECORD_LENGTH == RECORD_HEADER + 3u) {
      writeFour(record, k, vec4f(c300[k], c210[k], c120[k], c111[k]));
      continue;
    }
    writeFour(record, 3u * k, vec4f(c300[k], c210[k], c201[k], c120[k]));
    writeFour(record, 3u * k + 1u, vec4f(c111[k], c102[k], c030[k], c021[k]));
    writeFour(record, 3u * k + 2u, vec4f(c012[k], c003, 0.0, 0.0));
  }
}
