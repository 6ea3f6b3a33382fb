// Checksums catch accidents. These catch a file that another program wrote wrongly, before anything relies on it.

import { areGeoKeys, MAX_EPSG, MIN_EPSG } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { checkLimit, MAX_POINTS, MAX_TRIANGLES } from '../../core/limits.ts';
import type { Notice } from '../../core/notices.ts';
import { METHODS } from '../../elements/methods.ts';
import { sidesOf } from '../../mesh/build/subdivision.ts';
import { LINE_KINDS } from '../../mesh/shape.ts';
import { distanceBetween, doubleArea, NONE } from '../../mesh/triangulation.ts';
import { patchLength } from '../../patches/patches.ts';
import type { Split } from '../../patches/split.ts';
import { MAX_LAGRANGE_DEGREE } from '../../spline/interpolate-function.ts';
import { invalidFile, quoted } from '../errors.ts';
import { CORNER_NUMBERS, extraNumbers, type Header, type Sections } from './format.ts';

const MAX_PIECES = 32;

export function damaged(detail: string): TrisplineError {
  return invalidFile(`The spline file is damaged: ${detail}. Copy it again, or fit it afresh.`);
}

type Test = (value: unknown) => boolean;

const whole =
  (min: number, max = Infinity): Test =>
  (n) =>
    Number.isInteger(n) && Number(n) >= min && Number(n) <= max;
const ofType =
  (type: string): Test =>
  (value) =>
    typeof value === type;
const oneOf =
  (choices: readonly unknown[]): Test =>
  (value) =>
    choices.includes(value);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const listOf =
  (test: Test, min = 0, max = Infinity): Test =>
  (list) =>
    Array.isArray(list) && whole(min, max)(list.length) && list.every(test);
const objectOf =
  (tests: Record<string, Test>): Test =>
  (value) =>
    value instanceof Object && !firstBad(value, tests);
const firstBad = (value: object, tests: Record<string, Test>) =>
  Object.keys(tests).find((name) => !tests[name](Reflect.get(value, name)));
const [flag, text] = [ofType('boolean'), ofType('string')];
const positive: Test = (n) => Number.isFinite(n) && Number(n) > 0;
const size: Test = (n) => n === 0 || positive(n);
const bound: Test = (n) => n === null || Number.isFinite(n);

const MEMBERS: Record<keyof Header, Test> = {
  method: text,
  points: whole(3),
  vertices: whole(3),
  triangles: whole(1),
  tolerance: positive,
  convex: flag,
  creased: flag,
  degree: whole(1, MAX_LAGRANGE_DEGREE),
  blended: flag,
  splitPoints: listOf(Number.isFinite, CORNER_NUMBERS, 2 * MAX_PIECES),
  pieces: listOf(listOf(whole(0), 3, 3), 1, MAX_PIECES),
  placed: flag,
  columns: listOf(whole(0), 1),
  range: optional(listOf(bound, 2, 2)),
  outside: oneOf(['nan', 'nearest']),
  epsg: optional(whole(MIN_EPSG, MAX_EPSG)),
  geoKeys: optional(areGeoKeys),
  geographic: optional(flag),
  notices: listOf(objectOf({ code: text, count: whole(0), message: text })),
  smoothing: optional(
    objectOf({
      chosen: objectOf({
        noise: size,
        wavelength: size,
        tension: size,
        order: whole(2, 3),
        faults: flag,
        outliers: whole(0),
      }),
      noise: (noise) => noise === 'auto' || noise === 'each' || size(noise),
      robust: flag,
      points: whole(3),
      corners: optional(whole(3)),
      ends: optional(whole(2)),
    }),
  ),
  rules: optional(objectOf({ derivatives: text, duplicates: text, missing: text })),
  units: optional(listOf(positive, 2, 2)),
  shape: optional(
    objectOf({
      points: whole(0),
      lines: listOf(objectOf({ kind: oneOf(LINE_KINDS), points: whole(2, MAX_POINTS) })),
      maxEdge: bound,
      autoEdge: optional(flag),
      rescale: flag,
      geographic: optional(flag),
    }),
  ),
};

const optionValue = { option: text, value: (value: unknown) => typeof value !== 'object' };
const advice = {
  ...optionValue,
  direction: optional(oneOf(['higher', 'lower', 'wider'])),
  along: optional(listOf(objectOf(optionValue))),
  when: optional(text),
};
const isRemedy = objectOf({ ...advice, problem: text, otherwise: optional(objectOf(advice)), detail: optional(text) });

