import { checkChoice, checkOptionNames } from '../core/arguments.ts';
import { ESTIMATOR_NAMES, ESTIMATORS, type EstimatorName } from '../derivatives/estimators.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS, METHODS, type Method } from '../elements/methods.ts';
import { Mesh } from '../mesh/mesh.ts';
import { copyPoints } from '../mesh/sites.ts';
import { triangulatePoints } from '../mesh/triangulate.ts';
import { type Column, type Data, DUPLICATE_RULES, type DuplicateRule, gatherColumn, readColumns } from './data.ts';
import { findGaps, MISSING_RULES, type MissingRule } from './missing.ts';
import { Spline } from './spline.ts';

export interface InterpolateOptions {
  /** The element on each triangle. Default `'clough-tocher'`. */
  readonly method?: Method;
  /** How derivatives that the data lack are estimated. Default `'auto'`. */
  readonly derivatives?: EstimatorName;
  /** What a repeated site takes. Default `'mean'`. */
  readonly duplicates?: DuplicateRule;
  /** What becomes of a point whose data are NaN or infinite. Default `'error'`. */
  readonly missing?: MissingRule;
}

type Settings = Required<InterpolateOptions>;

/** The points under a spline, and the mesh that they last made, which new data with the same gaps can reuse. */
interface Ground {
  readonly source: Mesh | Float64Array;
  readonly mesh?: Mesh;
  readonly kept?: Uint8Array;
}

/** A smooth surface through data at the points of a mesh, or at flat coordinates `[x0, y0, x1, y1, ...]`. */
export function interpolate(meshOrXy: Mesh | ArrayLike<number>, data: Data, options: InterpolateOptions = {}): Spline {
  const settings = resolveSettings(options);
  return fitSpline({ source: meshOrXy instanceof Mesh ? meshOrXy : copyPoints(meshOrXy) }, data, settings);
}

function resolveSettings(options: InterpolateOptions): Settings {
  checkOptionNames(options, ['method', 'derivatives', 'duplicates', 'missing']);
  return {
    method: checkChoice('method', options.method ?? 'clough-tocher', METHODS),
    derivatives: checkChoice('derivatives', options.derivatives ?? 'auto', ESTIMATOR_NAMES),
    duplicates: checkChoice('duplicates', options.duplicates ?? 'mean', DUPLICATE_RULES),
    missing: checkChoice('missing', options.missing ?? 'error', MISSING_RULES),
  };
}

function fitSpline(ground: Ground, data: Data, settings: Settings): Spline {
  const { source } = ground;
  const element = ELEMENTS[settings.method];
  const points = source instanceof Mesh ? source.xy : source;
  const columns = readColumns(data, points.length / 2, element.order);
  const checked = settings.missing === 'error' ? columns : [...columns, { name: 'xy', stride: 2, numbers: points }];
  const gaps = findGaps(checked, settings.missing, source instanceof Mesh ? source.sites.vertexOfPoint : undefined);
  const mesh = meshOn(ground, gaps?.kept);
  const field = completeField(mesh, columns, settings);
  return new Spline({
    mesh,
    method: settings.method,
    field,
    patches: element.patches(field),
    notices: gaps ? [gaps.notice, ...mesh.notices] : mesh.notices,
    refit: refitter({ source, mesh, kept: gaps?.kept }, settings),
  });
}

// Apart from `fitSpline`, so that the closure does not keep the caller's data alive.
function refitter(ground: Ground, settings: Settings): (data: Data) => Spline {
  return (data) => fitSpline(ground, data, settings);
}

function meshOn({ source, mesh, kept: keptBefore }: Ground, kept?: Uint8Array): Mesh {
  const hasSameGaps = kept && keptBefore ? kept.every((flag, p) => flag === keptBefore[p]) : kept === keptBefore;
  if (mesh && hasSameGaps) return mesh;
  if (source instanceof Mesh) return kept ? source.keeping(kept) : source;
  return triangulatePoints(source, kept);
}

/** The data at the vertices, with estimates for the derivatives that the element needs and the user did not give. */
function completeField({ sites, triangulation }: Mesh, columns: Column[], settings: Settings): Field {
  const { order } = ELEMENTS[settings.method];
  const [values, gradients, hessians] = columns.map((column) => gatherColumn(column, sites, settings.duplicates));
  const estimated =
    order !== 0 && columns.length <= order && ESTIMATORS[settings.derivatives](triangulation, values, order, gradients);
  const fallback = estimated || { gradients: new Float64Array(0), hessians: new Float64Array(0) };
  return {
    mesh: triangulation,
    values,
    gradients: gradients ?? fallback.gradients,
    hessians: hessians ?? fallback.hessians,
    edgeRule: estimated ? 'neighbour' : 'normal',
  };
}
