import { interpolateYlGnBu } from 'd3-scale-chromatic';
import { checkOptionNames } from '../core/arguments.ts';
import { boundsOf } from '../core/grid.ts';
import { counted } from '../core/notices.ts';
import { clamp } from '../core/numbers.ts';
import { onSide, sampleBoundary } from './net.ts';
import { checkRegionMap, finitePoints } from './region-map.ts';
import type { RegionMap } from './types.ts';

const [SIDE, MIN_WIDTH, MARGIN, FOOTER] = [900, 620, 28, 56];
const MAX_ISOLINES = 72;
const MAX_MARKED_FOLDS = 200;
const SHADES = 24;
/** The shades run from 2^-3 to 2^3 times the mean Jacobian. */
const OCTAVES = 3;
const [INK, OUTLINE, FOLD] = ['#14304a', '#e8833a', '#d7191c'];

type Parameters = readonly [u: number, v: number];

/** Draws a map's isolines over its Jacobian in colour, with folds ringed in red and any outline behind. */
export function regionToSvg(map: RegionMap, options: { outline?: ArrayLike<number> } = {}): string {
  checkRegionMap(map);
  checkOptionNames(options, ['outline']);
  const outline = finitePoints('outline', options.outline ?? []);
  const drawn = [outline, sampleBoundary(map, 8), map.grid({ width: 3 * map.size[0], height: 3 * map.size[1] }).xy];
  const pen = new Pen(
    map,
    drawn.filter(({ length }) => length > 0),
  );
  const [width, height] = [pen.width, pen.height + FOOTER];
  const corners = [0, 1, 2, 3].map((side) => onSide(side, 0));
  const circle = ([u, v]: Parameters, radius: number) => {
    const [x, y] = pen.project(map.point(u, v)).split(' ');
    return `<circle cx="${x}" cy="${y}" r="${radius}"/>`;
  };
  const outlinePoints = Array.from({ length: outline.length / 2 }, (_, k) =>
    pen.project(outline.subarray(2 * k, 2 * k + 2)),
  );
  const folds = map.folds.slice(0, MAX_MARKED_FOLDS).map(({ u, v }) => circle([u, v], 7));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      'font-family="system-ui, sans-serif" font-size="13" stroke-linejoin="round">',
    `<title>${caption(map)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<g id="jacobian" stroke-width="0.6">${shading(map, pen)}</g>`,
    `<path id="isolines" fill="none" stroke="${INK}" stroke-opacity="0.8" stroke-width="0.7" d="${isolines(map, pen)}"/>`,
    `<polygon id="outline" fill="none" stroke="${OUTLINE}" points="${outlinePoints.filter((at, k) => at !== outlinePoints[k - 1]).join(' ')}"/>`,
    `<path id="boundary" fill="none" stroke="${INK}" stroke-width="1.3" d="${pen.through([...corners, corners[0]])}Z"/>`,
    `<g id="corners" fill="${INK}" stroke="#fff" stroke-width="1.5">${corners.map((at) => circle(at, 4.5)).join('')}</g>`,
    `<g id="folds" fill="none" stroke="${FOLD}" stroke-width="1.5">${folds.join('')}</g>`,
    `<text x="${MARGIN}" y="${pen.height + 24}" fill="${map.injective ? INK : FOLD}">${caption(map)}</text>`,
    legend(width - MARGIN - 8 * SHADES, pen.height + 14),
    '</svg>\n',
  ].join('\n');
}

/** Turns points and isolines of a map into path data, north up. */
class Pen {
  readonly width: number;
  readonly height: number;
  readonly project: (point: ArrayLike<number>) => string;
  readonly #map: RegionMap;

  constructor(map: RegionMap, drawn: Float64Array[]) {
    const [xmin, ymin, xmax, ymax] = boundsOf(drawn.flatMap(boundsOf));
    const scale = SIDE / (Math.max(xmax - xmin, ymax - ymin) || 1);
    this.width = Math.max(MIN_WIDTH, Math.ceil(scale * (xmax - xmin)) + 2 * MARGIN);
    this.height = Math.ceil(scale * (ymax - ymin)) + 2 * MARGIN;
    this.project = (point) =>
      `${(this.width / 2 + scale * (point[0] - (xmin + xmax) / 2)).toFixed(2)} ${(MARGIN + scale * (ymax - point[1])).toFixed(2)}`;
    this.#map = map;
  }