/** A reader ignores what it does not know, so a remedy of another form is left out. The message still holds the advice. */
function withSoundRemedy(notice: Notice): Notice {
  const { remedy, ...plain } = notice;
  return isRemedy(remedy) ? notice : plain;
}

export function checkHeader(json: string): Header {
  const header = parse(json);
  const bad = firstBad(header, MEMBERS) ?? misfit(header) ?? smoothingMisfit(header);
  if (bad) throw damaged(`its header has no valid '${bad}'`);
  checkLimit(Math.max(header.points, header.vertices), MAX_POINTS, 'point');
  checkLimit(header.triangles, MAX_TRIANGLES, 'triangle');
  if (METHODS.includes(header.method)) return { ...header, notices: header.notices.map(withSoundRemedy) };
  const message = `The spline file has the method ${quoted(header.method)}, which this release lacks. Upgrade trispline.`;
  throw new TrisplineError('unsupported', message);
}

function parse(json: string): Header {
  try {
    return Object(JSON.parse(json));
  } catch {
    throw damaged('its header is not JSON');
  }
}

/** A member that is at odds with the others. */
function misfit({ splitPoints, pieces, degree, blended, placed, columns, range, shape, points }: Header) {
  const split = { points: Float64Array.from(splitPoints), pieces };
  const areas = pieces.map(([a, b, c]) => doubleArea(split.points, a, b, c));
  const isTiling = areas.every(positive) && Math.abs(areas.reduce((sum, area) => sum + area) - 1) < 1e-9;
  if (splitPoints.length % 2 || splitPoints.slice(0, CORNER_NUMBERS).join() !== '0,0,1,0,0,1') return 'splitPoints';
  if (!isTiling || !isEdgeToEdge(split)) return 'pieces';
  if (blended && (degree !== 3 || pieces.length > 1)) return 'blended';
  const length = patchLength({ degree, split, blended }) + (placed ? splitPoints.length - CORNER_NUMBERS : 0);
  if (columns.length !== length || !columns.every(whole(0, length - 1))) return 'columns';
  if (range && (range[0] ?? -Infinity) > (range[1] ?? Infinity)) return 'range';
  return shape && shape.points > points ? 'shape' : undefined;
}

function smoothingMisfit({ smoothing, shape, points, vertices }: Header) {
  if (!smoothing) return undefined;
  const hasDomain = shape ? shape.points === smoothing.points : (smoothing.corners ?? 1) % 3 === 0;
  return hasDomain && points === smoothing.points + vertices + Math.ceil(extraNumbers(smoothing) / 2)
    ? undefined
    : 'smoothing';
}

function isEdgeToEdge(split: Split): boolean {
  const { outer, inner } = sidesOf(split);
  const sides = [...outer, ...inner].flat().sort((a, b) => a - b);
  const isEachOnce = sides.length === 3 * split.pieces.length && sides.every((side, n) => side === n);
  return isEachOnce && outer.every(({ length }) => length === outer[0].length);
}

export function checkBody(header: Header, sections: Sections, blocks: readonly Float64Array[]): void {
  const { vertices: xy, triangles, vertexOfPoint } = sections;
  if (![xy, ...blocks].every(isAllFinite)) throw damaged('it holds a number that is not finite');
  if (!usesEveryVertex(triangles, header.vertices, 0) || !usesEveryVertex(vertexOfPoint, header.vertices, NONE)) {
    throw damaged('its vertices are misnumbered');
  }
  for (let h = 0; h < triangles.length; h += 3) {
    const [a, b, c] = [triangles[h], triangles[h + 1], triangles[h + 2]];
    const area = doubleArea(xy, a, b, c);
    if (area > 0) continue;
    // Rounding may hide the area of a sliver.
    const slack = header.tolerance * (distanceBetween(xy, a, b) + distanceBetween(xy, a, c));
    if (a === b || b === c || c === a || area < -slack) throw damaged(`triangle ${h / 3} is not counter-clockwise`);
  }
}

export function isAllFinite(numbers: Float64Array): boolean {
  for (let i = 0; i < numbers.length; i++) if (!Number.isFinite(numbers[i])) return false;
  return true;
}

/** Whether a list has every vertex, and nothing else below `least` or past the last. */
function usesEveryVertex(list: Int32Array, count: number, least: number): boolean {
  const isUsed = new Uint8Array(count);
  for (let i = 0; i < list.length; i++) {
    if (list[i] < least || list[i] >= count) return false;
    if (list[i] !== NONE) isUsed[list[i]] = 1;
  }
  return !isUsed.includes(0);
}
