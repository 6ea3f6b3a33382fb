// Where the surface of a part, fitted to the points in a window, is sure to be that of all the points.
//
// A triangle of the whole whose corners are all in the window is one of the part's, and one of the part's is the
// whole's if its circle holds no point that was left out. The whole keeps no edge beyond `maxEdge`, so where the part
// has no triangle, and the cut is further than that, the whole has none either.
import { areApart, type Crop, widened } from '../../core/crop.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { boundaryEdges } from '../../mesh/adjacency.ts';
import { distanceBetween, nextEdge, type Triangulation, toleranceOf } from '../../mesh/triangulation.ts';
import type { Fit } from '../fit.ts';
import { FEW_TRIANGLES } from '../vertex-field.ts';
import { CUT, TIE } from './causes.ts';
import { CutGround } from './cut-ground.ts';
import { gradientDoubts } from './spread.ts';
import { DISTORTION, findTies, possibleSkews } from './ties.ts';
import type { UnsureGround } from './unsure-ground.ts';

export { RANGE, TIE } from './causes.ts';
export { skewOf } from './ties.ts';
export { doubtsAtNodes } from './unsure-ground.ts';

export interface Part {
  /** The box round its nodes. */
  readonly ground: Bounds;
  /** The box in which it kept the points. It reaches more than `maxEdge` beyond the ground. */
  readonly window: Bounds;
  readonly maxEdge: number;
  readonly crop: Crop;
}

/** On rough data, doubt spreads over about this many mean edge lengths. */
const USUAL_SPREAD = 20;

function distanceTo([x0, y0, x1, y1]: Bounds, x: number, y: number): number {
  return Math.max(x0 - x, x - x1, y0 - y, y - y1, 0);
}

/** The vertices whose stars the cut could change, how many triangles it could not, and a margin to try. */
function cutStars(mesh: Triangulation, cut: CutGround, { ground, window, maxEdge }: Part) {
  const { xy, triangles } = mesh;
  const stars = new Uint8Array(xy.length / 2);
  const margin = ground[1] - window[1];
  let [sure, lengths, reach] = [0, 0, 0];
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h];
    lengths += distanceBetween(xy, a, triangles[h + 1]);
    if (!cut.meetsCircle(xy, a, triangles[h + 1], triangles[h + 2])) {
      sure++;
      continue;
    }
    stars[a] = stars[triangles[h + 1]] = stars[triangles[h + 2]] = CUT;
    const isNearGround = distanceTo(ground, xy[2 * a], xy[2 * a + 1]) < margin / 2;
    if (isNearGround) reach = Math.max(reach, distanceTo(ground, cut.met[0], cut.met[1]));
  }
  // An open star may have further triangles in the whole.
  for (const h of boundaryEdges(mesh)) {
    const v = triangles[h];
    if (cut.isWithin(maxEdge * (1 + 1e-9), xy[2 * v], xy[2 * v + 1])) stars[v] = CUT;
  }
  const spread = (USUAL_SPREAD * 3 * lengths) / triangles.length;
  return { stars, sure, margin: Math.max(2 * margin, reach + spread) };
}

/** The box round the vertices that the whole is sure to have. */
function sureBounds({ xy }: Triangulation, stars: Uint8Array): Bounds {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let v = 0; v < stars.length; v++) {
    if (stars[v] !== 0) continue;
    x0 = Math.min(x0, xy[2 * v]);
    y0 = Math.min(y0, xy[2 * v + 1]);
    x1 = Math.max(x1, xy[2 * v]);
    y1 = Math.max(y1, xy[2 * v + 1]);
  }
  return [x0, y0, x1, y1];
}

/** `fit` has a stated longest edge and no other shape, an element that reads no Hessian, and a local estimator. */
export function findUnsureGround({ mesh: face, field, description }: Fit, part: Part): UnsureGround {
  const { crop, window, maxEdge, ground } = part;
  const mesh = face.triangulation;
  const { xy, triangles } = mesh;
  const most = toleranceOf(crop.bounds);
  const skews = possibleSkews(face.dataSites.xy, crop);
  const ties = findTies(face, crop, maxEdge, skews);
  const { stars, sure, margin } = cutStars(mesh, new CutGround(crop.outlines, window, DISTORTION * skews[1]), part);
  for (const v of ties.vertices) stars[v] |= TIE;

  let doubts: Uint8Array = stars;
  // With nothing left out, the range of the values and the count of triangles are the whole's.
  const isWhole = crop.outlines.length === 0 && ties.vertices.length === 0;
  if (field && field.edgeRule !== 'normal' && !isWhole) {
    const estimator = description.derivatives === 'quadratic' ? 'quadratic' : 'auto';
    // A small mesh is split otherwise, and the whole may not be small.
    const isSmall = estimator === 'auto' && sure < FEW_TRIANGLES && crop.outlines.length > 0;
    doubts = isSmall ? stars.map(() => CUT) : gradientDoubts(estimator, mesh, field.values, stars);
  }

  const near = widened(ground, most);
  const at = (h: number) => [xy[2 * triangles[h]], xy[2 * triangles[h] + 1]];
  const unsure: number[] = [];
  const add = (corners: number[], causes: number) =>
    areApart(boundsOf(corners), near) || unsure.push(...corners, causes);
  for (let h = 0; h < triangles.length; h += 3) {
    const causes = doubts[triangles[h]] | doubts[triangles[h + 1]] | doubts[triangles[h + 2]];
    if (causes !== 0) add([...at(h), ...at(h + 1), ...at(h + 2)], causes);
  }
  for (let i = 0; i < ties.ground.length; i += 6) add(ties.ground.slice(i, i + 6), TIE);
  const edges = Array.from(boundaryEdges(mesh), (h) => [...at(h), ...at(nextEdge(h))]);
  const boundary = edges.filter((ends) => !areApart(boundsOf(ends), near)).flat();
  const least = Math.min(toleranceOf(sureBounds(mesh, stars)), mesh.tolerance);
  return { triangles: unsure, boundary, tolerances: [least, most], margin };
}
