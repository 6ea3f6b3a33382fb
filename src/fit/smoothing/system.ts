// The penalised least-squares problem on one part of a plate, ready to be solved for any penalty.
import { gatherPoints } from '../../mesh/sites.ts';
import { assembleEnergies, type Energies, type Terms } from './energies.ts';
import { FiniteElement } from './finite-element.ts';
import { couplingsOf, type Part } from './part.ts';
import { type Penalty, scaled } from './penalty.ts';
import { combine, type Solution } from './plate.ts';
import { BlockCholesky } from './sparse/block-cholesky.ts';
import { type Pattern, quadraticForm } from './sparse/pattern.ts';

/** A diagonal entry that holds its unknown fixed. */
const HELD = 1e60;
/** Points whose scatter has less than this share of the area of their piece's own do not determine its tilt. */
const MIN_SCATTER = 1e-2;

/** What the restricted likelihood is made of. Each adds up over separate parts. */
export interface Evidence {
  /** The least value of the misfit plus the penalty. */
  readonly cost: number;
  /** log det(misfit + penalty) - log det(penalty). */
  readonly complexity: number;
  /** The number of measurements, less those that the pieces' planes use up. */
  readonly freedom: number;
}

export class System {
  readonly part: Part;
  readonly #weights: Float64Array;
  readonly #pattern: Pattern;
  readonly #energies: Energies;
  readonly #cholesky: BlockCholesky;
  readonly #matrix: Float64Array;
  /** The unknowns that neither the data nor the penalty determine. They stay on the plane through all the data. */
  readonly #undetermined: number[] = [];
  #freedom = 0;
  #prior = { stretching: Number.NaN, variation: Number.NaN, logDeterminant: Number.NaN };

  constructor(part: Part, terms: Terms) {
    this.part = part;
    this.#weights = terms.weights;
    this.#pattern = couplingsOf(part, terms.hasVariation);
    this.#energies = assembleEnergies(part, this.#pattern, terms);
    this.#cholesky = new BlockCholesky(this.#pattern, gatherPoints(part.plate.sides.xy, part.vertices), part.pieces);
    this.#matrix = new Float64Array(this.#energies.misfit.length);
    this.#surveyPieces();
  }

  /** Undefined if rounding defeats the factorisation. */
  evidence(penalty: Penalty): Evidence | undefined {
    const prior = this.#priorLogDeterminant(penalty);
    const x = Number.isNaN(prior) ? undefined : this.#solve(penalty, this.#undetermined, this.#energies.moments);
    if (!x) return undefined;
    const { squares, moments } = this.#energies;
    let cost = squares;
    for (let i = 0; i < x.length; i++) cost -= moments[i] * x[i];
    // Where that difference has lost its digits, the terms are summed one by one.
    if (cost < 1e-7 * squares)
      cost = this.#misfitOf(x) + Math.abs(quadraticForm(this.#pattern, this.#sum(penalty, 0), x));
    return { cost, complexity: this.#cholesky.logDeterminant - prior, freedom: this.#freedom };
  }

  /** Three numbers for each node. The vertices that `held` names, and the mean gradients, then keep its values. */
  solve(
    penalty: Penalty,
    held?: { solution: Solution; isHeld: (vertex: number) => boolean },
  ): Float64Array | undefined {
    if (!held) return this.#solve(penalty, this.#undetermined, this.#energies.moments);
    const { vertices, hubs } = this.part;
    const { jets, trends } = held.solution;
    const moments = this.#energies.moments.slice();
    const fixed: number[] = [];
    const hold = (unknown: number, value: number) => {
      fixed.push(unknown);
      moments[unknown] = HELD * value;
    };
    const anchored = new Set<number>();
    vertices.forEach((v, node) => {
      if (!held.isHeld(v)) return;
      for (let k = 0; k < 3; k++) hold(3 * node + k, jets[3 * v + k]);
      if (anchored.has(hubs[node])) return;
      anchored.add(hubs[node]);
      for (let k = 0; k < 3; k++) hold(3 * hubs[node] + k, k === 0 ? 0 : trends[2 * v + k - 1]);
    });
    const loose = this.#undetermined.filter((unknown) => !anchored.has(hubs[Math.floor(unknown / 3)]));
    return this.#solve(penalty, [...fixed, ...loose], moments);
  }

  #solve(penalty: Penalty, fixed: readonly number[], moments: Float64Array): Float64Array | undefined {
    return this.#factorise(this.#sum(penalty, 1), fixed) ? this.#cholesky.solve(moments) : undefined;
  }

