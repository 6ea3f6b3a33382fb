import { paddedRange, type Sheet } from '../scene/surface-sampler.ts';
import { along, EYE_DISTANCE, type Lens, NEAR } from './projection.ts';

const STEPS = 1500;

/** The point of the plane at which a pixel sees a surface, if it does. */
export function pointUnder(lens: Lens, sheet: Sheet, left: number, top: number): [x: number, y: number] | undefined {
  if (!lens.stage.is3d) {
    const [x, y] = lens.fromScene(lens.behind(left, top));
    return Number.isNaN(sheet.value(x, y)) ? undefined : [x, y];
  }
  const ray = lens.ray(left, top);
  const pointAt = (depth: number) => lens.fromScene(along(lens.eye, depth, ray));
  const clearance = (depth: number) => {
    const [x, y, z] = pointAt(depth);
    return z - sheet.value(x, y);
  };
  const depth = firstRoot(clearance, ...depthsInBox(lens, sheet, ray));
  return depth === undefined ? undefined : [pointAt(depth)[0], pointAt(depth)[1]];
}

function depthsInBox(lens: Lens, sheet: Sheet, ray: readonly number[]): [near: number, far: number] {
  const { bounds } = sheet.mesh;
  const [bottom, top] = paddedRange(sheet);
  const corners = [lens.toScene(bounds[0], bounds[1], bottom), lens.toScene(bounds[2], bounds[3], top)];
  let [near, far] = [NEAR, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const depths = corners.map((corner, n) => (corner[axis] + (2 * n - 1) * NEAR - lens.eye[axis]) / ray[axis]);
    near = Math.max(near, Math.min(...depths));
    far = Math.min(far, Math.max(...depths));
  }
  return [near, far];
}

/** Of a function that is NaN in places. Steps grow with depth, as the ground that a pixel covers does. */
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

/** Bisects a change of sign, and also a step over the boundary, which may hide one. */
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
