// Assembles the matrices of the misfit and of the penalty's three integrals.
import { NONE, nextEdge, previousEdge, triangleOf } from '../../mesh/triangulation.ts';
import { FiniteElement } from './finite-element.ts';
import { isCrease, type Part } from './part.ts';
import { weightIn } from './plate.ts';
import { addDense, blockAt, type Pattern } from './sparse/pattern.ts';

/** No triangle is more than this many times as stiff as a usual one, or rounding in a sliver would swamp the rest. */
const MAX_STIFFNESS = 1e6;
/** A lower cap for exact points: a step between two that nearly coincide then stays local, and throws up no peak. */
const MAX_EXACT_STIFFNESS = 100;
/** The bending of a usual triangle under a unit value at one corner, times the square of the spacing. */
const USUAL_BENDING = 20;
/** The least bending in a triangle, as a share of its data's weight, which keeps the matrix definite. */
const MIN_BENDING = 1e-12;
/** The springs that join the sides of a breakline: at a crease in triangles' stiffnesses, at a fault per unit length. */
const CREASE_SPRING = 1e4;
const FAULT_SPRING = 0.01;

export interface Energies {
  /** With `moments` and `squares`, the misfit is xᵀ misfit x - 2 momentsᵀ x + squares. */
  readonly misfit: Float64Array;
  readonly moments: Float64Array;
  readonly squares: number;
  readonly stretching: Float64Array;
  readonly bending: Float64Array;
  readonly variation?: Float64Array;
}

export interface Terms {
  readonly hasVariation: boolean;
  readonly isFaulted: boolean;
  /** For each measurement. */
  readonly weights: Float64Array;
}

export function assembleEnergies(part: Part, pattern: Pattern, { hasVariation, isFaulted, weights }: Terms): Energies {
  const { plate, triangles, corners, twins, hubs } = part;
  const { contents, barycentric, data, spacing } = plate;
  const newMatrix = () => new Float64Array(9 * pattern.members.length);
  const [misfit, stretching, bending] = [newMatrix(), newMatrix(), newMatrix()];
  const variation = hasVariation ? new Variation(part, pattern, newMatrix()) : undefined;
  const moments = new Float64Array(3 * hubs.length);
  const element = new FiniteElement(plate.sides, plate.scale);
  const [stretch, bend, products, basis] = [81, 81, 81, 18].map((length) => new Float64Array(length));
  const nodes = new Int32Array(3);
  const usual = USUAL_BENDING / (spacing * spacing);
  const cap = usual * (data.exact ? MAX_EXACT_STIFFNESS : MAX_STIFFNESS);
  let squares = 0;

  for (let n = 0; n < triangles.length; n++) {
    const t = triangles[n];
    for (let k = 0; k < 3; k++) nodes[k] = corners[3 * n + k];
    element.load(t);
    element.writeEnergies(stretch, bend);
    const own = Math.max(bend[0], bend[30], bend[60]);
    const share = Math.min(1, cap / own);
    const stretchShare = Math.min(1, MAX_STIFFNESS / Math.max(stretch[0], stretch[30], stretch[60]));
    addDense(pattern, bending, nodes, 3, bend, share);
    addDense(pattern, stretching, nodes, 3, stretch, stretchShare);
    element.writeGradientIntegral(basis);
    addTrend(pattern, stretching, nodes, hubs[nodes[0]], basis, element.area, stretchShare);
    variation?.addTriangle(n, element, Math.min(1, (MAX_EXACT_STIFFNESS * usual) / own) ** 2);
    for (let h = 3 * n; h < 3 * n + 3; h++) {
      if (twins[h] === NONE || !isCrease(part, h)) continue;
      const spring = isFaulted ? FAULT_SPRING * Math.sqrt(element.square(h % 3)) : CREASE_SPRING * Math.min(own, usual);
      addSpring(pattern, bending, corners[h], corners[nextEdge(twins[h])], spring);
    }

    if (contents.starts[t] === contents.starts[t + 1]) continue;
    const least = data.exact && plate.plan.keepsExact ? 0 : (MIN_BENDING * weightIn(contents, weights, t)) / own;
    for (let i = 0; i < 81; i++) products[i] = least * bend[i];
    for (let at = contents.starts[t]; at < contents.starts[t + 1]; at++) {
      const m = contents.members[at];
      element.writeBasis(barycentric[2 * m], barycentric[2 * m + 1], basis);
      squares += weights[m] * data.values[m] * data.values[m];
      for (let i = 0; i < 9; i++) {
        const weighted = weights[m] * basis[i];
        if (weighted === 0) continue;
        moments[3 * nodes[(i / 3) | 0] + (i % 3)] += weighted * data.values[m];
        for (let j = 0; j < 9; j++) products[9 * i + j] += weighted * basis[j];
      }
    }
    addDense(pattern, misfit, nodes, 3, products, 1);
  }
  return { misfit, moments, squares, stretching, bending, variation: variation?.finish() };
}

