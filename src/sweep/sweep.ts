import { measureInBands } from '../accuracy/error-map.ts';
import { advance, resolveJob } from '../accuracy/job.ts';
import { roundingFloor } from '../accuracy/rounding.ts';
import type { ErrorFigures, ErrorMapOptions } from '../accuracy/types.ts';
import { TrisplineError } from '../core/errors.ts';
import { counted, type Notice } from '../core/notices.ts';
import { withRemedy } from '../core/remedy.ts';
import type { Method } from '../elements/methods.ts';
import type { FunctionInput } from '../formula/index.ts';
import type { Gpu } from '../gpu/index.ts';
import { refine } from '../mesh/build/refine.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Spline } from '../spline/spline.ts';
import { degreesOfFreedom, fitFunction, longestEdge } from './fit.ts';
import { resolveSettings, type Settings } from './settings.ts';
import type { Sweep, SweepOptions, SweepRow } from './types.ts';

/** With fewer nodes to a triangle than this, a grid may miss the largest errors. */
const FEW_NODES = 4;
/** Work pauses this often, so that a cancellation can arrive. */
const PAUSE_MS = 50;

/** One method on one function, level after level. */
interface Series {
  readonly label: string;
  readonly input: FunctionInput;
  readonly method: Method;
  readonly rows: SweepRow[];
}

/** Measures each method on each function, on ever finer meshes. */
export async function sweep(options: SweepOptions = {}): Promise<Sweep> {
  const settings = resolveSettings(options);
  const { levels, shape, quantity, derivatives } = settings;
  const all = settings.functions.flatMap((f) => settings.methods.map((method): Series => ({ ...f, method, rows: [] })));
  const notices = new Map<string, Notice>();
  const pause = pauser();
  let { mesh } = settings;
  for (let level = 1; level <= levels; level++) {
    if (level > 1) mesh = refine(mesh);
    for (const [k, series] of all.entries()) {
      const onProgress = (share: number) => advance(options, (level - 1 + (k + share) / all.length) / levels);
      await pause();
      onProgress(0);
      const measure = (spline: Spline) =>
        figuresOf(spline, series.input, { ...shape, quantity, values: false, onProgress }, pause, options.gpu);
      const [row, spline, found] = await nextRow(series, mesh, settings, measure);
      series.rows.push(row);
      for (const notice of found) if (!notices.has(notice.code)) notices.set(notice.code, notice);
      await options.onRow?.(row, spline);
    }
  }
  return { ...shape, quantity, derivatives, rows: all.flatMap(({ rows }) => rows), notices: [...notices.values()] };
}

function pauser(): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < PAUSE_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = performance.now();
  };
}

async function figuresOf(spline: Spline, f: FunctionInput, options: ErrorMapOptions, pause: () => unknown, gpu?: Gpu) {
  const job = resolveJob(spline, f, options);
  if (gpu) return gpu.measure(job);
  const steps = measureInBands(job);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await pause();
  }
}

async function nextRow(
  { label, input, method, rows }: Series,
  mesh: Mesh,
  { derivatives, degree, quantity }: Settings,
  measure: (spline: Spline) => Promise<ErrorFigures>,
): Promise<[SweepRow, Spline, Notice[]]> {
  const choice = { method, derivatives, degree };
  const start = performance.now();
  const spline = fitFunction(mesh, input, choice);
  const fitted = performance.now();
  const figures = await measure(spline);
  const errorSeconds = (performance.now() - fitted) / 1000;
  const { max, at, mean, rms, resolution } = figures;
  if (figures.inside === 0) throw new TrisplineError('invalid-argument', figures.notices[0].message);

  const floor = roundingFloor(spline, quantity === 'value' ? 0 : 1);
  const coarser = rows.at(-1);
  const orderOf = (figure: 'max' | 'mean' | 'rms') => {
    const isClear = (of: SweepRow | ErrorFigures) => of.max > of.resolution && of[figure] > floor;
    return coarser && isClear(coarser) && isClear(figures) ? Math.log2(coarser[figure] / figures[figure]) : null;
  };
  const row: SweepRow = {
    function: label,
    method,
    level: rows.length + 1,
    triangles: mesh.triangulation.triangles.length / 3,
    h: longestEdge(mesh.triangulation),
    dofs: degreesOfFreedom(mesh.triangulation, choice),
    max,
    at,
    mean,
    rms,
    maxOrder: orderOf('max'),
    meanOrder: orderOf('mean'),
    rmsOrder: orderOf('rms'),
    resolution,
    fitSeconds: (fitted - start) / 1000,
    errorSeconds,
  };
  return [row, spline, noticesOf(row, figures)];
}

function noticesOf(row: SweepRow, { width, height, inside, max, resolution, notices }: ErrorFigures): Notice[] {
  const all = notices.filter(({ code }) => code !== 'below-resolution');
  if (max <= resolution) {
    const message = `Some errors are only rounding, and have no order: first ${row.method} on level ${row.level}.`;
    all.push({ code: 'below-resolution', count: 1, message });
  }
  if (width * height < FEW_NODES * row.triangles) {
    const problem =
      `From level ${row.level} on, ${counted(inside, 'node')} sample ${counted(row.triangles, 'triangle')}, ` +
      'and may miss the largest errors.';
    const suggestion = { option: 'width', along: [{ option: 'height' }], direction: 'higher' } as const;
    all.push({ code: 'coarse-grid', count: inside, ...withRemedy(problem, suggestion) });
  }
  return all;
}
