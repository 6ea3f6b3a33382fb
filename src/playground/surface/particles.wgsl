// Moves particles downhill on the spline, by `trispline_sample`, and works out the streak that shows each.
// Positions are in the data's units, less the surface's origin. The scene is that of the view's `Projection`.

struct Scene {
  // A point's place in the scene is `point * scale + shift`.
  scale: vec4f,
  shift: vec4f,
  // Its dot products with these give clip coordinates x, y and w.
  toX: vec4f,
  toY: vec4f,
  toW: vec4f,
  eye: vec4f,
  // Where particles are born: the low corner, and the size.
  nursery: vec4f,
  seconds: f32,
  // In spans a second, on a slope far steeper than `usualSlope`.
  speed: f32,
  usualSlope: f32,
  seed: f32,
}

struct Particle {
  position: vec2f,
  age: f32,
  lifetime: f32,
  // The streak's two ends on the screen.
  ends: vec4f,
  opacity: f32,
}

@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;

const STREAK_SECONDS = 0.3;
const SIGHT_STEPS = 8;

fn random(state: ptr<function, u32>) -> f32 {
  *state = *state * 747796405u + 2891336453u;
  let word = ((*state >> ((*state >> 28u) + 4u)) ^ *state) * 277803737u;
  return f32(((word >> 22u) ^ word) >> 8u) / 16777216.0;
}

fn toScene(point: vec3f) -> vec4f {
  return vec4f(point * scene.scale.xyz + scene.shift.xyz, 1.0);
}

fn toScreen(point: vec4f) -> vec2f {
  return vec2f(dot(point, scene.toX), dot(point, scene.toY)) / max(dot(point, scene.toW), 0.01);
}

// Whether the relief rises above the line from a point to the eye.
fn isHidden(point: vec4f) -> bool {
  for (var k = 0; k < SIGHT_STEPS; k++) {
    let along = mix(point.xyz, scene.eye.xyz, 0.005 * pow(1.8, f32(k)));
    let position = (along.xy - scene.shift.xy) / scene.scale.xy;
    let ground = trispline_sample(position);
    if (ground.inside && toScene(vec3f(position, ground.value)).z > along.z) {
      return true;
    }
  }
  return false;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var particle = particles[id.x];
  if (particle.age >= particle.lifetime) {
    var state = id.x * 65537u + u32(scene.seed);
    random(&state);
    particle.position = scene.nursery.xy + scene.nursery.zw * vec2f(random(&state), random(&state));
    particle.age = 0.0;
    particle.lifetime = 1.0 + 2.0 * random(&state);
  }
  let here = trispline_sample(particle.position);
  // The steepest way down, as the surface is drawn.
  let slope = here.gradient / (scene.scale.xy * scene.usualSlope);
  let velocity = -scene.speed * slope / (length(slope) + 1.0) / scene.scale.xy;
  let behind = -STREAK_SECONDS * velocity;
  let head = toScene(vec3f(particle.position, here.value));
  let tail = toScene(vec3f(particle.position + behind, here.value + dot(here.gradient, behind)));
  let isSeen = here.inside && dot(head, scene.toW) > 0.05 && (scene.scale.z == 0.0 || !isHidden(head));
  particle.ends = vec4f(toScreen(tail), toScreen(head));
  particle.opacity = f32(isSeen) * saturate(4.0 * min(particle.age, particle.lifetime - particle.age));
  particle.position += velocity * scene.seconds;
  particle.age = select(particle.lifetime, particle.age + scene.seconds, here.inside);
  particles[id.x] = particle;
}
