// Draws the 3D view's tiles, and writes a packed `Found` for each pixel. The tiles settle only which point of the plane
// a pixel sees. Its value and normal come from the spline.

#import search/locate
#import view/found
#import view/query
#import view/scene
#const EYE_DISTANCE, NEAR
#group view

struct Corner {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
}

// Returns (x d, y d, d), where (x, y) is the position as `onScreen` gives it, and d is the depth.
fn project(position: vec3f) -> vec3f {
  let across = vec2f(dot(position, view.scene.right), dot(position, view.scene.up));
  return vec3f(across * EYE_DISTANCE, dot(position, view.scene.forward) + EYE_DISTANCE);
}

@vertex
fn vertex(@location(0) position: vec3f) -> Corner {
  let seen = project(position);
  // Depth is stored reversed, with no far plane.
  return Corner(vec4f(2.0 * seen.xy / (view.scene.size * view.scene.pixel), NEAR, seen.z), position);
}

@fragment
fn fragment(corner: Corner, @builtin(front_facing) isTop: bool) -> @location(0) vec4u {
  let seen = project(corner.position);
  // The rasteriser rounds each vertex to a fraction of a pixel, which would make the picture tremble as it moves.
  let slip = clamp((onScreen(corner.clip.xy) - seen.xy / seen.z) / view.scene.pixel, vec2f(-0.1), vec2f(0.1));
  let point = corner.position + slip.x * dpdx(corner.position) - slip.y * dpdy(corner.position);
  let depth = project(point).z;
  let hit = locate(queryAt(point.xy), 0.5 * view.scene.pixel * depth / EYE_DISTANCE * view.scene.stepsPerSpan.x);
  if (hit.triangle == NONE || any(point.xy < view.scene.kept.xy) || any(point.xy > view.scene.kept.zw)) {
    discard;
  }
  return packFound(Found(hit.triangle, hit.barycentric, select(-depth, depth, isTop)));
}
