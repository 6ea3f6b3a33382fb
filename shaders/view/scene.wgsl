// The scene's origin is the camera's target, and its unit is the camera's span. See src/view/camera/projection.ts.

#import fence
#group view

// A pixel's offset from the middle of the picture, in lengths of its shorter side, with y up.
fn onScreen(pixel: vec2f) -> vec2f {
  return (pixel - 0.5 * view.scene.size) * vec2f(1.0, -1.0) * view.scene.pixel;
}

// (value - origin) * perValue. Each argument is the sum of two f32s, so that a narrow range at a great height keeps its
// precision.
fn above(origin: vec2f, value: vec2f) -> f32 {
  return (fenced(value.x - origin.x) + value.y - origin.y) * view.scene.perValue;
}
