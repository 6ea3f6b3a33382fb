// A pixel's colour, from the spline's exact value and derivatives at the point that it shows.

#import patch
#import view/chunk
#import view/colours
#import view/contours
#import view/cover
#import view/expansions
#import view/found
#import view/lines
#import view/scene
#import generated/find
#const SHADING, IN_3D, EYE_DISTANCE, WITH_CONTOURS, WITH_EXPANSIONS, WITH_LIGHTING, WITH_PIECES, WITH_SOFT_LIGHT, WITH_TRIANGLES
#group view

// The values of SHADING.
const VALUE = 0;
const HILLSHADE = 1;
const SLOPE = 2;
const CURVATURE = 3;
const REFLECTION = 4;

const INK = vec3f(0.07, 0.08, 0.11);
const PAPER = vec3f(0.98, 0.97, 0.95);
const STRIPES = 9.0;
const SOFT_LIGHT = 0.36;

// The direction from the eye through a pixel, scaled to a depth of 1.
fn rayThrough(pixel: vec2f) -> vec3f {
  let at = onScreen(pixel) / EYE_DISTANCE;
  return view.scene.forward + at.x * view.scene.right + at.y * view.scene.up;
}

fn normalOf(gradient: vec2f) -> vec3f {
  let tilt = -gradient * view.scene.heightScale;
  // Shortened first, or the square of a cliff would overflow.
  return normalize(vec3f(tilt, 1.0) / max(max(abs(tilt.x), abs(tilt.y)), 1.0));
}

// How x and y change from one pixel to the next, rightward and upward, in spans.
fn footprint(ray: vec3f, normal: vec3f, depth: f32) -> mat2x2f {
  let size = view.scene.pixel;
  if (!IN_3D) {
    return mat2x2f(size, 0.0, 0.0, size);
  }
  let facing = dot(normal, ray);
  let slide = ray.xy / select(min(facing, -0.05), max(facing, 0.05), facing > 0.0);
  let steps = mat2x2f(view.scene.right.xy - slide * dot(normal, view.scene.right), view.scene.up.xy - slide * dot(normal, view.scene.up));
  return steps * (size * depth / EYE_DISTANCE);
}

// How much of a pixel a triangle's edges cover. `perPixel` is how the barycentric coordinates change across the screen.
fn edgeInk(barycentric: vec2f, perPixel: mat2x2f, width: f32) -> f32 {
  let rates = transpose(perPixel);
  let heights = 1.0 / max(vec3f(length(rates[0] + rates[1]), length(rates[0]), length(rates[1])), vec3f(1e-12));
  let distances = abs(vec3f(1.0 - barycentric.x - barycentric.y, barycentric)) * heights;
  let room = roomFor(max(heights.x, max(heights.y, heights.z)));
  return stroke(min(distances.x, min(distances.y, distances.z)), width) * mix(0.3, 1.0, room);
}

fn stripePhase(ray: vec3f, gradient: vec2f) -> f32 {
  let axis = normalize(view.scene.right + 0.6 * view.scene.up);
  return STRIPES * dot(reflect(normalize(ray), normalOf(gradient)), axis);
}

// The reflection of a striped sky. Stripes break where the surface is C0, kink where it is C1, and flow where it is C2.
fn stripes(ray: vec3f, jet: Jet, steps: mat2x2f) -> vec3f {
  let turns = mat2x2f(jet.hessian.xy, jet.hessian.yz) * steps;
  let nudge = view.scene.pixel / EYE_DISTANCE;
  let phase = stripePhase(ray, jet.gradient);
  let right = stripePhase(ray + nudge * view.scene.right, jet.gradient + turns[0]);
  let up = stripePhase(ray + nudge * view.scene.up, jet.gradient + turns[1]);
  let blur = max(length(vec2f(right, up) - phase), 1e-6);
  let white = saturate(0.5 + (abs(fract(phase) - 0.5) - 0.25) / blur);
  return mix(vec3f(0.13, 0.17, 0.26), vec3f(0.84, 0.87, 0.91), mix(white, 0.5, smoothstep(0.25, 0.6, blur)));
}

// A sun to the upper left, and light from the sky. Level ground keeps its colour.
fn lit(colour: vec3f, normal: vec3f, strength: f32) -> vec3f {
  let sun = view.scene.sun;
  let light = 0.62 * max(dot(normal, sun) + 0.15, 0.0) / (sun.z + 0.15) + 0.38 * (0.5 + 0.5 * normal.z);
  let shadow = mix(colour * vec3f(0.06, 0.08, 0.2), colour, min(light, 1.0));
  let highlight = max(light - 1.0, 0.0) * (0.7 * colour + 0.45 * (1.0 - colour));
  return mix(colour, saturate(shadow + highlight), strength);
}

