// The top's height over the bottom, put into Bernstein-Bézier form on each cell by interpolating it there.
// Up to degree 3, its values and gradients at the corners give all but one of the coefficients.

import { casteljau } from '../../bernstein/casteljau.ts';
import { coefficientCount, multiIndices } from '../../bernstein/indexing.ts';
import { NODE_ROUNDING, solveSimplex } from '../../bernstein/newton-simplex.ts';
import { MAX_CORNERS, type Polygon } from './clip.ts';
import { CubicIntegrator } from './cubic-integrator.ts';
import { type Ground, weightedMean } from './ground.ts';
import { JET, type PlacedPatch } from './placed-patch.ts';
import { SignedIntegrator } from './signed-integrator.ts';
import type { Totals } from './totals.ts';

/** A rational patch is followed by polynomials of this degree, on cells that are halved until they fit. */
const RATIONAL_DEGREE = 6;
/** The misfit that is allowed, as a share of the height. A cell half as wide may have twice as much. */
const RATIONAL_ERROR = 3e-7;
const MAX_HALVINGS = 24;
/** More than those halvings and the ones by latitude together. */
const MAX_CUTS = 64;
/** Where the misfit is measured, as (v, w): between the nodes, near each corner. */
const PROBES = Float64Array.of(0.07, 0.03, 0.9, 0.07, 0.03, 0.9);
/** A cell whose area is under this share of its squared distance from the origin is made by rounding. */
const SLIVER = 1e-16;

/** Interpolation at the domain points of one degree. */
interface Scheme {
  /** Their (v, w). */
  readonly nodes: Float64Array;
  /** From the heights there to the B-coefficients, a row for each. */
  readonly matrix: Float64Array;
  readonly samples: Float64Array;
  readonly integrator: SignedIntegrator;
}

export class Difference {
  /** An absent surface counts as the datum. */
  top?: PlacedPatch;
  bottom?: PlacedPatch;
  /** The origin of positions. */
  x = 0;
  y = 0;
  /** 1 or -1 if the top is known to be above or below, by about `gap`; and else 0. */
  side = 0;
  gap = 0;
  private topPiece = 0;
  private bottomPiece = 0;
  /** The corners of the cell in hand, after those that it was cut from. */
  private readonly cells = new Float64Array(6 * MAX_CUTS);
  private readonly probed = new Float64Array(PROBES.length / 2);
  private readonly schemes: Scheme[] = [];
  private readonly jets = new Float64Array(JET * MAX_CORNERS);
  private readonly weights = new Float64Array(3);
  private readonly cubics: CubicIntegrator;
  private readonly ground: Ground;
  private readonly noise: number;
  private readonly totals: Totals;

  constructor(ground: Ground, noise: number, totals: Totals) {
    this.ground = ground;
    this.noise = noise;
    this.totals = totals;
    this.cubics = new CubicIntegrator(noise, totals);
  }

  /** Adds a whole polynomial patch against the datum, for which its own coefficients serve. */
  addPatch({ degree, coefficients, pieces: p, pieceCount }: PlacedPatch): void {
    const integrator = degree === 3 ? this.cubics : this.schemeOf(degree).integrator;
    const { heights } = integrator;
    const length = coefficientCount(degree);
    for (let piece = 0, at = 0; piece < pieceCount; piece++, at += 6) {
      for (let n = 0; n < length; n++) heights[n] = coefficients[piece * length + n];
      integrator.add(
        ((p[at + 2] - p[at]) * (p[at + 5] - p[at + 1]) - (p[at + 3] - p[at + 1]) * (p[at + 4] - p[at])) / 2,
      );
    }
  }