/** The terms of ∫ |∇f - c|² that hold the mean gradient c. */
function addTrend(
  pattern: Pattern,
  matrix: Float64Array,
  nodes: Int32Array,
  hub: number,
  integral: Float64Array,
  area: number,
  weight: number,
): void {
  for (let k = 0; k < 3; k++) {
    for (let i = 3 * k, at = blockAt(pattern, nodes[k], hub); i < 3 * k + 3; i++, at += 3) {
      matrix[at + 1] -= weight * integral[i];
      matrix[at + 2] -= weight * integral[9 + i];
    }
  }
  matrix[9 * pattern.starts[hub] + 4] += weight * area;
  matrix[9 * pattern.starts[hub] + 8] += weight * area;
}

/** Adds weight (value at a - value at b)². */
function addSpring(pattern: Pattern, matrix: Float64Array, a: number, b: number, weight: number): void {
  if (a === b) return;
  matrix[9 * pattern.starts[a]] += weight;
  matrix[9 * pattern.starts[b]] += weight;
  matrix[blockAt(pattern, Math.min(a, b), Math.max(a, b))] -= weight;
}

/**
 * Clough-Tocher's second derivatives jump, so ∫ |∇³f|² is taken by differences: the third derivative along each edge,
 * and the change in the mean Hessian from each triangle to the next. Both vanish on a quadratic.
 */
class Variation {
  readonly #part: Part;
  readonly #pattern: Pattern;
  readonly #matrix: Float64Array;
  /** For each triangle: the gradients of its barycentric coordinates, its area, and its share of the full weight. */
  readonly #records: Float64Array;
  readonly #nodes = new Int32Array(4);
  readonly #row = new Float64Array(8);
  readonly #dense = new Float64Array(144);

  constructor(part: Part, pattern: Pattern, matrix: Float64Array) {
    this.#part = part;
    this.#pattern = pattern;
    this.#matrix = matrix;
    this.#records = new Float64Array(8 * part.triangles.length);
  }

  addTriangle(n: number, element: FiniteElement, share: number): void {
    const [row, dense, nodes] = [this.#row, this.#dense, this.#nodes];
    this.#records.set(element.frame, 8 * n);
    this.#records[8 * n + 6] = element.area;
    this.#records[8 * n + 7] = share;
    for (let k = 0; k < 3; k++) {
      // length³ f''' / 12 = start - end + the mean of the end slopes.
      row[0] = 1;
      row[3] = -1;
      row[1] = row[4] = element.edges[2 * k] / 2;
      row[2] = row[5] = element.edges[2 * k + 1] / 2;
      for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) dense[6 * i + j] = row[i] * row[j];
      nodes[0] = this.#part.corners[3 * n + k];
      nodes[1] = this.#part.corners[nextEdge(3 * n + k)];
      const square = element.square(k);
      addDense(this.#pattern, this.#matrix, nodes, 2, dense, (share * 48 * element.area) / (square * square * square));
    }
  }

  finish(): Float64Array {
    const { twins } = this.#part;
    this.#dense.fill(0);
    for (let h = 0; h < twins.length; h++) if (twins[h] > h && !isCrease(this.#part, h)) this.#addJump(h, twins[h]);
    return this.#matrix;
  }

  #addJump(h: number, twin: number): void {
    const { corners } = this.#part;
    const [records, steps, dense, nodes] = [this.#records, this.#row, this.#dense, this.#nodes];
    const frameAt = (corner: number, axis: number) => records[8 * triangleOf(corner) + 2 * (corner % 3) + axis];
    const apex = previousEdge(h);
    const far = previousEdge(twin);
    nodes[0] = corners[h];
    nodes[1] = corners[twin];
    nodes[2] = corners[apex];
    nodes[3] = corners[far];
    for (let axis = 0; axis < 2; axis++) {
      steps[axis] = frameAt(h, axis) - frameAt(nextEdge(twin), axis);
      steps[2 + axis] = frameAt(nextEdge(h), axis) - frameAt(twin, axis);
      steps[4 + axis] = frameAt(apex, axis);
      steps[6 + axis] = -frameAt(far, axis);
    }
    // The jump is the symmetric part of Σ gradient ⊗ step.
    for (let i = 0; i < 4; i++) {
      for (let j = 0, at = 36 * i + 13; j < 4; j++, at += 3) {
        const xx = steps[2 * i] * steps[2 * j];
        const yy = steps[2 * i + 1] * steps[2 * j + 1];
        dense[at] = xx + yy / 2;
        dense[at + 1] = (steps[2 * i + 1] * steps[2 * j]) / 2;
        dense[at + 12] = (steps[2 * i] * steps[2 * j + 1]) / 2;
        dense[at + 13] = yy + xx / 2;
      }
    }
    // The edge's length over the distance between the centroids across it.
    const own = 8 * triangleOf(h);
    const other = 8 * triangleOf(twin);
    const square = 4 * records[own + 6] ** 2 * (steps[4] ** 2 + steps[5] ** 2);
    const weight = (1.5 * square) / (records[own + 6] + records[other + 6]);
    addDense(this.#pattern, this.#matrix, nodes, 4, dense, weight * Math.min(records[own + 7], records[other + 7]));
  }
}
