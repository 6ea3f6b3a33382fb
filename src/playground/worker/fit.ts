// From a spec to splines. Each step keeps its last result, so a new method or value reuses the points and the mesh.
import { memo } from '../../core/memo.ts';
import { counted } from '../../core/notices.ts';
import {
  interpolate,
  interpolateFunction,
  type Mesh,
  type Method,
  type Notice,
  type Smoothing,
  type Spline,
} from '../../index.ts';
import { checkedValues, noisyNotices, packForView, resolveFunction } from '../../internal.ts';
import { lastResult } from './cache.ts';
import { type MeshedDataset, meshedDatasetOf } from './dataset.ts';
import type { Report } from './progress.ts';
import { smoothed } from './smooth.ts';
import { isSampled, type Steps, type SurfaceSpec } from './surface-spec.ts';

export interface Summary {
  readonly points: number;
  readonly triangles: number;
  readonly method: Method;
  readonly smoothing?: Smoothing;
  /** The time taken to triangulate and fit. Absent for a saved spline. */
  readonly milliseconds?: number;
  /** The name of the values. */
  readonly label: string;
  /** Along x. */
  readonly width: number;
  readonly steps?: Steps;
}

interface Fitted {
  readonly splines: Spline[];
  readonly dataset: MeshedDataset;
  readonly milliseconds: number;
}

const fits = lastResult<Fitted>();
/** Random, so that it differs from the ids that an earlier worker gave. */
const idOf = memo((_: Mesh) => Math.random());

export function valuesOf(
  { mesh, values: given, xy, series }: MeshedDataset,
  { formula, edits, step }: SurfaceSpec,
): Float64Array {
  const values = given?.slice() ?? new Float64Array(xy.length / 2);
  if (series) values.set(series.valuesAt(step % series.labels.length));
  if (formula !== undefined) checkedValues(resolveFunction(formula), mesh.xy, values.length, values);
  for (const { point, value } of edits) if (value !== undefined) values[point] = value;
  return values;
}

/** A step's values, unless only a whole fit will serve: one with gaps needs another mesh. */
export async function valuesOfStep(spec: SurfaceSpec, report: Report): Promise<Float64Array | undefined> {
  const dataset = await meshedDatasetOf(spec, report);
  const values = valuesOf(dataset, spec);
  return !dataset.gradients && values.every(Number.isFinite) ? values : undefined;
}

function rulesOf(spec: SurfaceSpec) {
  const { min, max, outside } = spec;
  const hasRange = (min ?? max) !== null && !isSampled(spec);
  return { range: hasRange ? [min ?? -Infinity, max ?? Infinity] : undefined, missing: 'drop', outside } as const;
}

function fitOne(dataset: MeshedDataset, spec: SurfaceSpec, method: Method): Spline {
  const { formula, derivatives } = spec;
  if (dataset.spline) return dataset.spline;
  if (formula !== undefined && (derivatives === 'exact' || method === 'lagrange')) {
    return interpolateFunction(dataset.mesh, formula, { method });
  }
  const values = valuesOf(dataset, spec);
  const { gradients, hessians } = dataset;
  return interpolate(dataset.mesh, derivatives === 'auto' ? { values, gradients, hessians } : values, {
    method,
    derivatives: derivatives === 'exact' ? 'auto' : derivatives,
    ...rulesOf(spec),
  });
}

/** The spec's spline, and then the one it is compared with. */
export function splinesOf(spec: SurfaceSpec, report: Report): Promise<Fitted> {
  return fits(spec, async () => {
    const dataset = await meshedDatasetOf(spec, report);
    report({ label: `Fitting ${counted(dataset.xy.length / 2, 'point')}` });
    const start = performance.now();
    const first =
      spec.smooth && !dataset.spline
        ? smoothed(dataset.mesh, valuesOf(dataset, spec), spec, rulesOf(spec), report)
        : fitOne(dataset, spec, spec.method);
    const milliseconds = dataset.milliseconds + performance.now() - start;
    return {
      splines: spec.compare ? [first, fitOne(dataset, spec, spec.compare)] : [first],
      dataset,
      milliseconds,
    };
  });
}

interface Request {
  readonly spec: SurfaceSpec;
  /** The ids of the meshes that the page has, which are not sent again. */
  readonly held: number[];
  readonly hasGpu: boolean;
  readonly shadesError: boolean;
}

export async function fitForPage(input: Request, report: Report) {
  const { splines, dataset, milliseconds } = await splinesOf(input.spec, report);
  const sent = new Set(input.held);
  const reference = input.shadesError ? input.spec.formula : undefined;
  report({ label: reference ? 'Measuring the error' : 'Getting ready to draw' });
  const packed = splines.map((spline) => {
    const meshId = idOf(spline.mesh);
    const isNew = !sent.has(meshId);
    sent.add(meshId);
    return { meshId, spline: packForView(spline, { withMesh: isNew, withIndex: input.hasGpu, reference }) };
  });
  const [{ mesh, method, smoothing, notices: own, fit }] = splines;
  // The gallery's data are known to be exact.
  const advice = input.spec.origin.data === 'file' && !dataset.gradients ? noisyNotices(fit) : [];
  const { series } = dataset;
  const summary: Summary = {
    points: dataset.count,
    triangles: mesh.triangulation.triangles.length / 3,
    method,
    smoothing,
    milliseconds: dataset.spline ? undefined : milliseconds,
    label: dataset.used?.z?.name ?? '',
    width: dataset.mesh.bounds[2] - dataset.mesh.bounds[0],
    steps: series && {
      labels: series.labels,
      stepsPerSecond: series.stepsPerSecond,
      range: series.range,
      frame: series.frame,
    },
  };
  const { columns, used } = dataset;
  // Other nodes are dry at each step, and a notice that changes would never stay dismissed.
  const lasting = own.filter(({ code }) => code !== 'missing-points');
  const notices: Notice[] = [...(dataset.notices ?? []), ...(series ? lasting : [...own, ...advice])].filter(
    ({ code }) => code !== 'high-latitude' || !mesh.triangulation.units,
  );
  return { packed, summary, notices, columns, used: [used?.x, used?.y, used?.z].map((column) => column?.number ?? 0) };
}
