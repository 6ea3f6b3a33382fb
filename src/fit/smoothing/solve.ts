// Solves for the surface under a given penalty: directly on a small plate. A large one starts from the solution on a
// coarser mesh and corrects it in overlapping tiles, which is Schwarz's alternating method and takes linear time.
import { errorWithRemedy, type TrisplineError } from '../../core/errors.ts';
import { leavingEdges } from '../../mesh/adjacency.ts';
import { NONE, nextEdge, previousEdge, triangleOf } from '../../mesh/triangulation.ts';
import type { Terms } from './energies.ts';
import { partOf } from './part.ts';
import { type Penalty, stiffness } from './penalty.ts';
import { areaOf, buildPlate, emptySolution, type Plate, type Solution, sampleSolution, weightIn } from './plate.ts';
import { System } from './system.ts';

export interface SolverLimits {
  /** The most vertices that are solved for at once. The variation of curvature makes each count double. */
  readonly direct: number;
  /** The vertices that one tile settles. */
  readonly tile: number;
  /** The least number of rings of vertices round those, in each sweep that may be needed. */
  readonly overlaps: readonly number[];
}

const LIMITS: SolverLimits = { direct: 60_000, tile: 5000, overlaps: [5, 12, 30] };
/** Tiles must agree at their seams to this share of the correction that they made to the coarse solution. */
const SEAM = 0.1;
/** They always agree well enough at this share of the data's spread. */
const NEGLIGIBLE = 1e-5;

/** Between tracks a ring has few vertices and covers little ground. So rings go on until each has added this share. */
const RING_SHARE = 0.1;

type Report = (fraction: number) => void;

export function unsolved(problem: string): TrisplineError {
  return errorWithRemedy('unconverged', problem, {
    when: 'If x and y are in different units',
    option: 'rescale',
    value: true,
  });
}

export const LOST_IN_ROUNDING =
  'The smoothing equations were lost in rounding: the points or lines span too many scales.';

export function solvePlate(
  plate: Plate,
  penalty: Penalty,
  report: Report,
  weights = plate.data.weights,
  limits = LIMITS,
): Solution {
  const terms = { hasVariation: penalty.variation > 0, isFaulted: penalty.isFaulted, weights };
  const count = plate.vertexOfSide.length;
  const most = limits.direct / (terms.hasVariation ? 2 : 1);
  // The vertices that refinement adds lie in gaps, where separators are short, so they cost less.
  const coarse = Math.max(plate.seeds, count / 3) > most ? coarsened(plate) : undefined;
  // Vertices that belong to the outline cannot be thinned, but they make small separators.
  if (!coarse || coarse.vertexOfSide.length > count / 2) return solveDirectly(plate, penalty, terms);

  const first = solvePlate(coarse, penalty, (done) => report(0.15 * done), cappedWeights(coarse, penalty), limits);
  const start = prolong(coarse, first, plate);
  const solution = { ...start, jets: start.jets.slice() };
  let done = 0.15;
  for (const overlap of limits.overlaps) {
    const from = done;
    done += 0.9 * (1 - done);
    const step = (share: number) => report(from + share * (done - from));
    const seam = sweep(plate, penalty, terms, solution, { size: limits.tile, overlap }, step);
    let squares = 0;
    for (let v = 0; v < count; v++) squares += (solution.jets[3 * v] - start.jets[3 * v]) ** 2;
    if (seam <= Math.max(SEAM * Math.sqrt(squares / count), NEGLIGIBLE)) return solution;
  }
  throw unsolved('The smoothing did not converge: its tiles still disagree.');
}

function solveDirectly(plate: Plate, penalty: Penalty, terms: Terms): Solution {
  const part = partOf(plate);
  const x = new System(part, terms).solve(penalty);
  if (!x) throw unsolved(LOST_IN_ROUNDING);
  const solution = emptySolution(plate);
  part.vertices.forEach((v, node) => {
    for (let k = 0; k < 3; k++) solution.jets[3 * v + k] = x[3 * node + k];
    for (let k = 0; k < 2; k++) solution.trends[2 * v + k] = x[3 * part.hubs[node] + 1 + k];
  });
  return solution;
}

/** With about a twelfth of the vertices. */
function coarsened({ data, plan, vertexOfSide }: Plate): Plate {
  return buildPlate(data, { ...plan, crowd: (250 * data.sites.length) / vertexOfSide.length, keepsExact: false });
}

/**
 * Detail that a mesh cannot show acts as noise. So a triangle's data may weigh only a few times its own stiffness, or
 * the surface would swing across gaps to follow that detail.
 */
