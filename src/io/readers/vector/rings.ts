import type { Position } from '../geojson.ts';

type Ring = readonly Position[];

function measure(ring: Ring) {
  const [x0, y0] = ring[0];
  let [area, xmin, ymin, xmax, ymax] = [0, x0, y0, x0, y0];
  for (let i = 1; i < ring.length; i++) {
    const [x, y] = ring[i];
    area += (ring[i - 1][0] - x0) * (y - y0) - (ring[i - 1][1] - y0) * (x - x0);
    [xmin, ymin, xmax, ymax] = [Math.min(xmin, x), Math.min(ymin, y), Math.max(xmax, x), Math.max(ymax, y)];
  }
  return { ring, area: Math.abs(area), xmin, ymin, xmax, ymax };
}

/** 1 inside the ring, -1 outside, and 0 on it. */
function sideOf(ring: Ring, [x, y]: Position): number {
  let side = -1;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const [ax, ay, bx, by] = [ring[j][0] - x, ring[j][1] - y, ring[i][0] - x, ring[i][1] - y];
    const turn = ax * by - ay * bx;
    if (turn === 0 && ax * bx + ay * by <= 0) return 0;
    if (ay > 0 !== by > 0 && turn > 0 === by > 0) side = -side;
  }
  return side;
}

/** A hole may touch its outer ring, so the first vertex that is off the ring decides. */
function encloses(outer: ReturnType<typeof measure>, inner: ReturnType<typeof measure>): boolean {
  if (inner.xmin < outer.xmin || inner.ymin < outer.ymin || inner.xmax > outer.xmax || inner.ymax > outer.ymax) {
    return false;
  }
  const decisive = inner.ring.find((position) => sideOf(outer.ring, position) !== 0);
  return !decisive || sideOf(outer.ring, decisive) > 0;
}

/**
 * Sorts a shape's rings into polygons, each with its holes. Their direction should tell which is which, but many writers
 * get it wrong, so nesting does.
 */
export function polygonsOf(rings: readonly Ring[]): Ring[][] {
  if (rings.length === 1) return [[rings[0]]];
  const bySize = rings.map(measure).sort((a, b) => b.area - a.area);
  const holesOf = new Map<Ring, Ring[]>();
  for (const [k, inner] of bySize.entries()) {
    let parent = k - 1;
    while (parent >= 0 && !encloses(bySize[parent], inner)) parent--;
    const holes = holesOf.get(bySize[parent]?.ring);
    if (holes) holes.push(inner.ring);
    else holesOf.set(inner.ring, []);
  }
  return rings.flatMap((ring) => (holesOf.has(ring) ? [[ring, ...(holesOf.get(ring) ?? [])]] : []));
}
