// The rational term of a blended cubic, as in src/patches/blend.ts.

#import patch
#group patches

// The jet of d.x u² v² + d.y v² w² + d.z w² u².
fn squaresJet(d: vec3f, b: vec3f) -> Jet {
  let squares = b * b;
  let by = d * squares.yzx + d.zxy * squares.zxy;
  let mixed = 4.0 * d * b * b.yzx;
  let hessian = vec3f(2.0 * (by.x + by.y - mixed.x), 2.0 * by.x + mixed.y - mixed.x - mixed.z, 2.0 * (by.x + by.z - mixed.z));
  return Jet(0.5 * dot(squares, by), 2.0 * (b.yz * by.yz - b.x * by.x), hessian);
}

// What the gradients of two factors add to the Hessian of their product.
fn crossTerms(a: vec2f, b: vec2f) -> vec3f {
  return a.xxy * b.xyy + a.xyy * b.xxy;
}

fn addBlend(cubic: Jet, start: u32, barycentric: vec2f) -> Jet {
  // Rounding may leave a point just outside, where a narrow blend would soon be far off.
  let b = max(vec3f(1.0 - barycentric.x - barycentric.y, barycentric), vec3f());
  // After the cubic's ten coefficients come three for the numerator, then three for the denominator.
  let last = patches.records[start + 3u];
  let denominator = last.yzw;
  let below = squaresJet(denominator, b);
  if (below.value < 1e-30) {
    return cubic;
  }
  let numerator = vec3f(patches.records[start + 2u].zw, last.x);
  let above = squaresJet(numerator, b);
  let q = above.value / below.value;
  let qGradient = (above.gradient - q * below.gradient) / below.value;
  let p = 6.0 * b.x * b.y * b.z;
  let pGradient = 6.0 * b.zy * (b.x - b.yz);
  let pHessian = vec3f(-12.0 * b.z, 6.0 * (b.x - b.y - b.z), -12.0 * b.y);
  let pTimesQHessian = (above.hessian - q * below.hessian - crossTerms(qGradient, below.gradient)) * (p / below.value);
  return Jet(
    cubic.value + p * q,
    cubic.gradient + pGradient * q + p * qGradient,
    cubic.hessian + pHessian * q + crossTerms(pGradient, qGradient) + pTimesQHessian,
  );
}
