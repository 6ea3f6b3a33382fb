import { BLEND_OFFSETS, BLEND_WEIGHTS } from './blend.ts';

/** The trapezoidal rule's error is about exp(-π² / STEP), whatever the weights. */
const STEP = 0.25;
const REACH = 80;
const NEGLIGIBLE = 1e-19;

let nodes: Float64Array | undefined;

/**
 * For each quadrature node, its weight and u² v², v² w² and w² u². In the coordinates log(v / u) and log(w / u) the
 * integrand is analytic and decays exponentially, which suits the trapezoidal rule; the blend's weights only shift it.
 */
function makeNodes(): Float64Array {
  const list: number[] = [];
  for (let i = -REACH; i <= REACH; i++) {
    for (let j = -REACH; j <= REACH; j++) {
      const u = 1 / (1 + Math.exp(i * STEP) + Math.exp(j * STEP));
      const [v, w] = [u * Math.exp(i * STEP), u * Math.exp(j * STEP)];
      const weight = 120 * (STEP * u * v * w) ** 2;
      if (weight > NEGLIGIBLE) list.push(weight, (u * v) ** 2, (v * w) ** 2, (w * u) ** 2);
    }
  }
  return Float64Array.from(list);
}

/** The centre coefficient that would have the same integral as a patch's rational term. */
export function blendMean(c: Float64Array): number {
  const [d0, d1, d2] = [c[BLEND_OFFSETS], c[BLEND_OFFSETS + 1], c[BLEND_OFFSETS + 2]];
  const [a0, a1, a2] = [c[BLEND_WEIGHTS], c[BLEND_WEIGHTS + 1], c[BLEND_WEIGHTS + 2]];
  // By symmetry, each of three equal weights has a third of the integral. Only a needle has unequal ones.
  if (a0 === a1 && a1 === a2) return (d0 + d1 + d2) / (3 * a0);
  nodes ??= makeNodes();
  let sum = 0;
  for (let n = 0; n < nodes.length; n += 4) {
    const above = d0 * nodes[n + 1] + d1 * nodes[n + 2] + d2 * nodes[n + 3];
    sum += (nodes[n] * above) / (a0 * nodes[n + 1] + a1 * nodes[n + 2] + a2 * nodes[n + 3]);
  }
  return sum;
}
