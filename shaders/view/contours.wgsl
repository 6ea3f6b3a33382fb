// Contour lines. The gradient says how far a pixel is from a level, but cannot tell a crossing from ground that levels
// off, or turns back, just short of it. So a line is drawn only where a second point proves to be on its other side.

#import fence
#import patch
#import search/locate
#import view/chunk
#import view/expansions
#import view/lines
#import view/query
#import view/scene
#import generated/patch
#const WITH_EXPANSIONS, WITH_LEVELS
#group view

const MINOR_WIDTH = 0.8;
const MAJOR_WIDTH = 1.4;
const LISTED_WIDTH = 1.0;

// The point that a pixel shows. `jet` is of the scaled value, by spans; `value` is in the user's units, as two f32s.
struct Seen {
  triangle: i32,
  piece: u32,
  barycentric: vec2f,
  slopes: Slopes,
  position: vec2f,
  value: vec2f,
  jet: Jet,
}

// Positive above a level. As in src/spline/contours, a value within rounding of the level is not above it.
fn overLevel(level: vec2f, value: vec2f) -> f32 {
  return above(level, value) - view.scene.rounding - 2.4e-7 * (abs(value.y) + abs(level.y)) * view.scene.perValue;
}

// Whether a whole piece is within `faint` of a level.
fn isFaint(level: vec2f, record: u32, piece: u32) -> bool {
  let base = triangleBase(record);
  let bounds = pieceBounds(pieceStart(record, piece));
  return max(-above(level, vec2f(base, bounds.x)), above(level, vec2f(base, bounds.y))) <= view.scene.faint;
}

// Whether two triangles have corners on both sides of a level.
fn straddle(level: vec2f, records: vec2u) -> bool {
  var count = 0u;
  for (var n = 0u; n < 6u; n++) {
    let record = select(records.x, records.y, n >= 3u);
    let piece = pieceAt(record, vec2f(vec2u(n % 3u) == vec2u(1u, 2u)));
    let value = vec2f(triangleBase(record), pieceValue(pieceStart(record, piece.index), piece.barycentric));
    count += u32(overLevel(level, value) > 0.0);
  }
  return count != 0u && count != 6u;
}

// Whether the surface crosses a level between the point seen and one a short way from it.
fn crossesWithin(seen: Seen, level: vec2f, way: vec2f) -> bool {
  let here = overLevel(level, seen.value);
  let position = seen.position + way;
  var hit = Hit(seen.triangle, seen.barycentric + seen.slopes * way, vec2f());
  if (min(min(hit.barycentric.x, hit.barycentric.y), 1.0 - hit.barycentric.x - hit.barycentric.y) < 1e-6) {
    hit = locate(queryAt(position), 1.0);
  }
  if (!isInChunk(hit.triangle)) {
    // The other point's record is in a buffer that is not bound, so this point's Taylor expansion stands in for it.
    let bend = 0.5 * mat2x2f(seen.jet.hessian.xy, seen.jet.hessian.yz) * way;
    return hit.triangle != NONE && (here > 0.0) != (here + dot(seen.jet.gradient + bend, way) > 0.0);
  }
  let record = recordOf(hit.triangle);
  let piece = pieceAt(record, hit.barycentric);
  // A faint ripple between vertices may cross the level, but src/spline/contours gives it no line.
  let own = recordOf(seen.triangle);
  if (isFaint(level, own, seen.piece) && isFaint(level, record, piece.index) && !straddle(level, vec2u(own, record))) {
    return false;
  }
  var value = vec2f(triangleBase(record), pieceValue(pieceStart(record, piece.index), piece.barycentric));
  if (WITH_EXPANSIONS) {
    value = sharpened(value, hit.triangle, piece.index, position);
  }
  return (here > 0.0) != (overLevel(level, value) > 0.0);
}

// The nearest line: its level as two f32s, its distance in pixels, and how much of the pixel it would cover.
struct Line {
  level: vec2f,
  distance: f32,
  ink: f32,
}

// Every fifth line is heavier. `spacing` is the pixels in one interval.
fn nearestMultiple(value: vec2f, spacing: f32) -> Line {
  let count = above(view.scene.contour, value) * view.scene.perInterval;
  let nearest = vec2f(round(count), 5.0 * round(count / 5.0));
  let distances = abs(count - nearest) * spacing;
  let minor = 0.5 * stroke(distances.x, MINOR_WIDTH) * roomFor(spacing);
  let major = 0.7 * stroke(distances.y, MAJOR_WIDTH) * roomFor(5.0 * spacing);
  let sum = view.scene.contour + select(nearest.x, nearest.y, major > minor) * view.scene.interval;
  return Line(vec2f(fenced(sum.x), sum.y), select(distances.x, distances.y, major > minor), max(minor, major));
}

fn nearestListed(value: vec2f, spacing: f32) -> Line {
  // A binary search for the last level that is nearer than the one before it.
  var nearest = 0u;
  for (var stride = 128u; stride > 0u; stride >>= 1u) {
    let n = nearest + stride;
    if (n < view.scene.levelCount && above(view.lists.levels[n - 1u].xy, value) + above(view.lists.levels[n].xy, value) > 0.0) {
      nearest = n;
    }
  }
  let level = view.lists.levels[nearest];
  let pixels = abs(above(level.xy, value)) * view.scene.perInterval * spacing;
  return Line(level.xy, pixels, 0.6 * stroke(pixels, LISTED_WIDTH) * roomFor(level.z * spacing));
}

// `steps` is how the position changes across the screen.
fn contourInk(seen: Seen, steps: mat2x2f) -> f32 {
  let perPixel = (seen.jet.gradient * view.scene.perInterval) * steps;
  let spacing = 1.0 / max(cappedLength(perPixel), 1e-12);
  var line: Line;
  if (WITH_LEVELS) {
    line = nearestListed(seen.value, spacing);
  } else {
    line = nearestMultiple(seen.value, spacing);
  }
  if (line.ink <= 0.0 || spacing > 1e7) {
    return 0.0;
  }

  let level = line.level;
  let pixelToward = steps * perPixel * select(spacing, -spacing, overLevel(level, seen.value) > 0.0);
  // Test a point just past the line, which finds even a thin ridge. Then test one past the whole stroke, for ground
  // that flattens toward the level.
  var pixels = 1.25 * line.distance + 0.1;
  for (var tries = 0; tries < 2; tries++) {
    if (crossesWithin(seen, level, pixels * pixelToward)) {
      return line.ink;
    }
    pixels = 0.5 * MAJOR_WIDTH * view.scene.pixelRatio + 1.1;
  }
  return 0.0;
}
