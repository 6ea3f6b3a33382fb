// The dimension jumps at special shapes, such as a singular vertex, so the rank is confirmed or else not given at all.
import { TrisplineError } from '../core/errors.ts';
import {
  distanceBetween,
  doubleArea,
  extentOf,
  nextEdge,
  previousEdge,
  roundingOf,
  type Triangulation,
} from '../mesh/triangulation.ts';
import { type BlossomCondition, conditionOf } from './conditions.ts';
import { type Echelon, eliminate } from './elimination.ts';
import { exactRank } from './exact-rank.ts';

/** How far elimination may magnify the rounding in the conditions. */
const GROWTH = 100;
/** The least ratio between a pivot and what is taken for zero. */
const GAP = 1000;
/** Vertices are perturbed by this share of the least triangle height, to put them in general position. */
const NUDGE = 1e-3;

export function eliminateVerified(mesh: Triangulation, blossoms: readonly BlossomCondition[], width: number): Echelon {
  const height = leastHeight(mesh);
  const negligible = (GROWTH * roundingOf(mesh.bounds)) / height;
  // An exact change of scale keeps the powers of areas from overflowing.
  const unit = 2 ** Math.round(Math.log2(extentOf(mesh.bounds)));
  const eliminateAt = (xy: Float64Array) => {
    const scaled = xy.map((coordinate) => coordinate / unit);
    return eliminate(
      blossoms.map((blossom) => conditionOf(blossom, scaled)),
      width,
      negligible,
    );
  };
  const isExact = ({ pivots }: Echelon, xy: Float64Array) =>
    pivots.length === blossoms.length || pivots.length >= exactRank(blossoms, xy);

  const echelon = eliminateAt(mesh.xy);
  if (echelon.leastPivot >= GAP * negligible && (negligible < 1 / GAP || blossoms.length === 0)) {
    if (isExact(echelon, mesh.xy)) return echelon;
    // Some pivots were tiny but not zero. If they are only the rounding of a special shape, they grow in general
    // position.
    const nudged = mesh.xy.map((coordinate, i) => coordinate + NUDGE * height * Math.sin((i + 1) ** 2));
    const moved = eliminateAt(nudged);
    if (moved.leastPivot >= Math.sqrt(GAP) * negligible && isExact(moved, nudged)) return echelon;
  }
  throw new TrisplineError(
    'invalid-mesh',
    'Rounding leaves the dimension in doubt: the mesh is nearly, but not quite, of a special shape, or its triangles are ' +
      'very thin or far from the origin. Make edges exactly collinear or clearly not, or move the mesh to the origin.',
  );
}

function leastHeight({ xy, triangles }: Triangulation): number {
  return triangles.reduce((least, a, h) => {
    const [b, c] = [triangles[nextEdge(h)], triangles[previousEdge(h)]];
    return Math.min(least, doubleArea(xy, a, b, c) / distanceBetween(xy, a, b));
  }, Infinity);
}
