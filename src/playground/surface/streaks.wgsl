// Draws each particle as a white streak with a dark rim, which shows on any colour, and fades toward its tail.

// Half the picture's size, in CSS pixels.
@group(0) @binding(0) var<uniform> halfSize: vec4f;

const RADIUS = 2.0;

struct Streak {
  @builtin(position) clip: vec4f,
  // Pixels along the streak from its tail, and across it.
  @location(0) offset: vec2f,
  @location(1) reach: f32,
  @location(2) opacity: f32,
}

@vertex
fn place(@builtin(vertex_index) corner: u32, @location(0) ends: vec4f, @location(1) opacity: f32) -> Streak {
  let tail = ends.xy * halfSize.xy;
  let span = ends.zw * halfSize.xy - tail + vec2f(1e-3, 0.0);
  let along = normalize(span);
  let offset = vec2f(select(0.0, length(span) + RADIUS, corner > 1u), select(-RADIUS, RADIUS, corner % 2u == 1u));
  let pixel = tail + along * offset.x + vec2f(-along.y, along.x) * offset.y;
  return Streak(vec4f(select(vec2f(2.0), pixel / halfSize.xy, opacity > 0.0), 0.0, 1.0), offset, length(span), opacity);
}

@fragment
fn paint(streak: Streak) -> @location(0) vec4f {
  let away = length(vec2f(max(streak.offset.x - streak.reach, 0.0), streak.offset.y));
  let fade = streak.opacity * saturate((streak.offset.x + 1.0) / (streak.reach + 1.0));
  let core = saturate(1.4 - away);
  return fade * vec4f(vec3f(core), max(core, 0.4 * saturate(RADIUS - away)));
}
