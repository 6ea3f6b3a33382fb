import { expect } from 'vitest';
import { pairs } from './points.ts';

/** Checks that contour lines follow their level, have higher ground on the left, and close or reach the boundary. */
export function expectValidContours(spline, { lines, tolerance }) {
  const faults = [];
  for (const { level, closed, xy } of lines) {
    const points = pairs(xy);
    const ends = [points[0], points.at(-1)];
    if (closed ? `${ends[0]}` !== `${ends[1]}` : !ends.every((end) => isOnBoundary(spline.mesh, end))) {
      faults.push(`the ends of a line at ${level}: ${ends.join(' and ')}`);
    }
    let turning = 0;
    for (let i = 1; i < points.length; i++) {
      const [[ax, ay], [bx, by]] = [points[i - 1], points[i]];
      if (ax === bx && ay === by) faults.push(`a repeated point at ${level}`);
      for (const t of [0, 0.2, 0.5, 0.8, 1]) {
        const error = spline.value(ax + t * (bx - ax), ay + t * (by - ay)) - level;
        if (!(Math.abs(error) <= tolerance)) faults.push(`an error of ${error} at ${level}`);
      }
      const [dx, dy] = spline.gradient((ax + bx) / 2, (ay + by) / 2);
      turning += (bx - ax) * dy - (by - ay) * dx;
    }
    if (turning < -20 * tolerance) faults.push(`the direction of a line at ${level}`);
  }
  expect(faults.slice(0, 5)).toEqual([]);
}

function isOnBoundary({ xy, triangles, neighbours, bounds }, [x, y]) {
  const reach = 1e-8 * (bounds[2] - bounds[0]);
  return neighbours.some((neighbour, h) => {
    if (neighbour >= 0) return false;
    const [a, b] = [triangles[h], triangles[h % 3 === 2 ? h - 2 : h + 1]];
    const [px, py, ex, ey] = [x - xy[2 * a], y - xy[2 * a + 1], xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    const t = Math.min(Math.max((px * ex + py * ey) / (ex * ex + ey * ey), 0), 1);
    return Math.hypot(px - t * ex, py - t * ey) <= reach;
  });
}