  /** Adds a convex polygon that lies in one piece of each surface. */
  addPolygon(polygon: Polygon, topPiece: number, bottomPiece: number): void {
    const { top, bottom, jets, ground } = this;
    const { xy, length } = polygon;
    if (
      (!top || top.isCubic) &&
      (!bottom || bottom.isCubic) &&
      (ground.span === Infinity || heightOf(polygon) <= ground.span)
    ) {
      for (let n = 0; n < (JET * length) >> 1; n++) jets[n] = 0;
      top?.addJets(topPiece, polygon, 1, jets);
      bottom?.addJets(bottomPiece, polygon, -1, jets);
      for (let i = 2; i + 2 < length; i += 2) this.addCubic(xy, i);
      return;
    }
    this.topPiece = topPiece;
    this.bottomPiece = bottomPiece;
    for (let i = 2; i + 2 < length; i += 2) {
      for (let n = 0; n < 6; n++) this.cells[n] = xy[n < 2 ? n : i + n - 2];
      this.addCell(0, 0, 0);
    }
  }

  /** Adds the cell from a polygon's first corner to the side that starts at `xy[i]`. */
  private addCubic(xy: Float64Array, i: number): void {
    const { jets, cubics, ground, weights } = this;
    const { heights: h } = cubics;
    const bx = xy[i] - xy[0];
    const by = xy[i + 1] - xy[1];
    const cx = xy[i + 2] - xy[0];
    const cy = xy[i + 3] - xy[1];
    const area = (bx * cy - by * cx) / 2;
    if (!(area > SLIVER * (xy[0] * xy[0] + xy[1] * xy[1]))) return;
    const b = (JET * i) >> 1;
    const c = b + JET;
    h[0] = jets[0];
    h[1] = jets[0] + (jets[1] * bx + jets[2] * by) * (1 / 3);
    h[2] = jets[0] + (jets[1] * cx + jets[2] * cy) * (1 / 3);
    h[6] = jets[b];
    h[3] = jets[b] - (jets[b + 1] * bx + jets[b + 2] * by) * (1 / 3);
    h[7] = jets[b] + (jets[b + 1] * (cx - bx) + jets[b + 2] * (cy - by)) * (1 / 3);
    h[9] = jets[c];
    h[5] = jets[c] - (jets[c + 1] * cx + jets[c + 2] * cy) * (1 / 3);
    h[8] = jets[c] - (jets[c + 1] * (cx - bx) + jets[c + 2] * (cy - by)) * (1 / 3);
    h[4] = 4.5 * jets[c + 3] - (h[0] + h[6] + h[9]) * (1 / 6) - 0.5 * (h[1] + h[2] + h[3] + h[5] + h[7] + h[8]);
    if (this.side === 0 && ground.span === Infinity) {
      cubics.add(area);
      return;
    }
    weights[0] = this.y + xy[1];
    weights[1] = this.y + xy[i + 1];
    weights[2] = this.y + xy[i + 3];
    const onGround = area * ground.weigh(weights);
    if (this.side === 0) cubics.add(onGround);
    else this.totals.add(this.side > 0, weightedMean(h, 0, 3, weights) * area, this.top ? onGround : 0);
  }

