import { orientation } from '../mesh/predicates.ts';
import type { RegionNet } from './net.ts';

/** Whether every cell of the net is a strictly convex, counter-clockwise quadrilateral. Exact. */
export function isConvexNet({ size: [n, m], control }: RegionNet): boolean {
  const turnsLeft = (a: number, b: number, c: number) => orientation(control, a, b, c) > 0;
  for (let j = 0; j < m - 1; j++) {
    for (let i = 0; i < n - 1; i++) {
      const a = j * n + i;
      const [b, c, d] = [a + 1, a + n + 1, a + n];
      if (!(turnsLeft(a, b, c) && turnsLeft(b, c, d) && turnsLeft(c, d, a) && turnsLeft(d, a, b))) return false;
    }
  }
  return true;
}

/**
 * Condition (41) of Abelló and others, "B-spline parametrization of planar regions with irregular boundary": on each
 * patch, every leg along v points to the left of every leg along u.
 */
export function meetsSufficientCondition({ size: [n, m], degree, control }: RegionNet): boolean {
  const legsAlongU: number[] = [];
  const legsAlongV: number[] = [];
  for (let r = 0; r < degree; r++) {
    for (let s = 0; s <= degree; s++) {
      legsAlongU.push(2 * (s * n + r));
      legsAlongV.push(2 * (r * n + s));
    }
  }
  const isPositive = (h: number, v: number) =>
    (control[h + 2] - control[h]) * (control[v + 2 * n + 1] - control[v + 1]) >
    (control[h + 3] - control[h + 1]) * (control[v + 2 * n] - control[v]);
  for (let j = 0; j < m - degree; j++) {
    for (let i = 0; i < n - degree; i++) {
      const origin = 2 * (j * n + i);
      if (!legsAlongU.every((h) => legsAlongV.every((v) => isPositive(origin + h, origin + v)))) return false;
    }
  }
  return true;
}
