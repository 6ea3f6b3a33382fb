import { paddedRange, type SurfaceSampler } from '../scene/surface-sampler.ts';
import { along, EYE_DISTANCE, NEAR, type Projection } from './projection.ts';

const STEPS = 1500;

/** The point of the plane at which a pixel sees a surface, if it does. */
export function pointUnder(
  projection: Projection,
  sampler: SurfaceSampler,
  left: number,
  top: number,
): [x: number, y: number] | undefined {
  if (!projection.stage.is3d) {
    const [x, y] = projection.fromScene(projection.behind(left, top));
    return Number.isNaN(sampler.value(x, y)) ? undefined : [x, y];
  }
  const ray = projection.ray(left, top);
  const pointAt = (depth: number) => projection.fromScene(along(projection.eye, depth, ray));
  const clearance = (depth: number) => {
    const [x, y, z] = pointAt(depth);
    return z - sampler.value(x, y);
  };
  const depth = firstRoot(clearance, ...depthsInBox(projection, sampler, ray));
  return depth === undefined ? undefined : [pointAt(depth)[0], pointAt(depth)[1]];
}

function depthsInBox(
  projection: Projection,
  sampler: SurfaceSampler,
  ray: readonly number[],
): [near: number, far: number] {
  const { bounds } = sampler.mesh;
  const [bottom, top] = paddedRange(sampler);
  const corners = [projection.toScene(bounds[0], bounds[1], bottom), projection.toScene(bounds[2], bounds[3], top)];
  let [near, far] = [NEAR, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const depths = corners.map((corner, n) => (corner[axis] + (2 * n - 1) * NEAR - projection.eye[axis]) / ray[axis]);
    near = Math.max(near, Math.min(...depths));
    far = Math.min(far, Math.max(...depths));
  }
  return [near, far];
}

/** The first root of f, which is NaN outside the mesh. Steps grow with depth, as the ground under a pixel does. */
function firstRoot(f: (depth: number) => number, near: number, far: number): number | undefined {
  if (!(near < far)) return undefined;
  const growth = ((far + EYE_DISTANCE) / (near + EYE_DISTANCE)) ** (1 / STEPS);
  for (let step = 0, from = near, before = f(near); step < STEPS; step++) {
    const to = (from + EYE_DISTANCE) * growth - EYE_DISTANCE;
    const after = f(to);
    const root = rootBetween(f, from, before, to, after, 48);
    if (root !== undefined) return root;
    [from, before] = [to, after];
  }
  return undefined;
}

/** Bisects an interval in which f changes sign, or turns NaN: a root may lie just inside the boundary. */
function rootBetween(
  f: (depth: number) => number,
  a: number,
  fa: number,
  b: number,
  fb: number,
  halvings: number,
): number | undefined {
  if (Object.is(Math.sign(fa), Math.sign(fb))) return undefined;
  if (halvings === 0) return Number.isNaN(fa + fb) ? undefined : a;
  const middle = (a + b) / 2;
  const value = f(middle);
  return rootBetween(f, a, fa, middle, value, halvings - 1) ?? rootBetween(f, middle, value, b, fb, halvings - 1);
}
