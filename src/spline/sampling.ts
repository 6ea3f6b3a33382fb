// Many points at once on the CPU: scattered queries by point location, and grids by scan conversion.

import { turnedBy, turnsOnto } from '../core/longitudes.ts';
import { clampAll } from '../fit/range.ts';
import { Nearest } from '../mesh/search/nearest.ts';
import { locateAll } from '../mesh/search/queries.ts';
import {
  ORIGIN_I,
  ORIGIN_J,
  ScanConverter,
  V_PER_COLUMN,
  V_PER_ROW,
  W_PER_COLUMN,
  W_PER_ROW,
} from '../mesh/search/scan-converter.ts';
import { NONE, type Triangulation } from '../mesh/triangulation.ts';
import type { Band } from './band.ts';
import { fillCubicFan, isCubicFan } from './cubic-fan.ts';
import type { Evaluator } from './evaluator.ts';
import { byOrder, type DerivativeOptions, type Results } from './results.ts';

export type Samples = Results<Float64Array, unknown>;

/** Room for the results at `count` points, all outside so far. */
export function allOutside<Options extends DerivativeOptions>(count: number, options?: Options) {
  return byOrder(options, (order) => new Float64Array((order + 1) * count).fill(Number.NaN));
}

function store(
  evaluator: Evaluator,
  v: number,
  w: number,
  { values, gradients, hessians }: Samples,
  at: number,
  frame?: Float64Array,
): void {
  values[at] = evaluator.value(v, w);
  if (!gradients) return;
  const jet = evaluator.differentiate(v, w, frame);
  gradients[2 * at] = jet[1];
  gradients[2 * at + 1] = jet[2];
  if (hessians) for (let k = 0; k < 3; k++) hessians[3 * at + k] = jet[3 + k];
}

/** Writes the results at some queries into `samples`, which are all outside so far. */
export function fillPoints(mesh: Triangulation, evaluator: Evaluator, xy: Float64Array, samples: Samples): void {
  samplePoints(mesh, evaluator, xy, samples);
  if (evaluator.patches.isExtended) extendPoints(mesh, evaluator, xy, samples);
  clampAll(samples.values, evaluator.patches.range);
}

/** The same for a band of a grid. If x is a longitude, the grid may follow another convention than the mesh. */
export function fillBand(
  mesh: Triangulation,
  evaluator: Evaluator,
  band: Band,
  samples: Samples,
  isGeographic: boolean,
): void {
  const { whole } = band;
  const turns = isGeographic ? turnsOnto(whole.bounds, mesh.bounds) : [0];
  const bands = turns.map((turn) => ({ ...band, whole: { ...whole, bounds: turnedBy(turn, whole.bounds) } }));
  for (const each of bands.toReversed()) sampleBand(mesh, evaluator, each, samples);
  if (evaluator.patches.isExtended) extendBand(mesh, evaluator, bands[0], samples);
  clampAll(samples.values, evaluator.patches.range);
}

function samplePoints(mesh: Triangulation, evaluator: Evaluator, xy: Float64Array, samples: Samples): void {
  locateAll(mesh, xy, (q, t, barycentric) => {
    if (t === NONE) return;
    evaluator.load(t);
    store(evaluator, barycentric[0], barycentric[1], samples, q);
  });
}

export function sampleBand(mesh: Triangulation, evaluator: Evaluator, band: Band, samples: Samples): void {
  const { width } = band.shape;
  const { bottom } = band.window;
  const scanner = new ScanConverter(mesh, band.whole, band.window);
  fillScanned(scanner, evaluator, samples, width, bottom);
  scanner.visitRemaining((i, j, t, v, w) => {
    const at = (j - bottom) * width + i;
    if (!Number.isNaN(samples.values[at])) return;
    evaluator.load(t);
    store(evaluator, v, w, samples, at);
  });
}

/** A function of its own, since V8 compiles a long loop again for each untried line after it. */
function fillScanned(scanner: ScanConverter, evaluator: Evaluator, samples: Samples, width: number, bottom: number) {
  const isFan = !samples.gradients && isCubicFan(evaluator.patches);
  while (scanner.next()) {
    evaluator.load(scanner.triangle);
    if (isFan) fillCubicFan(scanner, evaluator, samples.values, width, bottom);
    else fillSpans(scanner, evaluator, samples, width, bottom);
  }
}

/** Gives the queries that are still NaN the results at their nearest boundary points. */
function extendPoints(mesh: Triangulation, evaluator: Evaluator, xy: Float64Array, samples: Samples): void {
  const nearest = new Nearest(mesh);
  samples.values.forEach((value, q) => {
    if (Number.isNaN(value)) storeNearest(evaluator, nearest, nearest.locate(xy[2 * q], xy[2 * q + 1]), samples, q);
  });
}

export function extendBand(mesh: Triangulation, evaluator: Evaluator, band: Band, samples: Samples): void {
  const nearest = new Nearest(mesh);
  nearest.visitGaps(band.whole, band.window, samples.values, band.shape.width, (node, t) =>
    storeNearest(evaluator, nearest, t, samples, node),
  );
}

function storeNearest(evaluator: Evaluator, nearest: Nearest, t: number, samples: Samples, at: number): void {
  if (t === NONE) return;
  evaluator.load(t);
  store(evaluator, nearest.barycentric[0], nearest.barycentric[1], samples, at, samples.gradients && nearest.frame());
}

function fillSpans(
  scanner: ScanConverter,
  evaluator: Evaluator,
  samples: Samples,
  width: number,
  bottom: number,
): void {
  const { spans, plane, firstRow, endRow } = scanner;
  for (let j = firstRow, r = 0; j < endRow; j++, r += 2) {
    const rowV = plane[V_PER_ROW] * (j - plane[ORIGIN_J]);
    const rowW = plane[W_PER_ROW] * (j - plane[ORIGIN_J]);
    const rowStart = (j - bottom) * width;
    for (let i = spans[r], end = spans[r + 1]; i < end; i++) {
      store(
        evaluator,
        rowV + plane[V_PER_COLUMN] * (i - plane[ORIGIN_I]),
        rowW + plane[W_PER_COLUMN] * (i - plane[ORIGIN_I]),
        samples,
        rowStart + i,
      );
    }
  }
}