function cappedWeights({ data, mesh, contents, scale }: Plate, penalty: Penalty): Float64Array {
  const weights = data.weights.slice();
  for (let t = 0; t + 1 < contents.starts.length; t++) {
    const area = areaOf(mesh, t) * scale * scale;
    const share = 1 / (1 + weightIn(contents, weights, t) / (area * stiffness(penalty, 4 / Math.sqrt(area))));
    for (let i = contents.starts[t]; i < contents.starts[t + 1]; i++) weights[contents.members[i]] *= share || 0;
  }
  return weights;
}

function prolong(coarse: Plate, solution: Solution, { sides, scale }: Plate): Solution {
  // Each vertex is sampled from just inside one of its triangles, and so on its own side of a breakline.
  const { xy, triangles } = sides;
  const inside = xy.slice();
  for (let h = 0; h < triangles.length; h++) {
    for (let axis = 0; axis < 2; axis++) {
      const at = 2 * triangles[h] + axis;
      const middle = (xy[2 * triangles[nextEdge(h)] + axis] + xy[2 * triangles[previousEdge(h)] + axis]) / 2;
      inside[at] = xy[at] + 1e-3 * (middle - xy[at]);
    }
  }
  const sampled = sampleSolution(coarse, solution, inside);
  for (let at = 0; at < xy.length; at++) {
    const value = 3 * (at >> 1);
    sampled.jets[value] += sampled.jets[value + 1 + (at & 1)] * (xy[at] - inside[at]) * scale;
  }
  return sampled;
}

/**
 * Solves each tile with the rings beyond its overlap held. Returns the root-mean-square step at the seams: between a
 * settled vertex and what the next tile would have made it.
 */
function sweep(
  plate: Plate,
  penalty: Penalty,
  terms: Terms,
  solution: Solution,
  { size, overlap }: { size: number; overlap: number },
  report: Report,
): number {
  const { vertexOfSide } = plate;
  const count = plate.mesh.xy.length / 2;
  const tiles = Math.ceil(count / size);
  const rings = new Int32Array(count).fill(NONE);
  let [squares, seams] = [0, 0];
  for (let tile = 0; tile < tiles; tile++) {
    const [first, end] = [tile, tile + 1].map((n) => Math.round((n * count) / tiles));
    const { vertices, triangles, free } = surround(plate, [first, end], overlap, terms.hasVariation ? 2 : 1, rings);
    const part = partOf(plate, triangles);
    const x = new System(part, terms).solve(penalty, { solution, isHeld: (v) => rings[vertexOfSide[v]] > free });
    if (!x) throw unsolved(LOST_IN_ROUNDING);
    part.vertices.forEach((v, node) => {
      if (vertexOfSide[v] >= first) for (let k = 0; k < 3; k++) solution.jets[3 * v + k] = x[3 * node + k];
      else if (rings[vertexOfSide[v]] === 1) {
        squares += (x[3 * node] - solution.jets[3 * v]) ** 2;
        seams++;
      }
    });
    for (const v of vertices) rings[v] = NONE;
    report((tile + 1) / tiles);
  }
  return Math.sqrt(squares / Math.max(seams, 1));
}

/**
 * A run of vertices with `free` rings round it, then `held` more, and their triangles. Each vertex's ring is left in
 * `rings`.
 */
function surround({ mesh }: Plate, [first, end]: number[], overlap: number, held: number, rings: Int32Array) {
  const { starts, members } = leavingEdges(mesh);
  const vertices = Array.from({ length: end - first }, (_, i) => first + i);
  rings.fill(0, first, end);
  const found: number[] = [];
  const wanted = (1 + RING_SHARE * overlap) * (end - first);
  let free = Infinity;
  for (let at = 0, ring = 0; at < vertices.length; at++) {
    const v = vertices[at];
    if (rings[v] > ring && rings[v] >= overlap && vertices.length >= wanted) free = Math.min(free, rings[v]);
    ring = rings[v];
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const a = mesh.triangles[nextEdge(members[i])];
      const b = mesh.triangles[previousEdge(members[i])];
      if (ring < free + held && rings[a] === NONE) rings[vertices[vertices.push(a) - 1]] = ring + 1;
      if (ring < free + held && rings[b] === NONE) rings[vertices[vertices.push(b) - 1]] = ring + 1;
      if (v < a && v < b && rings[a] !== NONE && rings[b] !== NONE) found.push(triangleOf(members[i]));
    }
  }
  return { vertices, triangles: Int32Array.from(found).sort(), free };
}
