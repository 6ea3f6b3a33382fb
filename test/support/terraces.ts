import { DATA_METHODS } from '../../src/elements/methods.ts';
import { createMesh, interpolate, triangulate } from '../../src/index.ts';
import { awkwardMesh } from './meshes.ts';
import { gridPoints, moved, randomPoints, rotated } from './points.ts';
import { seededRandom } from './random.ts';

const SHAPES = [
  {},
  { holes: [0.25, 0.25, 0.5, 0.25, 0.5, 0.6, 0.25, 0.5] },
  { boundary: [0, 0, 1, 0, 1, 1, 0, 1], holes: [0.5, 0, 0.75, 0.5, 0.25, 0.5] },
  { breaklines: [0.1, 0.2, 0.5, 0.5, 0.9, 0.3] },
  { maxEdge: 0.4 },
];

/**
 * A spline through the heights 0, 1 and 2, so that whole levels meet plateaus, saddles, valley floors and the boundary.
 * The seed chooses the method, the points, the shape, a mask, a range, and whether it is slanted and far from the origin.
 */
export function terraces(seed) {
  const random = seededRandom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const method = pick(DATA_METHODS);
  const place = pick([(xy) => xy, (xy) => rotated(xy, 31), (xy) => moved(rotated(xy, 10), 5e5, 4e6, 100)]);
  const { maxEdge, ...lines } = pick(/argyris|wang/.test(method) ? SHAPES.filter((each) => !each.breaklines) : SHAPES);
  const points = pick([gridPoints(5, 5), randomPoints(25, seed), undefined]);
  const awkward = awkwardMesh();
  const [x0, y0, x1, y1] = place([0, 0, 1, 0]);
  const shape = Object.fromEntries(Object.entries(lines).map(([kind, xy]) => [kind, place(xy)]));
  const mesh = points
    ? triangulate(place(points), { ...shape, maxEdge: maxEdge && maxEdge * Math.hypot(x1 - x0, y1 - y0) })
    : createMesh(place(awkward.xy), awkward.triangles);
  const heights = pick([
    [0, 1, 2],
    [1, 1, 1, 0, 2],
    [1, 1, 2],
  ]);
  const values = Array.from({ length: (points ?? awkward.xy).length / 2 }, () => pick(heights));
  if (random() < 0.25) values[12] = NaN;
  const range = method === 'clough-tocher' ? pick([undefined, [0, 2]]) : undefined;
  return interpolate(mesh, values, { method, range, missing: 'mask' });
}
