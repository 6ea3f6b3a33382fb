// The options that shape a triangulation, checked and copied into plain data.
import { checkWhole, countPoints, demand, isArrayLike, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { type Bounds, boundsOf } from '../core/grid.ts';
import { isOtherConvention, longitudesNear } from '../core/longitudes.ts';
import { copyNumbers, MAX_COORDINATE } from './sites.ts';

/** A ring or line: flat `[x0, y0, x1, y1, ...]`, `[x, y]` pairs, or the 0-based `indices` of data points. */
export type Path = ArrayLike<number> | readonly ArrayLike<number>[] | { readonly indices: ArrayLike<number> };

export interface TriangulateOptions {
  /** The outline of the domain, or several. By default it is the convex hull of the points. */
  readonly boundary?: Path | readonly Path[];
  /** Rings that are cut out of the domain. */
  readonly holes?: Path | readonly Path[];
  /** Lines that no triangle crosses, and along which the surface may crease. */
  readonly breaklines?: Path | readonly Path[];
  /**
   * Leaves out the triangles that have a longer edge. With `rescale`, it is measured in the unit box, and with `geographic` in metres.
   * `'auto'` chooses a length that leaves out the gaps in the data, and tells it in a notice.
   */
  readonly maxEdge?: number | 'auto';
  /** Works as if the points spanned the unit box, for axes in different units. */
  readonly rescale?: boolean;
  /** Takes x and y as degrees of longitude and latitude, and measures lengths and angles on the ground. */
  readonly geographic?: boolean;
  /** @internal For a part of a survey, with `maxEdge` alone: the skew that breaks the ties of the whole. */
  readonly skew?: number;
}

export const LINE_KINDS = ['boundary', 'holes', 'breaklines'] as const;
export const SHAPE_OPTIONS = [...LINE_KINDS, 'maxEdge', 'rescale', 'geographic'] as const;

export interface Line {
  readonly kind: (typeof LINE_KINDS)[number];
  /** What messages call it, such as `holes[2]`. */
  readonly name: string;
  readonly xy: Float64Array;
}

export interface Shape {
  readonly lines: readonly Line[];
  readonly maxEdge: number | 'auto';
  readonly rescale: boolean;
  readonly geographic?: boolean;
  readonly skew?: number;
}

export const PLAIN: Shape = { lines: [], maxEdge: Infinity, rescale: false };

export function isPlain({ lines, maxEdge, rescale, geographic }: Shape): boolean {
  return lines.length === 0 && maxEdge === Infinity && !rescale && !geographic;
}

export function resolveShape(options: TriangulateOptions, points: Float64Array): Shape {
  const { maxEdge = Infinity, rescale = false, geographic = false } = options;
  demand(
    'maxEdge',
    maxEdge,
    maxEdge === 'auto' || (typeof maxEdge === 'number' && maxEdge > 0),
    "a length above 0, or 'auto'",
  );
  demand('rescale', rescale, typeof rescale === 'boolean', 'true or false');
  demand('geographic', geographic, typeof geographic === 'boolean', 'true or false');
  if (geographic && rescale) {
    throw new TrisplineError('invalid-argument', 'rescale and geographic each set the units of x and y. Choose one.');
  }
  const lines = LINE_KINDS.flatMap((kind) => linesIn(options[kind] ?? [], kind, kind, points));
  if (!geographic) return { lines, maxEdge, rescale, ...(options.skew && { skew: options.skew }) };
  const bounds = boundsOf(points);
  return { lines: lines.map((line) => inConventionOf(bounds, line)), maxEdge, rescale, geographic };
}

export function inConventionOf(points: Bounds, line: Line): Line {
  return isOtherConvention(boundsOf(line.xy), points) ? { ...line, xy: longitudesNear(line.xy, points) } : line;
}

/** No flat line has two or three numbers, so a list that short is a position. */
const isPosition = (item: unknown): item is ArrayLike<number> =>
  isArrayLike(item) && typeof item[0] !== 'object' && (item.length === 2 || item.length === 3);

export function linesIn(given: unknown, kind: Line['kind'], name: string, points: Float64Array, depth = 0): Line[] {
  if (Array.isArray(given) && depth < 2 && typeof (given[0] ?? given) === 'object' && !isPosition(given[0])) {
    return given.flatMap((path, i) => linesIn(path, kind, `${name}[${i}]`, points, depth + 1));
  }
  const flat = flatten(given, kind, name, points);
  const fewest = kind === 'breaklines' ? 2 : 3;
  if (countPoints(name, flat) < fewest) {
    throw new TrisplineError('invalid-outline', `${name} needs at least ${fewest} points.`);
  }
  const xy = copyNumbers(flat);
  const bad = xy.findIndex((coordinate) => !(Math.abs(coordinate) <= MAX_COORDINATE));
  if (bad < 0) return [{ kind, name, xy }];
  throw new TrisplineError('not-finite', `Vertex ${bad >> 1} of ${name} has ${shown(flat[bad])} for a coordinate.`);
}

function flatten(path: unknown, kind: Line['kind'], name: string, points: Float64Array): ArrayLike<number> {
  const { indices } = Object(path);
  if (isArrayLike(indices)) {
    return Array.from(indices).flatMap((index) => {
      const point = checkWhole(`An index in ${name}`, index, 0, points.length / 2 - 1);
      return [points[2 * point], points[2 * point + 1]];
    });
  }
  if (!Array.isArray(path) || !isPosition(path[0])) return path as ArrayLike<number>;
  return path.flatMap((position, i) => {
    if (isPosition(position) && (position.length === 2 || kind !== 'breaklines')) return [position[0], position[1]];
    throw new TrisplineError(
      'invalid-argument',
      `Vertex ${i} of ${name} must be [x, y], not ${shown(position)}. Give heights with the points and their data.`,
    );
  });
}
