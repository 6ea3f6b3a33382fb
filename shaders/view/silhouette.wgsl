// Copies the shaded 3D view, and smooths it along the edges where the depth jumps. All other pixels stay exact.

#import view/cover
#import view/found
#group view, images

// 1 / depth, or 0 where no surface is seen.
fn nearness(at: vec2i) -> f32 {
  let found = unpackFound(textureLoad(images.found, clamp(at, vec2i(), vec2i(view.scene.size) - 1), 0));
  return select(1.0 / found.depthOrCover, 0.0, found.triangle < 0);
}

fn colourAt(at: vec2i) -> vec4f {
  return textureLoad(images.table, clamp(at, vec2i(), vec2i(view.scene.size) - 1), 0);
}

// Follows the jump in depth between `at` and `at + across` in the direction `along`. Returns how many pixels it runs,
// and 1 if it then turns toward the side of `at`.
fn run(at: vec2i, across: vec2i, along: vec2i, middle: f32, isNear: bool) -> vec2f {
  for (var steps = 1; steps <= 8; steps++) {
    let here = (nearness(at + steps * along) > middle) == isNear;
    if (!here || (nearness(at + across + steps * along) > middle) == isNear) {
      return vec2f(f32(steps) - 0.5, f32(!here));
    }
  }
  return vec2f(8.0, 0.0);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let at = vec2i(pixel.xy);
  let own = nearness(at);
  let around = vec4f(nearness(at - vec2i(1, 0)), nearness(at + vec2i(1, 0)), nearness(at - vec2i(0, 1)), nearness(at + vec2i(0, 1)));
  let jumps = abs(around - own);
  let largest = max(max(jumps.x, jumps.y), max(jumps.z, jumps.w));
  let colour = colourAt(at);
  if (largest <= 6.0 * view.scene.pixel * abs(own)) {
    return colour;
  }
  var blended = colour;
  for (var side = 0; side < 4; side++) {
    if (jumps[side] > 0.5 * largest) {
      let across = select(vec2i(1, 0), vec2i(0, 1), side >= 2) * (2 * (side & 1) - 1);
      let middle = 0.5 * (own + around[side]);
      let ahead = run(at, across, across.yx, middle, own > middle);
      let behind = run(at, across, -across.yx, middle, own > middle);
      let shorter = select(behind, ahead, ahead.x < behind.x);
      let share = max(shorter.y * (0.5 - shorter.x / (ahead.x + behind.x)), select(0.0, 0.125, ahead.x + behind.x < 1.5));
      blended = mix(blended, colourAt(at + across), share);
    }
  }
  return blended;
}
