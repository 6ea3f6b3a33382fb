// Jumps in a spline's derivatives, from the polynomials on both sides of an edge at the very same points.
import { casteljauJet } from '../../src/bernstein/casteljau.ts';
import { coefficientCount } from '../../src/bernstein/indexing.ts';
import { Evaluator } from '../../src/spline/evaluator.ts';

const ORDER_OF_ENTRY = [0, 1, 1, 2, 2, 2];
/** None is a knot of any split. */
const SHARES = [0.0713, 0.2931, 0.4573, 0.6117, 0.7793, 0.9419];

function tally() {
  const [jumps, sizes] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  return {
    add(here, there) {
      ORDER_OF_ENTRY.forEach((order, n) => {
        jumps[order] = Math.max(jumps[order], Math.abs(here[n] - there[n]));
        sizes[order] = Math.max(sizes[order], Math.abs(here[n]));
      });
    },
    result: () => jumps.map((jump, order) => (jump === 0 ? 0 : jump / sizes[order])),
  };
}

/** For values, gradients and Hessians: the largest jump between two triangles, as a share of their largest size. */
export function outerJumps({ mesh: { triangulation }, patches }) {
  const evaluator = new Evaluator(triangulation, patches);
  const jetOn = (h, s) => {
    evaluator.load(Math.floor(h / 3));
    return evaluator.differentiate([s, 1 - s, 0][h % 3], [0, s, 1 - s][h % 3]).slice();
  };
  const { add, result } = tally();
  triangulation.twins.forEach((twin, h) => {
    if (twin > h) for (const s of SHARES) add(jetOn(h, s), jetOn(twin, 1 - s));
  });
  return result();
}

/** The same between the pieces of each triangle, in its own coordinates. */
export function innerJumps({ mesh: { triangulation }, patches }) {
  const { degree, split } = patches;
  const evaluator = new Evaluator(triangulation, patches);
  const jetOn = (piece, [a, b], s) => {
    const jet = new Float64Array(6);
    const [u, v, w] = split.pieces[piece].map((p) => (p === a ? 1 - s : p === b ? s : 0));
    casteljauJet(evaluator.coefficients, piece * coefficientCount(degree), degree, u, v, w, jet);
    const [, vv, vw, , wv, ww] = evaluator.pieces.maps.subarray(6 * piece);
    const bend = (p, q) => jet[3] * p[0] * q[0] + jet[4] * (p[0] * q[1] + p[1] * q[0]) + jet[5] * p[1] * q[1];
    const [byV, byW] = [
      [vv, wv],
      [vw, ww],
    ];
    return [
      jet[0],
      jet[1] * vv + jet[2] * wv,
      jet[1] * vw + jet[2] * ww,
      bend(byV, byV),
      bend(byV, byW),
      bend(byW, byW),
    ];
  };
  const edges = split.pieces
    .flatMap((piece, near) =>
      split.pieces.slice(0, near).map((other, far) => ({ near, far, ends: piece.filter((p) => other.includes(p)) })),
    )
    .filter(({ ends }) => ends.length === 2);
  const { add, result } = tally();
  for (let t = 0; 3 * t < triangulation.triangles.length; t++) {
    evaluator.load(t);
    for (const { near, far, ends } of edges) for (const s of SHARES) add(jetOn(near, ends, s), jetOn(far, ends, s));
  }
  return result();
}
