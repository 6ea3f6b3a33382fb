// Meshes of about n points on which a walk, or a tree of upright boxes, takes time in proportion to n.
import { createMesh, triangulate } from '../../src/index.ts';

const flat = (count, at) => Array.from({ length: count }, (_, i) => at(i)).flat();

export const circle = (count, radius = 1) =>
  flat(count, (i) => [Math.cos, Math.sin].map((wave) => radius * wave((2 * Math.PI * i) / count)));

/** Slanted strips from (x, 0) to (x + 1, 1), for x from 0 to 1. */
export function strips(n, keeps = (_strip) => true) {
  const xy = flat(n / 2, (i) => [i / (n / 2 - 1), 0, i / (n / 2 - 1) + 1, 1]);
  const cells = flat(n / 2 - 1, (i) =>
    keeps(i) ? [2 * i, 2 * i + 2, 2 * i + 1, 2 * i + 2, 2 * i + 3, 2 * i + 1] : [],
  );
  return createMesh(xy, cells);
}

/** The first `share` of the unit disc, as a fan round its centre. */
export function fan(n, share = 1) {
  const cells = flat(Math.floor(share * n), (i) => [n, i, (i + 1) % n]);
  return createMesh([...circle(n), 0, 0], cells);
}

/** One triangle thick, so that its two rims lie as close as their points do. */
export function ring(n) {
  const m = n / 2;
  const cells = flat(m, (i) => [i, m + i, m + ((i + 1) % m), i, m + ((i + 1) % m), (i + 1) % m]);
  return createMesh([...circle(m), ...circle(m, 1 + 6 / m)], cells);
}

export const SLIVER_MESHES = {
  'slanted strips': strips,
  'slanted strips with gaps': (n) => strips(n, (i) => i % 3 !== 1),
  'level strips': (n) => {
    const { xy, triangles } = strips(n);
    return createMesh(
      xy.map((_, i) => (i % 2 ? xy[i - 1] - xy[i] : xy[i + 1])),
      triangles,
    );
  },
  'a fan': fan,
  'three quarters of a fan': (n) => fan(n, 0.75),
  'sites on a circle': (n) => triangulate(circle(n)),
  'sites on a parabola': (n) => triangulate(flat(n, (i) => [(2 * i) / n - 1, ((2 * i) / n - 1) ** 2])),
  'a round hole': (n) =>
    triangulate([...circle(n / 2, 0.9), ...circle(n / 2)], { holes: { indices: [...Array(n / 2).keys()] } }),
  'a thin ring': ring,
};
