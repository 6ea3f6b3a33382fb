import CRC32 from 'crc-32';
import { checkOptionNames } from '../../core/arguments.ts';
import { type CoordinateSystem, checkSystem, SYSTEM_OPTIONS } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { checkLimit } from '../../core/limits.ts';
import { patchLength } from '../../patches/patches.ts';
import { checkSpline, type Spline } from '../../spline/spline.ts';
import { concatenate, utf8 } from '../bytes.ts';
import { MAX_BINARY_BYTES } from '../limits.ts';
import { isAllFinite } from './checks.ts';
import {
  BLOCK_TRIANGLES,
  CORNER_NUMBERS,
  type Header,
  MAGIC,
  MAX_HEADER_BYTES,
  PREAMBLE_BYTES,
  paddingOf,
  recordLength,
  type Sections,
  VERSION,
} from './format.ts';
import { saveSmoothing } from './smoothed.ts';

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => new Uint8Array(buffer, byteOffset, byteLength);
const finiteOrNull = (bound: number) => (Number.isFinite(bound) ? bound : null);

/** A spline as the bytes of a file, from which `readSpline` restores it bit for bit. */
export function writeSpline(spline: Spline, options: CoordinateSystem = {}): Uint8Array<ArrayBuffer> {
  checkOptionNames(options, SYSTEM_OPTIONS);
  checkSystem(options);
  const parts: Uint8Array[] = [];
  let length = 0;
  for (const part of splineChunks(checkSpline(spline), options)) {
    length += part.length;
    checkLimit(length, MAX_BINARY_BYTES, 'byte', 'That is the most that one array can hold. Fit fewer points.');
    parts.push(part);
  }
  return concatenate(parts);
}

/** The file in parts, the last of which is the checksum of the others. */
export function* splineChunks(spline: Spline, system: CoordinateSystem): Generator<Uint8Array> {
  let checksum = 0;
  const smoothed = saveSmoothing(spline.fit);
  const rows = smoothed ?? { points: spline.mesh.xy, vertexOfPoint: spline.mesh.sites.vertexOfPoint };
  const header = { ...headerOf(spline, system), points: rows.vertexOfPoint.length, smoothing: smoothed?.header };
  for (const part of checkedParts(spline, header, rows)) {
    checksum = CRC32.buf(part, checksum);
    yield part;
  }
  yield bytesOf(Int32Array.of(checksum));
}

function* checkedParts(
  spline: Spline,
  header: Header,
  rows: Pick<Sections, 'points' | 'vertexOfPoint'>,
): Generator<Uint8Array> {
  const json = JSON.stringify(header);
  const text = utf8(json + ' '.repeat(paddingOf(PREAMBLE_BYTES + utf8(json).length)));
  checkLimit(text.length, MAX_HEADER_BYTES, 'header byte', 'Use fewer breaklines and holes.');
  yield Uint8Array.from(MAGIC, (character) => character.charCodeAt(0));
  yield bytesOf(Int32Array.of(VERSION, text.length, CRC32.buf(text)));
  yield text;

  const { triangulation } = spline.mesh;
  const source = sourceOf(spline);
  const lines = source.kind === 'points' ? source.shape.lines.map((line) => line.xy) : [];
  const creases = triangulation.creases ?? new Uint8Array(0);
  for (const list of [rows.points, triangulation.xy, ...lines, rows.vertexOfPoint, triangulation.triangles, creases]) {
    yield bytesOf(list);
    yield new Uint8Array(paddingOf(list.byteLength));
  }
  yield* records(spline, header);
}

/** What new values would be fitted over. */
const sourceOf = ({ smoothing, fit, mesh }: Spline) => (smoothing ? fit.domain : mesh).source;

function headerOf(spline: Spline, { epsg, geoKeys, geographic }: CoordinateSystem): Header {
  const { method, mesh, patches, notices } = spline;
  const { derivatives, duplicates, missing, isFromFunction } = spline.fit.description;
  const { xy, triangles, tolerance, convex, creases, units } = mesh.triangulation;
  const source = sourceOf(spline);
  const shape = source.kind === 'points' ? source.shape : undefined;
  return {
    method,
    points: mesh.xy.length / 2,
    vertices: xy.length / 2,
    triangles: triangles.length / 3,
    tolerance,
    convex,
    creased: creases !== undefined,
    degree: patches.degree,
    blended: patches.blended ?? false,
    splitPoints: [...patches.split.points],
    pieces: patches.split.pieces,
    placed: patches.placeSplit !== undefined,
    columns: chooseColumns(spline),
    range: patches.range && [finiteOrNull(patches.range[0]), finiteOrNull(patches.range[1])],
    outside: patches.isExtended ? 'nearest' : 'nan',
    epsg,
    geoKeys,
    geographic: geographic || shape?.geographic || undefined,
    notices,
    rules: isFromFunction ? undefined : { derivatives, duplicates, missing },
    units,
    shape: shape && {
      points: source.points.length / 2,
      lines: shape.lines.map(({ kind, xy }) => ({ kind, points: xy.length / 2 })),
      maxEdge:
        shape.maxEdge === 'auto' ? (spline.mesh.triangulation.chosenMaxEdge ?? null) : finiteOrNull(shape.maxEdge),
      autoEdge: shape.maxEdge === 'auto' || undefined,
      rescale: shape.rescale,
      geographic: shape.geographic || undefined,
    },
  };
}

/** Returns the function from a triangle to its coefficients and then its own split points, in one reused array. */
function numbersOf({ mesh, patches }: Spline): (t: number) => Float64Array {
  const { placeSplit, split } = patches;
  const points = split.points.slice();
  const start = patchLength(patches);
  const numbers = new Float64Array(start + (placeSplit ? points.length - CORNER_NUMBERS : 0));
  return (t) => {
    patches.write(t, numbers);
    placeSplit?.(mesh.triangulation, t, points);
    for (let n = start; n < numbers.length; n++) numbers[n] = points[CORNER_NUMBERS + n - start];
    return numbers;
  };
}

/** Numbers that are equal in every triangle, such as those that two pieces share, get one column. */
function chooseColumns(spline: Spline): number[] {
  const numbersAt = numbersOf(spline);
  // The first number that has so far always been equal to each.
  let firsts = new Int32Array(numbersAt(0).length);
  for (let t = 0; 3 * t < spline.mesh.triangulation.triangles.length; t++) {
    const numbers = numbersAt(t);
    let n = 0;
    while (n < numbers.length && Object.is(numbers[n], numbers[firsts[n]])) n++;
    if (n === numbers.length) continue;
    firsts = firsts.map((first, i, all) =>
      all.findIndex((other, j) => other === first && Object.is(numbers[i], numbers[j])),
    );
  }
  const kept = [...new Set(firsts)];
  return Array.from(firsts, (first) => kept.indexOf(first));
}

function* records(spline: Spline, header: Header): Generator<Uint8Array> {
  const numbersAt = numbersOf(spline);
  const { columns, triangles } = header;
  const length = recordLength(header);
  for (let first = 0; first < triangles; first += BLOCK_TRIANGLES) {
    const block = new Float64Array(length * Math.min(BLOCK_TRIANGLES, triangles - first));
    for (let at = 0, t = first; at < block.length; at += length, t++) {
      const numbers = numbersAt(t);
      for (let n = 0; n < numbers.length; n++) block[at + columns[n]] = numbers[n];
    }
    if (!isAllFinite(block)) {
      throw new TrisplineError('not-finite', 'The spline has a coefficient that overflowed. Scale the values down.');
    }
    yield bytesOf(block);
  }
}