// Ground that leans toward the sun gains about as much as ground that leans away loses. So ripples too small to see
// average out, where they would darken the harder light into speckle.
fn softlyLit(colour: vec3f, normal: vec3f) -> vec3f {
  let toSun = dot(normal.xy, normalize(view.scene.sun.xy));
  let strength = SOFT_LIGHT * select(select(1.0, 1.5, IN_3D), 2.0, SHADING == HILLSHADE);
  return saturate(colour + strength * toSun * select(0.5 - 0.2 * colour, colour, toSun < 0.0));
}

fn paint(value: vec2f, jet: Jet, ray: vec3f, steps: mat2x2f) -> vec3f {
  switch (SHADING) {
    case HILLSHADE: {
      return vec3f(0.8, 0.79, 0.77);
    }
    case SLOPE: {
      return ramp(cappedLength(jet.gradient * view.scene.perDerivative) - view.scene.lowShare);
    }
    case CURVATURE: {
      return ramp(dot(jet.hessian.xz, view.scene.perDerivative) - view.scene.lowShare);
    }
    case REFLECTION: {
      return stripes(ray, jet, steps);
    }
    default: {
      return ramp(above(view.scene.low, value) * view.scene.perRange);
    }
  }
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let found = unpackFound(find(pixel.xy));
  let triangle = found.triangle;
  if (!isInChunk(triangle)) {
    return vec4f();
  }
  let barycentric = found.barycentric;
  let depthOrCover = found.depthOrCover;
  let record = recordOf(triangle);
  let perExtent = triangleSlopes(record);
  let slopes = mat2x2f(perExtent[0] * view.scene.extentsPerSpan.x, perExtent[1] * view.scene.extentsPerSpan.y);
  let piece = pieceAt(record, barycentric);
  let stored = pieceJet(pieceStart(record, piece.index), piece.barycentric);
  let scale = view.scene.perValue;
  let jet = inPlane(Jet(stored.value * scale, stored.gradient * scale, stored.hessian * scale), pieceSlopes(piece, slopes));
  let ray = rayThrough(pixel.xy);
  let normal = normalOf(jet.gradient);
  let steps = footprint(ray, normal, abs(depthOrCover));

  let position = select(onScreen(pixel.xy), (ray * abs(depthOrCover) - view.scene.forward * EYE_DISTANCE).xy, IN_3D);
  var value = vec2f(triangleBase(record), stored.value);
  if (WITH_EXPANSIONS) {
    value = sharpened(value, triangle, piece.index, position);
  }

  var colour = paint(value, jet, ray, steps);
  // Lines are dark, but pale on the darkest colours.
  var ink = mix(PAPER * 0.8, INK, smoothstep(0.16, 0.24, dot(colour, vec3f(0.3, 0.59, 0.11))));
  if (SHADING == REFLECTION) {
    ink = vec3f(0.95, 0.35, 0.15);
  }
  if (WITH_CONTOURS) {
    // On nearly level ground the least ripple makes a contour, so there they are fainter.
    let strength = mix(0.25, 1.0, smoothstep(0.04, 0.3, cappedLength(jet.gradient * view.scene.perUsualSlope)));
    colour = mix(colour, ink, strength * contourInk(Seen(triangle, piece.index, barycentric, slopes, position, value, jet), steps));
  }
  if (WITH_PIECES) {
    colour = mix(colour, ink, 0.45 * edgeInk(piece.barycentric, pieceSlopes(piece, slopes) * steps, 0.7));
  }
  if (WITH_TRIANGLES) {
    colour = mix(colour, ink, 0.7 * edgeInk(barycentric, slopes * steps, 1.1));
  }
  if (WITH_LIGHTING) {
    if (WITH_SOFT_LIGHT) {
      colour = softlyLit(colour, normal);
    } else {
      colour = lit(colour, normal, select(0.8, 1.0, SHADING == HILLSHADE) * select(1.0, 0.5, SHADING == REFLECTION));
    }
    colour *= select(1.0, 0.6, IN_3D && depthOrCover < 0.0);
  }
  return vec4f(colour, 1.0) * select(depthOrCover, 1.0, IN_3D);
}
