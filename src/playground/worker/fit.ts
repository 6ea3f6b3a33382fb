// From a recipe to splines. Each step keeps its last result, so a new method or value reuses the points and the mesh.
import { memo } from '../../core/memo.ts';
import { counted } from '../../core/notices.ts';
import { checkedValues, resolveFunction } from '../../formula/index.ts';
import { interpolate, interpolateFunction, type Mesh, type Method, type Notice, type Spline } from '../../index.ts';
import { packForView } from '../../view/handover.ts';
import { lastResult } from './cache.ts';
import { type Ground, groundOf } from './ground.ts';
import type { Report } from './jobs.ts';
import { isSampled, type Recipe } from './recipe.ts';

export interface Summary {
  readonly points: number;
  readonly triangles: number;
  readonly method: Method;
  /** To triangulate and fit. Absent for a saved spline. */
  readonly milliseconds?: number;
  /** The name of the values. */
  readonly label: string;
}

interface Fitted {
  readonly splines: Spline[];
  readonly ground: Ground;
  readonly milliseconds: number;
}

const fits = lastResult<Fitted>();
/** Unlike any that an earlier worker gave. */
const idOf = memo((_: Mesh) => Math.random());

function valuesOf({ mesh, values: given, xy }: Ground, { formula, edits }: Recipe): Float64Array {
  const values = given?.slice() ?? new Float64Array(xy.length / 2);
  if (formula !== undefined) checkedValues(resolveFunction(formula), mesh.xy, values.length, values);
  for (const { point, value } of edits) if (value !== undefined) values[point] = value;
  return values;
}

function fitOne(ground: Ground, recipe: Recipe, method: Method): Spline {
  const { formula, derivatives, min, max, outside } = recipe;
  if (ground.spline) return ground.spline;
  if (formula !== undefined && (derivatives === 'exact' || method === 'lagrange')) {
    return interpolateFunction(ground.mesh, formula, { method });
  }
  const values = valuesOf(ground, recipe);
  const { gradients, hessians } = ground;
  const hasRange = (min ?? max) !== null && !isSampled(recipe);
  return interpolate(ground.mesh, derivatives === 'auto' ? { values, gradients, hessians } : values, {
    method,
    derivatives: derivatives === 'exact' ? 'auto' : derivatives,
    range: hasRange ? [min ?? -Infinity, max ?? Infinity] : undefined,
    missing: 'drop',
    outside,
  });
}

/** The recipe's spline, and then the one it is compared with. */
export function splinesOf(recipe: Recipe, report: Report): Promise<Fitted> {
  return fits(recipe, async () => {
    const ground = await groundOf(recipe, report);
    report({ label: `Fitting ${counted(ground.xy.length / 2, 'point')}` });
    const start = performance.now();
    const first = fitOne(ground, recipe, recipe.method);
    const milliseconds = ground.milliseconds + performance.now() - start;
    return {
      splines: recipe.compare ? [first, fitOne(ground, recipe, recipe.compare)] : [first],
      ground,
      milliseconds,
    };
  });
}

interface Request {
  readonly recipe: Recipe;
  /** The ids of the meshes that the page has, which are not sent again. */
  readonly held: number[];
  readonly hasGpu: boolean;
  readonly shadesError: boolean;
}

export async function fitForPage(input: Request, report: Report) {
  const { splines, ground, milliseconds } = await splinesOf(input.recipe, report);
  const sent = new Set(input.held);
  const reference = input.shadesError ? input.recipe.formula : undefined;
  report({ label: reference ? 'Measuring the error' : 'Getting ready to draw' });
  const packed = splines.map((spline) => {
    const meshId = idOf(spline.mesh);
    const isNew = !sent.has(meshId);
    sent.add(meshId);
    return { meshId, spline: packForView(spline, { withMesh: isNew, withIndex: input.hasGpu, reference }) };
  });
  const [{ mesh, method, notices: own }] = splines;
  const summary: Summary = {
    points: ground.count,
    triangles: mesh.triangulation.triangles.length / 3,
    method,
    milliseconds: ground.spline ? undefined : milliseconds,
    label: ground.used?.z?.name ?? '',
  };
  const { columns, used } = ground;
  const notices: Notice[] = [...(ground.notices ?? []), ...own];
  return { packed, summary, notices, columns, used: [used?.x, used?.y, used?.z].map((column) => column?.number ?? 0) };
}
