// Reads and fits only the points near some rows of a grid.
import { type Crop, widened } from '../../core/crop.ts';
import { systemOf } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { type Bounds, type GridShape, gridSpacing } from '../../core/grid.ts';
import { fitsDegrees, turnsOnto } from '../../core/longitudes.ts';
import { counted } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import type { Spline } from '../../index.ts';
import { loadPartDoubts } from '../../internal.ts';
import { columnNames, fitOtherColumn } from '../columns.ts';
import { type FitOptions, fitLoaded } from '../fit.ts';
import { type Inputs, loadPoints, type Points } from '../input.ts';
import { usageError } from '../options.ts';
import type { Terminal } from '../terminal.ts';
import { refusal } from './options.ts';

type PartOptions = FitOptions & { readonly margin: number; readonly maxEdge: number };

const NOWHERE: Bounds = [Number.MAX_VALUE, Number.MAX_VALUE, Number.MAX_VALUE, Number.MAX_VALUE];
/** The ways in which points fail to make one triangle. */
const NO_SURFACE = ['too-few-points', 'collinear-points', 'invalid-mesh'];

async function loadWindow(input: Inputs, options: FitOptions, window: Bounds, terminal: Terminal) {
  const points = await loadPoints(input, { ...options, zList: true, window }, terminal);
  const { crop } = points;
  if (!crop) throw refusal('a saved spline', 'it is fitted already');
  if (points.breaklines?.length) throw refusal("the input's breaklines", 'a line changes the triangles all along it');
  return { ...points, crop };
}

/** The whole surface ends at its outermost triangles, which no part sees. The error tells where the points end. */
export async function askForBounds(input: Inputs, options: FitOptions, terminal: Terminal): Promise<never> {
  const { crop } = await loadWindow(input, options, NOWHERE, terminal);
  const bounds = crop.bounds.map((side) => toDigits(side, 15));
  throw usageError(
    `--margin needs --bounds, so that all parts share one grid. The points lie within --bounds=${bounds}`,
  );
}

/** Longitudes are joined by a look at all of them, and a window has only one name for its own. */
function checkLongitudes({ geographic, notices, xy }: Points, { bounds, outlines }: Crop, ground: Bounds): void {
  const isNearAntimeridian = (xy: Float64Array) => xy.every((c, i) => i % 2 === 1 || Math.abs(c) > 160);
  const mayJoin = fitsDegrees(bounds) && bounds[2] - bounds[0] > 180;
  const isJoined = notices.some(({ code }) => code === 'antimeridian');
  if (isJoined || (mayJoin && (geographic || [xy, ...outlines].every(isNearAntimeridian)))) {
    throw refusal('longitudes that span more than 180 degrees', 'they may need joining. Project the points first');
  }
  if (geographic && turnsOnto(ground, bounds).some((turn) => turn !== 0)) {
    throw usageError(`With --margin, --bounds must name longitudes as the points do: ${bounds[0]} to ${bounds[2]}.`);
  }
}

/** A surface for each column, or none where its points make no triangle. */
async function fitColumns(input: Inputs, points: Points & { crop: Crop }, options: PartOptions, terminal: Terminal) {
  const { layers = [], crop } = points;
  const { skewOf } = await loadPartDoubts();
  const shaping = { ...options, skew: skewOf(crop) };
  const names = columnNames(layers, options);
  const splines: (Spline | undefined)[] = [];
  let summary: object = { input, points: points.values.length, method: options.method };
  for (const [k, name] of names.entries()) {
    const earlier = splines.find(Boolean);
    try {
      if (earlier) splines.push(fitOtherColumn(earlier, layers[k], name, options, terminal));
      else {
        const fit = await fitLoaded(
          input,
          { ...points, values: layers[k]?.values ?? points.values },
          shaping,
          terminal,
        );
        splines.push(fit.spline);
        summary = fit.summary;
      }
    } catch (error) {
      // With nothing left out, the whole would fail too.
      if (!(error instanceof TrisplineError && NO_SURFACE.includes(error.code)) || crop.outlines.length === 0)
        throw error;
      const count = points.values.length;
      const message = `No triangle within --max-edge joins the ${counted(count, 'point')} near this part, so ${name} is all gaps.`;
      terminal.notify([{ code: 'empty-part', count, message }]);
      splines.push(undefined);
    }
  }
  return { splines, names, summary };
}

export async function loadPart(
  input: Inputs,
  options: PartOptions,
  grid: GridShape,
  rows: readonly [first: number, end: number],
  terminal: Terminal,
) {
  const { margin, maxEdge } = options;
  const [xmin, ymin, xmax] = grid.bounds;
  const [, dy] = gridSpacing(grid);
  const ground: Bounds = [xmin, ymin + rows[0] * dy, xmax, ymin + (rows[1] - 1) * dy];
  // A node just off a triangle still takes its value.
  const window = widened(ground, Math.max(margin, 1.01 * maxEdge));
  const points = await loadWindow(input, options, window, terminal);
  const { crop } = points;
  checkLongitudes(points, crop, ground);
  const { splines, names, summary } = await fitColumns(input, points, options, terminal);
  const { findUnsureGround } = await loadPartDoubts();
  const unsure = splines.flatMap((spline) =>
    spline ? findUnsureGround(spline.fit, { ground, window, maxEdge, crop }) : [],
  );
  const kept = { margin, totalPoints: crop.count, skippedFiles: crop.skippedFiles };
  return { splines, names, unsure, bounds: crop.bounds, summary: { ...summary, ...kept }, ...systemOf(points) };
}
