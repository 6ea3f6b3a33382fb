// Makes edges meet only at shared vertices. Contour lines otherwise touch at saddles, run along the boundary round a
// plateau, and double back along a valley floor, each only to within rounding.

import { TrisplineError } from '../../core/errors.ts';
import type { BoxIndex } from '../../mesh/computed.ts';
import { orientation } from '../../mesh/predicates.ts';
import { joinBoxes } from '../../mesh/search/box-join.ts';
import { indexCorners } from '../../mesh/search/box-tree.ts';
import type { StepGraph } from './step-graph.ts';

/** The edges that one round added, whose item i is edge `first + i`. */
export interface EdgeIndex {
  readonly first: number;
  readonly index: BoxIndex;
}

/** Each split shortens an edge and each merge removes a vertex, so two or three rounds are usual. */
const MAX_ROUNDS = 200;

/**
 * Merges vertices within twice `reach`, splits edges at vertices within `reach` and at crossings, and sums edges that
 * coincide. Changed edges are added anew and checked again. Returns indexes that together hold every edge.
 */
export function nodeEdges(graph: StepGraph, reach: number): EdgeIndex[] {
  const rounds: EdgeIndex[] = [];
  for (let first = 0; first < graph.edgeCount; ) {
    if (rounds.length === MAX_ROUNDS) {
      const message = 'Contour lines lie too close together for their coordinates to tell apart. Use fewer levels.';
      throw new TrisplineError('limit-exceeded', message);
    }
    const { xy, origins, edgeCount } = graph;
    const index = indexCorners(xy, edgeCount - first, (e, k) => origins[2 * (first + e) + (k & 1)], reach);
    rounds.push({ first, index });
    const repairs = new Repairs(graph, reach);
    for (const earlier of rounds) {
      joinBoxes(index, earlier.index, (e, f) => repairs.compare(first + e, earlier.first + f));
    }
    repairs.apply();
    first = edgeCount;
  }
  return rounds;
}

class Repairs {
  private readonly graph: StepGraph;
  private readonly squaredReach: number;
  /** From a vertex to an earlier one that takes its place. */
  private readonly merges = new Map<number, number>();
  private readonly splits = new Map<number, number[]>();

  constructor(graph: StepGraph, reach: number) {
    this.graph = graph;
    this.squaredReach = reach * reach;
  }

  compare(e: number, f: number): void {
    const { xy, origins, steps } = this.graph;
    if (steps[e] === 0 || steps[f] === 0) return;
    const a = origins[2 * e];
    const b = origins[2 * e + 1];
    const c = origins[2 * f];
    const d = origins[2 * f + 1];
    if ((a === c && b === d) || (a === d && b === c)) {
      steps[e] += a === c ? steps[f] : -steps[f];
      steps[f] = 0;
      return;
    }
    const snaps = this.snap(e, c) + this.snap(e, d) + this.snap(f, a) + this.snap(f, b);
    if (snaps > 0 || a === c || a === d || b === c || b === d) return;
    if (orientation(xy, a, b, c) > 0 === orientation(xy, a, b, d) > 0) return;
    const fromA = orientation(xy, c, d, a);
    const fromB = orientation(xy, c, d, b);
    if (fromA > 0 === fromB > 0) return;
    const [x, y] = [0, 1].map((k) => xy[2 * a + k] + (fromA / (fromA - fromB)) * (xy[2 * b + k] - xy[2 * a + k]));
    const crossing = this.graph.addVertex(x, y);
    this.split(e, crossing);
    this.split(f, crossing);
  }

  apply(): void {
    const { graph, merges, splits } = this;
    if (merges.size + splits.size === 0) return;
    const isMerged = new Uint8Array(graph.vertexCount);
    for (const v of merges.keys()) isMerged[v] = 1;
    for (let e = 0, count = graph.edgeCount; e < count; e++) {
      const a = graph.origins[2 * e];
      const b = graph.origins[2 * e + 1];
      const step = graph.steps[e];
      if (step === 0 || !(isMerged[a] || isMerged[b] || splits.has(e))) continue;
      graph.steps[e] = 0;
      const between = [...new Set(splits.get(e))].sort((p, q) => graph.along(a, b, p) - graph.along(a, b, q));
      const chain = [a, ...between, b].map((v) => this.rootOf(v));
      for (let i = 1; i < chain.length; i++) graph.addEdge(chain[i - 1], chain[i], step);
    }
  }

  /** 1 if vertex v is to join edge e, and else 0. */
  private snap(e: number, v: number): number {
    const { xy, origins } = this.graph;
    const a = origins[2 * e];
    const b = origins[2 * e + 1];
    if (v === a || v === b) return 0;
    const x = xy[2 * v] - xy[2 * a];
    const y = xy[2 * v + 1] - xy[2 * a + 1];
    const dx = xy[2 * b] - xy[2 * a];
    const dy = xy[2 * b + 1] - xy[2 * a + 1];
    const across = x * dy - y * dx;
    const squaredLength = dx * dx + dy * dy;
    if (across * across > 4 * this.squaredReach * squaredLength) return 0;
    const along = x * dx + y * dy;
    if (x * x + y * y <= 4 * this.squaredReach) this.merge(a, v);
    else if ((x - dx) ** 2 + (y - dy) ** 2 <= 4 * this.squaredReach) this.merge(b, v);
    else if (across * across <= this.squaredReach * squaredLength && along > 0 && along < squaredLength)
      this.split(e, v);
    else return 0;
    return 1;
  }

  private split(e: number, v: number): void {
    if (!this.splits.get(e)?.push(v)) this.splits.set(e, [v]);
  }

  private merge(u: number, v: number): void {
    const [p, q] = [this.rootOf(u), this.rootOf(v)];
    if (p !== q) this.merges.set(Math.max(p, q), Math.min(p, q));
  }

  private rootOf(vertex: number): number {
    let root = vertex;
    for (let next = this.merges.get(root); next !== undefined; next = this.merges.get(root)) root = next;
    return root;
  }
}