  #factorise(matrix: Float64Array, fixed: readonly number[]): boolean {
    for (const unknown of fixed) matrix[9 * this.#pattern.starts[Math.floor(unknown / 3)] + 4 * (unknown % 3)] = HELD;
    return this.#cholesky.factorise(matrix);
  }

  #sum(penalty: Penalty, dataShare: number): Float64Array {
    const { misfit, stretching, bending, variation = bending } = this.#energies;
    const [matrix, a, b, c] = [this.#matrix, penalty.stretching, penalty.bending, penalty.variation];
    for (let i = 0; i < matrix.length; i++) {
      matrix[i] = dataShare * misfit[i] + a * stretching[i] + b * bending[i] + c * variation[i];
    }
    return matrix;
  }

  /** The penalty is singular on planes, so each piece's height and tilt are held. NaN if rounding defeats it. */
  #priorLogDeterminant(penalty: Penalty): number {
    const { pieces, vertices, hubs } = this.part;
    const shape = scaled(penalty, 1 / penalty.bending);
    const { stretching, variation } = shape;
    const isSame = (now: number, before: number) => Math.abs(now - before) <= 1e-12 * now;
    if (!isSame(stretching, this.#prior.stretching) || !isSame(variation, this.#prior.variation)) {
      const fixed = Array.from(pieces.starts.subarray(0, -1)).flatMap((start, piece) => {
        const hub = 3 * (vertices.length + piece);
        return [3 * pieces.members[start], hub, hub + 1, hub + 2];
      });
      const isSound = this.#factorise(this.#sum(shape, 0), fixed);
      this.#prior = { stretching, variation, logDeterminant: isSound ? this.#cholesky.logDeterminant : Number.NaN };
    }
    const rank = 3 * hubs.length - 4 * (hubs.length - vertices.length);
    return this.#prior.logDeterminant + rank * Math.log(penalty.bending);
  }

  #misfitOf(x: Float64Array): number {
    const { plate, triangles, corners } = this.part;
    const { starts, members } = plate.contents;
    const [element, basis] = [new FiniteElement(plate.sides, plate.scale), new Float64Array(9)];
    let sum = 0;
    triangles.forEach((t, n) => {
      if (starts[t] < starts[t + 1]) element.load(t);
      for (let i = starts[t]; i < starts[t + 1]; i++) {
        const m = members[i];
        element.writeBasis(plate.barycentric[2 * m], plate.barycentric[2 * m + 1], basis);
        sum += this.#weights[m] * (plate.data.values[m] - combine(basis, 0, x, corners, 3 * n)) ** 2;
      }
    });
    return sum;
  }

  /** Finds how much of each piece's plane its data determine. */
  #surveyPieces(): void {
    const { plate, triangles, corners, vertices, hubs, pieces } = this.part;
    const { starts, members } = plate.contents;
    const scatters = () => Array.from({ length: hubs.length - vertices.length }, () => new Scatter());
    const [ofData, ofVertices] = [scatters(), scatters()];
    vertices.forEach((v, node) => {
      ofVertices[hubs[node] - vertices.length].add(plate.sides.xy, v);
    });
    triangles.forEach((t, n) => {
      const scatter = ofData[hubs[corners[3 * n]] - vertices.length];
      for (let i = starts[t]; i < starts[t + 1]; i++)
        if (this.#weights[members[i]] > 0) scatter.add(plate.data.xy, members[i]);
    });
    ofData.forEach(({ count, area }, piece) => {
      const hub = 3 * (vertices.length + piece);
      const hasTilt = count >= 3 && area > MIN_SCATTER * ofVertices[piece].area;
      this.#undetermined.push(hub, ...(hasTilt ? [] : [hub + 1, hub + 2]));
      if (count === 0) this.#undetermined.push(3 * pieces.members[pieces.starts[piece]]);
      this.#freedom += count - (hasTilt ? 3 : Math.min(count, 1));
    });
  }
}

/** The running covariance of some points. */
class Scatter {
  count = 0;
  #x = 0;
  #y = 0;
  #xx = 0;
  #xy = 0;
  #yy = 0;

  add(xy: Float64Array, i: number): void {
    const dx = xy[2 * i] - this.#x;
    const dy = xy[2 * i + 1] - this.#y;
    const share = this.count / ++this.count;
    this.#x += dx / this.count;
    this.#y += dy / this.count;
    this.#xx += share * dx * dx;
    this.#xy += share * dx * dy;
    this.#yy += share * dy * dy;
  }

  /** The product of the standard deviations along the principal axes. */
  get area(): number {
    return Math.sqrt(Math.max(this.#xx * this.#yy - this.#xy * this.#xy, 0)) / this.count;
  }
}
