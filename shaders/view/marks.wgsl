// Dots and lines over the picture. Each is a segment with round ends, and shows faintly where the surface hides it.

#import view/found
#const IN_3D
#group view, images

struct Mark {
  @builtin(position) clip: vec4f,
  // x and y in pixels, and depth.
  @location(0) @interpolate(flat, either) start: vec3f,
  @location(1) @interpolate(flat, either) end: vec3f,
  // The radius, and the width of the pale rim around it.
  @location(2) @interpolate(flat, either) size: vec2f,
  @location(3) @interpolate(flat, either) colour: vec4f,
}

@vertex
fn vertex(
  @builtin(vertex_index) corner: u32,
  @location(0) start: vec3f,
  @location(1) end: vec3f,
  @location(2) size: vec2f,
  @location(3) colour: vec4f,
) -> Mark {
  let way = end.xy - start.xy;
  let along = select(vec2f(1.0, 0.0), way / max(length(way), 1e-3), length(way) > 1e-3) * (size.x + size.y + 1.0);
  let tip = select(start.xy - along, end.xy + along, corner >= 2u);
  let pixel = tip + vec2f(-along.y, along.x) * (f32(corner & 1u) * 2.0 - 1.0);
  return Mark(vec4f((2.0 * pixel / view.scene.size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0), start, end, size, colour);
}

fn visibility(pixel: vec2f, depth: f32) -> f32 {
  let found = unpackFound(textureLoad(images.found, vec2i(clamp(pixel, vec2f(), view.scene.size - 1.0)), 0));
  return select(1.0, 0.1, IN_3D && found.triangle >= 0 && abs(found.depthOrCover) < depth * (1.0 - 3.0 * view.scene.pixel) - 0.004);
}

@fragment
fn fragment(mark: Mark) -> @location(0) vec4f {
  let way = mark.end.xy - mark.start.xy;
  let along = saturate(dot(mark.clip.xy - mark.start.xy, way) / max(dot(way, way), 1e-6));
  let nearest = mark.start.xy + along * way;
  let inside = mark.size.x + 0.5 - distance(mark.clip.xy, nearest);
  let colour = mix(vec4f(vec3f(1.0), 1.0) * saturate(inside + mark.size.y) * sign(mark.size.y), vec4f(mark.colour.rgb, 1.0), saturate(inside));
  return colour * mark.colour.a * visibility(nearest, 1.0 / mix(1.0 / mark.start.z, 1.0 / mark.end.z, along));
}
