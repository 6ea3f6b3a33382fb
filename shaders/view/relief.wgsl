// What each pixel of the 3D view shows: the triangle counted from 1, the place in it, and the depth, negative from below.
// The tiles settle only which point of the plane a pixel sees. Its value and normal come from the spline.

struct Corner {
  @builtin(position) clip: vec4f,
  // x, y and depth.
  @location(0) seen: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f) -> Corner {
  let scene = view.scene;
  let depth = dot(position, scene.forward) + EYE_DISTANCE;
  let across = vec2f(dot(position, scene.right), dot(position, scene.up)) * 2.0 * EYE_DISTANCE / (scene.size * scene.pixel);
  // Depth is stored reversed, with no far plane.
  return Corner(vec4f(across, NEAR, depth), vec3f(position.xy, depth));
}

@fragment
fn fragment(corner: Corner, @builtin(front_facing) isTop: bool) -> @location(0) vec4u {
  let pixel = view.scene.pixel * corner.seen.z / EYE_DISTANCE;
  let hit = locate(spotAt(corner.seen.xy), 0.5 * pixel * view.scene.stepsPerSpan.x);
  if (hit.triangle == NONE) {
    discard;
  }
  return vec4u(u32(hit.triangle + 1), bitcast<vec3u>(vec3f(hit.place, select(-corner.seen.z, corner.seen.z, isTop))));
}
