// Grids and queries as passes. Each run is an ordinary band or list of queries, so the numbers are one thread's.
import { memo } from '../core/memo.ts';
import { newArray, runPass } from '../core/passes.ts';
import type { FitDescription } from '../fit/description.ts';
import { patchesOf } from '../fit/field-patches.ts';
import { boundaryEdges } from '../mesh/adjacency.ts';
import { rescaled } from '../mesh/rescale.ts';
import { startGridOf } from '../mesh/search/locator.ts';
import { runTreeOf } from '../mesh/search/scan-converter.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import { patchLength, writePatches } from '../patches/patches.ts';
import type { Band } from '../spline/band.ts';
import { Evaluator, MAX_TABLE_LENGTH, TABLE_COST } from '../spline/evaluator.ts';
import { type PackedSurface, unpackSurface } from '../spline/pack-surface.ts';
import { byOrder, type DerivativeOptions } from '../spline/results.ts';
import { fillBand, fillPoints, type Samples } from '../spline/sampling.ts';

/** A spline less its mesh, as the leader keeps it. */
export interface HeldSurface {
  readonly description: FitDescription;
  readonly packed: PackedSurface;
  readonly isGeographic: boolean;
  uses: number;
  /** Every triangle's coefficients, once the surface has been used often enough. */
  table?: Float64Array;
}

interface Evaluation {
  readonly mesh: Triangulation;
  readonly surface: HeldSurface;
  readonly samples: Samples;
}

const MIN_RUN_NODES = 2 ** 14;
/** The queries of a run are sorted together, and more of them share more triangles. */
const MIN_RUN_QUERIES = 2 ** 14;

function patchesOn(mesh: Triangulation, { packed, description }: HeldSurface) {
  const made = unpackSurface(packed, mesh);
  return 'field' in made ? patchesOf(mesh, made.field, description) : made.patches;
}

/** What is done here is done once, and not by every thread. */
function prepare(mesh: Triangulation, surface: HeldSurface, count: number, options: DerivativeOptions): Evaluation {
  rescaled(mesh);
  const triangles = mesh.triangles.length / 3;
  const length = triangles * patchLength(patchesOn(mesh, surface));
  if (++surface.uses === TABLE_COST && length <= MAX_TABLE_LENGTH && 'field' in surface.packed) {
    const table = newArray(Float64Array, length);
    runPass(fillTable, { mesh, surface, table }, triangles);
    surface.table = table;
  }
  return { mesh, surface, samples: byOrder(options, (order) => newArray(Float64Array, (order + 1) * count)) };
}

/** A thread keeps one evaluator for all its runs of a pass, since V8 would compile its loops again for each new one. */
const evaluatorOf = memo(
  ({ mesh, surface }: Evaluation) => new Evaluator(mesh, patchesOn(mesh, surface), surface.table),
);

/** The results of some points, set to outside. */
function startRun({ values, gradients, hessians }: Samples, first: number, end: number): Samples {
  const part = (all: Float64Array, stride: number) => all.subarray(stride * first, stride * end).fill(Number.NaN);
  return {
    values: part(values, 1),
    gradients: gradients && part(gradients, 2),
    hessians: hessians && part(hessians, 3),
  };
}

export function fillTable(
  input: Omit<Evaluation, 'samples'> & { table: Float64Array },
  first: number,
  end: number,
): void {
  writePatches(patchesOn(input.mesh, input.surface), input.table, first, end);
}

export function fillRows(input: Evaluation & { band: Band }, first: number, end: number): void {
  const { mesh, surface, band } = input;
  const samples = startRun(input.samples, first * band.shape.width, end * band.shape.width);
  const window = { ...band.window, bottom: band.window.bottom + first, top: band.window.bottom + end };
  fillBand(mesh, evaluatorOf(input), { ...band, window }, samples, surface.isGeographic);
}

export function fillQueries(input: Evaluation & { xy: Float64Array }, first: number, end: number): void {
  const samples = startRun(input.samples, first, end);
  fillPoints(input.mesh, evaluatorOf(input), input.xy.subarray(2 * first, 2 * end), samples);
}

export function gridOf(mesh: Triangulation, surface: HeldSurface, band: Band, options: DerivativeOptions): Samples {
  const { width, height } = band.shape;
  const evaluation = prepare(mesh, surface, width * height, options);
  runTreeOf(mesh);
  boundaryEdges(mesh);
  runPass(fillRows, { ...evaluation, band }, height, Math.ceil(MIN_RUN_NODES / width));
  return evaluation.samples;
}

export function samplesOf(
  mesh: Triangulation,
  surface: HeldSurface,
  xy: Float64Array,
  options: DerivativeOptions,
): Samples {
  const evaluation = prepare(mesh, surface, xy.length / 2, options);
  startGridOf(mesh);
  runPass(fillQueries, { ...evaluation, xy }, xy.length / 2, MIN_RUN_QUERIES);
  return evaluation.samples;
}