  /** The image of a path along knot lines. It is exact: on each span an isoline is a quadratic Bézier curve. */
  through(stops: Parameters[]): string {
    const map = this.#map;
    let path = `M${this.project(map.point(...stops[0]))}`;
    for (let stop = 1; stop < stops.length; stop++) {
      const [[u0, v0], [u1, v1]] = [stops[stop - 1], stops[stop]];
      const spans = Math.round(
        Math.abs(u1 - u0) * (map.size[0] - map.degree) + Math.abs(v1 - v0) * (map.size[1] - map.degree),
      );
      const at = (span: number) => map.point(u0 + ((u1 - u0) * span) / spans, v0 + ((v1 - v0) * span) / spans);
      for (let span = 0; span < spans; span++) {
        const [start, middle, end] = [at(span), at(span + 0.5), at(span + 1)];
        const handle = middle.map((value, axis) => 2 * value - (start[axis] + end[axis]) / 2);
        path += map.degree === 1 ? `L${this.project(end)}` : `Q${this.project(handle)} ${this.project(end)}`;
      }
    }
    return path;
  }
}

/** The knots of one direction, thinned out on a net too fine to draw. */
function drawnKnots({ size, degree }: RegionMap, axis: number): number[] {
  const spans = size[axis] - degree;
  const count = Math.ceil(spans / Math.ceil(spans / MAX_ISOLINES));
  return Array.from({ length: count + 1 }, (_, k) => Math.round((k * spans) / count) / spans);
}

function isolines(map: RegionMap, pen: Pen): string {
  const [us, vs] = [0, 1].map((axis) => drawnKnots(map, axis).slice(1, -1));
  const line = (u0: number, v0: number, u1: number, v1: number) =>
    pen.through([
      [u0, v0],
      [u1, v1],
    ]);
  return [...us.map((u) => line(u, 0, u, 1)), ...vs.map((v) => line(0, v, 1, v))].join('');
}

/** One path for each shade, holding the cells whose Jacobian has it at their middle. */
function shading(map: RegionMap, pen: Pen): string {
  const [us, vs] = [0, 1].map((axis) => drawnKnots(map, axis));
  const paths = new Map<string, string>();
  for (let j = 1; j < vs.length; j++) {
    for (let i = 1; i < us.length; i++) {
      const [u0, u1, v0, v1] = [us[i - 1], us[i], vs[j - 1], vs[j]];
      const ratio = map.jacobian((u0 + u1) / 2, (v0 + v1) / 2) / Math.abs(map.area);
      const colour = ratio > 0 ? shade(Math.floor((SHADES * (1 + Math.log2(ratio) / OCTAVES)) / 2)) : FOLD;
      const cell = pen.through([
        [u0, v0],
        [u1, v0],
        [u1, v1],
        [u0, v1],
        [u0, v0],
      ]);
      paths.set(colour, (paths.get(colour) ?? '') + cell);
    }
  }
  return [...paths].map(([colour, path]) => `<path fill="${colour}" stroke="${colour}" d="${path}"/>`).join('\n');
}

/** Small cells are dark. The darkest end of the scale is left out, so that the isolines show. */
function shade(step: number): string {
  return interpolateYlGnBu(0.66 * (1 - clamp(step, 0, SHADES - 1) / (SHADES - 1)));
}

function legend(x: number, y: number): string {
  const swatches = Array.from(
    { length: SHADES },
    (_, k) => `<rect x="${8 * k}" width="8" height="10" fill="${shade(k)}"/>`,
  );
  const labels = [`1/${2 ** OCTAVES}`, '1', `${2 ** OCTAVES}`].map(
    (label, k) => `<text x="${4 * SHADES * k}" y="24">${label}</text>`,
  );
  return (
    `<g id="legend" transform="translate(${x} ${y})" fill="${INK}" font-size="11" text-anchor="middle" shape-rendering="crispEdges">` +
    `<text x="${4 * SHADES}" y="-6">Jacobian over its mean</text>${swatches.join('')}${labels.join('')}</g>`
  );
}

function caption({ size, degree, injective, folds }: RegionMap): string {
  const verdict = injective ? 'proved one-to-one' : `no proof at ${counted(folds.length, 'place')}`;
  return `${degree === 1 ? 'Bilinear' : 'Biquadratic'} map, ${size.join(' × ')}: ${verdict}`;
}
