import { orientation } from './predicates.ts';

/** The points that are not strictly inside the quadrilateral of those furthest south-west, south-east, and so on. */
function outerPoints(xy: Float64Array): number[] {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let p = 1; 2 * p < xy.length; p++) {
    const sum = xy[2 * p] + xy[2 * p + 1];
    const difference = xy[2 * p] - xy[2 * p + 1];
    if (sum < xy[2 * a] + xy[2 * a + 1]) a = p;
    if (difference > xy[2 * b] - xy[2 * b + 1]) b = p;
    if (sum > xy[2 * c] + xy[2 * c + 1]) c = p;
    if (difference < xy[2 * d] - xy[2 * d + 1]) d = p;
  }
  const isLeft = (from: number, to: number, p: number) => from === to || orientation(xy, from, to, p) > 0;
  const outer: number[] = [];
  for (let p = 0; 2 * p < xy.length; p++) {
    if (a === c || !(isLeft(a, b, p) && isLeft(b, c, p) && isLeft(c, d, p) && isLeft(d, a, p))) outer.push(p);
  }
  return outer;
}

/** The corners of the convex hull of finite points, counter-clockwise, by Andrew's monotone chain. It may be a segment or a point. */
export function convexHull(xy: Float64Array): Float64Array {
  if (xy.length <= 2) return xy.slice();
  const order = outerPoints(xy).sort((p, q) => xy[2 * p] - xy[2 * q] || xy[2 * p + 1] - xy[2 * q + 1]);
  const corners = [order, order.toReversed()].flatMap((points) => {
    const chain: number[] = [];
    for (const p of points) {
      while (chain.length > 1 && orientation(xy, chain[chain.length - 2], chain[chain.length - 1], p) <= 0) chain.pop();
      chain.push(p);
    }
    return chain.slice(0, -1);
  });
  return Float64Array.from(corners.flatMap((p) => [xy[2 * p], xy[2 * p + 1]]));
}