  /** `allowed` is the misfit of a rational patch that may stay, once the first fit has told the height. */
  private addCell(at: number, depth: number, allowed: number): void {
    const { top, bottom, ground, noise, cells: c } = this;
    const area = ((c[at + 2] - c[at]) * (c[at + 5] - c[at + 1]) - (c[at + 3] - c[at + 1]) * (c[at + 4] - c[at])) / 2;
    if (!(area > SLIVER * (c[at] * c[at] + c[at + 1] * c[at + 1]))) return;
    if (ground.span < Infinity) {
      const rises = [0, 1, 2].map((k) => Math.abs(c[at + 1 + 2 * ((k + 1) % 3)] - c[at + 1 + 2 * ((k + 2) % 3)]));
      if (Math.max(...rises) > ground.span) {
        this.addHalves(at, rises.indexOf(Math.max(...rises)), depth, allowed);
        return;
      }
    }

    const blend = (top ? top.blend : 0) + (bottom ? bottom.blend : 0);
    const degree = Math.max(top?.degree ?? 1, bottom?.degree ?? 1, blend > noise ? RATIONAL_DEGREE : 1);
    const { nodes, matrix, samples, integrator } = this.schemeOf(degree);
    const { heights } = integrator;
    this.sample(at, nodes, samples);
    for (let n = 0, entry = 0; n < heights.length; n++) {
      let sum = 0;
      for (let m = 0; m < samples.length; m++) sum += matrix[entry++] * samples[m];
      heights[n] = sum;
    }

    let limit = 0;
    if (blend > noise) {
      limit = allowed || RATIONAL_ERROR * (this.side ? this.gap + blend : Math.max(...samples.map(Math.abs))) + noise;
      if (depth < MAX_HALVINGS && this.misfit(at, heights, degree) > limit) {
        this.addHalves(at, 0, depth + 1, Math.SQRT2 * limit);
        return;
      }
    }
    const { weights } = this;
    for (let k = 0; k < 3; k++) weights[k] = this.y + c[at + 1 + 2 * k];
    const onGround = area * ground.weigh(weights);
    if (this.side === 0) integrator.add(onGround, limit);
    else this.totals.add(this.side > 0, weightedMean(heights, 0, degree, weights) * area, top ? onGround : 0);
  }

  /** Halves the side opposite a corner. The midpoint is each half's first corner, so repeats shrink every side. */
  private addHalves(at: number, corner: number, depth: number, allowed: number): void {
    const { cells } = this;
    const [a, b, c] = [0, 1, 2].map((k) => at + 2 * ((corner + k) % 3));
    for (let half = 0; half < 2; half++) {
      for (let axis = 0; axis < 2; axis++) {
        cells[at + 6 + axis] = (cells[b + axis] + cells[c + axis]) / 2;
        cells[at + 8 + axis] = cells[(half ? c : a) + axis];
        cells[at + 10 + axis] = cells[(half ? a : b) + axis];
      }
      this.addCell(at + 6, depth, allowed);
    }
  }

  private sample(at: number, nodes: Float64Array, samples: Float64Array): void {
    for (let n = 0; n < samples.length; n++) samples[n] = 0;
    this.top?.sample(this.topPiece, this.cells, at, nodes, 1, samples);
    this.bottom?.sample(this.bottomPiece, this.cells, at, nodes, -1, samples);
  }

  private misfit(at: number, heights: Float64Array, degree: number): number {
    this.sample(at, PROBES, this.probed);
    return this.probed.reduce((most, height, n) => {
      const [v, w] = [PROBES[2 * n], PROBES[2 * n + 1]];
      return Math.max(most, Math.abs(height - casteljau(heights, 0, degree, 1 - v - w, v, w)));
    }, 0);
  }

  private schemeOf(degree: number): Scheme {
    this.schemes[degree] ??= {
      ...interpolation(degree),
      integrator: new SignedIntegrator(degree, this.noise, this.totals),
    };
    return this.schemes[degree];
  }
}

function heightOf({ xy, length }: Polygon): number {
  let low = xy[1];
  let high = xy[1];
  for (let i = 3; i < length; i += 2) {
    low = Math.min(low, xy[i]);
    high = Math.max(high, xy[i]);
  }
  return high - low;
}

function interpolation(degree: number): Omit<Scheme, 'integrator'> {
  const places = multiIndices(degree).map((index) => index.map((i) => i / degree));
  // Each node's value is a unit vector, so each coefficient comes out as a row of the matrix.
  const nodes = places.map((point, id) => ({ id, point, value: places.map((_, n) => +(n === id)) }));
  return {
    nodes: Float64Array.from(places.flatMap(([, v, w]) => [v, w])),
    matrix: Float64Array.from(solveSimplex(nodes, degree, NODE_ROUNDING).flat()),
    samples: new Float64Array(places.length),
  };
}
