// What a pixel of the map shows:
// the triangle counted from 1, the place in it, and how much of the pixel the mesh covers.
fn findOnMap(pixel: vec2f) -> vec4u {
  let reach = view.scene.pixel * view.scene.stepsPerSpan.x;
  let hit = locate(spotAt(onScreen(pixel)), reach);
  return vec4u(u32(hit.triangle + 1), bitcast<vec3u>(vec3f(hit.place, 1.0 - length(hit.gap) / reach)));
}
