import { checkChoice, checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { ESTIMATOR_NAMES, type EstimatorName } from '../derivatives/estimators.ts';
import { ELEMENTS, METHODS, type Method } from '../elements/methods.ts';
import { meshBuilder } from '../mesh/builder.ts';
import { Mesh } from '../mesh/mesh.ts';
import { plainShape, SHAPE_OPTIONS } from '../mesh/shape.ts';
import { copyPoints } from '../mesh/sites.ts';
import { checkData, DUPLICATE_RULES, type DuplicateRule, gatherColumn, type PointData } from './data.ts';
import { patchesOf } from './field-patches.ts';
import { fitNotices } from './fit-notices.ts';
import { findGaps, MISSING_RULES, type MissingRule } from './missing.ts';
import { checkRange, checkValues } from './range.ts';
import { Spline } from './spline.ts';
import { type FieldSettings, vertexField } from './vertex-field.ts';

export const OUTSIDE_RULES = ['nan', 'nearest'] as const;

export interface InterpolateOptions {
  /** The element on each triangle. Default `'clough-tocher'`. */
  readonly method?: Method;
  /** How derivatives that the data lack are estimated. Default `'auto'`. */
  readonly derivatives?: EstimatorName;
  /** What a repeated site takes. Default `'mean'`. */
  readonly duplicates?: DuplicateRule;
  /** What becomes of a point whose data are NaN or infinite. Default `'error'`. */
  readonly missing?: MissingRule;
  /** `[min, max]`, which the surface stays within. Either may be infinite. */
  readonly range?: ArrayLike<number>;
  /** The surface outside the domain: NaN, or the value at the nearest point of the boundary. Default `'nan'`. */
  readonly outside?: 'nan' | 'nearest';
}

interface Settings extends FieldSettings {
  readonly missing: MissingRule;
}

/** The options that new values are fitted with, beside those that show in the patches and the mesh. */
export type DataRules = Required<Pick<InterpolateOptions, 'derivatives' | 'duplicates' | 'missing'>>;

/** The points under a spline, and the mesh that they last made, which new data with the same gaps can reuse. */
interface Ground {
  readonly points: Float64Array;
  /** Of a finished mesh; it tells which points are never read. */
  readonly vertexOfPoint?: Int32Array;
  readonly build: (kept?: Uint8Array, masks?: boolean) => Mesh;
  readonly mesh?: Mesh;
  readonly kept?: Uint8Array;
}

/** A smooth surface through data at the points of a mesh, or at flat coordinates `[x0, y0, x1, y1, ...]`. */
export function interpolate(
  meshOrXy: Mesh | ArrayLike<number>,
  data: PointData,
  options: InterpolateOptions = {},
): Spline {
  const settings = resolveSettings(options);
  if (meshOrXy instanceof Mesh) return fitSpline(groundOfMesh(meshOrXy), data, settings);
  const points = copyPoints(meshOrXy);
  return fitSpline({ points, build: meshBuilder(points, plainShape(points)) }, data, settings);
}

function resolveSettings(options: InterpolateOptions): Settings {
  const misplaced = SHAPE_OPTIONS.find((name) => name in Object(options));
  if (misplaced) {
    const advice = `Write interpolate(triangulate(xy, { ${misplaced} }), data).`;
    throw new TrisplineError('invalid-argument', `${misplaced} is an option of triangulate. ${advice}`);
  }
  checkOptionNames(options, ['method', 'derivatives', 'duplicates', 'missing', 'range', 'outside']);
  const method = checkChoice('method', options.method ?? 'clough-tocher', METHODS);
  return {
    method,
    derivatives: checkChoice('derivatives', options.derivatives ?? 'auto', ESTIMATOR_NAMES),
    duplicates: checkChoice('duplicates', options.duplicates ?? 'mean', DUPLICATE_RULES),
    missing: checkChoice('missing', options.missing ?? 'error', MISSING_RULES),
    range: options.range === undefined ? undefined : checkRange(options.range, method),
    isExtended: checkChoice('outside', options.outside ?? 'nan', OUTSIDE_RULES) === 'nearest',
  };
}

function groundOfMesh(mesh: Mesh): Ground {
  const { vertexOfPoint } = mesh.sources?.sites ?? mesh.sites;
  const points = mesh.xy.subarray(0, 2 * vertexOfPoint.length);
  return { points, vertexOfPoint, build: (kept, masks) => (kept ? mesh.keeping(kept, masks) : mesh) };
}

function fitSpline(ground: Ground, data: PointData, settings: Settings): Spline {
  const { points } = ground;
  const { method, derivatives, duplicates, missing } = settings;
  const columns = checkData(data, points.length / 2, ELEMENTS[method].order);
  const checked = missing === 'error' ? columns : [...columns, { name: 'xy', stride: 2, numbers: points }];
  const gaps = findGaps(checked, missing, ground.vertexOfPoint);
  const mesh = meshOn(ground, gaps?.kept, missing === 'mask');
  if (settings.range) checkValues(columns[0].numbers, mesh.sites.vertexOfPoint, settings.range);
  const atSites = columns.map((column) => gatherColumn(column, mesh.sources?.sites ?? mesh.sites, duplicates));
  const field = vertexField(mesh, atSites, settings);
  const patches = patchesOf(mesh.triangulation, field, method);
  return new Spline({
    mesh,
    method,
    field,
    patches,
    notices: () => [
      ...(gaps ? [gaps.notice] : []),
      ...mesh.notices,
      ...fitNotices(mesh, atSites, field, patches, settings),
    ],
    rules: { derivatives, duplicates, missing },
    refit: refitter({ ...ground, mesh, kept: gaps?.kept }, settings),
  });
}

// Apart from `fitSpline`, so that the closure does not keep the caller's data alive.
function refitter(ground: Ground, settings: Settings): (data: PointData) => Spline {
  return (data) => fitSpline(ground, data, settings);
}

function meshOn({ build, mesh, kept: keptBefore }: Ground, kept: Uint8Array | undefined, masks: boolean): Mesh {
  const hasSameGaps = kept && keptBefore ? kept.every((flag, p) => flag === keptBefore[p]) : kept === keptBefore;
  return mesh && hasSameGaps ? mesh : build(kept, masks);
}
