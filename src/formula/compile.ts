import { differentiate } from './differentiate.ts';
import { Graph, X, Y } from './graph.ts';
import { lowerFormula } from './lower.ts';
import { Program } from './program.ts';
import { smoothnessTest } from './smoothness-test.ts';
import type { DerivativeOrder, ResolvedFunction } from './types.ts';

const BATCH_LANES = 64;

/** Parses and checks a formula at once. Its derivatives are worked out when first asked for. */
export function compileFormula(source: string): ResolvedFunction {
  const graph = new Graph();
  const root = lowerFormula(graph, source);
  const batch = new Program(graph, [root], BATCH_LANES);
  const byOrder = [new Program(graph, [root], 1)];
  const result = new Float64Array(1);
  return {
    label: source.trim(),
    value(x, y) {
      byOrder[0].at(x, y, result);
      return result[0];
    },
    values: (xy, count, out) => batch.over(xy, count, out),
    isSmoothOver: smoothnessTest(graph, root),
    derivatives(x, y, out, order = 2) {
      byOrder[order] ??= new Program(graph, derivativeTerms(graph, root, order), 1);
      byOrder[order].at(x, y, out);
      return order;
    },
  };
}

function derivativeTerms(graph: Graph, f: number, order: DerivativeOrder): number[] {
  const fx = differentiate(graph, f, X);
  const fy = differentiate(graph, f, Y);
  if (order < 2) return [f, fx, fy];
  return [f, fx, fy, differentiate(graph, fx, X), differentiate(graph, fx, Y), differentiate(graph, fy, Y)];
}
