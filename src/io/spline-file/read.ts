import CRC32 from 'crc-32';
import { type CoordinateSystem, systemOf } from '../../core/crs.ts';
import { TrisplineError } from '../../core/errors.ts';
import { valueBoundsOf } from '../../spline/contours/value-bounds.ts';
import type { Spline } from '../../spline/spline.ts';
import { type FileSource, type Input, openSource, signature } from '../bytes.ts';
import { invalidFile } from '../errors.ts';
import { tooLong } from '../limits.ts';
import { type Table, tableOf } from '../table/table.ts';
import { checkBody, checkHeader, damaged } from './checks.ts';
import {
  BLOCK_TRIANGLES,
  type Header,
  MAGIC,
  MAX_HEADER_BYTES,
  PREAMBLE_BYTES,
  paddingOf,
  recordLength,
  type Sections,
  VERSION,
} from './format.ts';
import { PartReader } from './part-reader.ts';
import { restoreSpline } from './restore.ts';

/** Checks only the start of the magic, so that a file spoilt by a transfer as text is recognised and gets the right error. */
export const isSplineFile = ({ head }: Input) => signature(head, 5) === MAGIC.slice(0, 5);

/** Opens a spline file. Nothing is fitted again. */
export async function readSpline(source: FileSource): Promise<Spline> {
  const input = await openSource(source);
  if (isSplineFile(input)) return (await readFile(input)).spline;
  throw invalidFile('This is not a spline file. Read points with readData, or pass the bytes and not their text.');
}

/** The spline, with its points and the surface's heights there as columns. */
export async function openSplineFile(input: Input): Promise<Table> {
  const { spline, system } = await readFile(input);
  const { xy, sites, triangles } = spline.mesh;
  const heights = valueBoundsOf(spline.mesh.triangulation, spline.patches).atVertices;
  const column = (at: (point: number) => number) => new Float64Array(xy.length / 2).map((_, p) => at(p));
  const columns = [
    ['x', column((p) => xy[2 * p])],
    ['y', column((p) => xy[2 * p + 1])],
    ['z', column((p) => heights[sites.vertexOfPoint[p]] ?? NaN)],
  ] as const;
  return tableOf('spline', 3, columns, { spline, ...system, triangles });
}

async function readFile(input: Input): Promise<{ spline: Spline; system: CoordinateSystem }> {
  const reader = new PartReader(input.chunks);
  const header = await readHeader(reader);
  const sections = await readSections(reader, header);
  const blocks: Float64Array[] = [];
  for (let left = header.triangles; left > 0; left -= BLOCK_TRIANGLES) {
    const bytes = 8 * recordLength(header) * Math.min(left, BLOCK_TRIANGLES);
    blocks.push(new Float64Array(await reader.take(bytes, 'the coefficients')));
  }
  const { checksum } = reader;
  if (new Int32Array(await reader.take(4, 'the checksum'))[0] !== checksum) throw damaged('its checksum is wrong');
  if (!(await reader.isDone())) throw damaged('it goes on past its end');
  checkBody(header, sections, blocks);
  return { spline: restoreSpline(header, sections, blocks), system: systemOf(header) };
}

async function readHeader(reader: PartReader): Promise<Header> {
  const preamble = await reader.take(PREAMBLE_BYTES, 'the header');
  if (signature(new Uint8Array(preamble), MAGIC.length) !== MAGIC) throw damaged('it seems to have been sent as text');
  const [version, length, checksum] = new Uint32Array(preamble, MAGIC.length);
  if (version > VERSION) {
    const message = `The spline file is of version ${version}, and this release reads up to ${VERSION}. Upgrade trispline.`;
    throw new TrisplineError('unsupported', message);
  }
  if (version === 0) throw damaged('its version is 0');
  if (length > MAX_HEADER_BYTES) throw tooLong("The spline file's header", MAX_HEADER_BYTES, 'Copy the file again.');
  const text = new Uint8Array(await reader.take(length, 'the header'));
  if (CRC32.buf(text) >>> 0 !== checksum) throw damaged("its header's checksum is wrong");
  return checkHeader(new TextDecoder().decode(text));
}

async function readSections(reader: PartReader, header: Header): Promise<Sections> {
  const take = (bytes: number, what: string) => reader.take(bytes + paddingOf(bytes), what);
  const { points, vertices, triangles } = header;
  const linePoints = header.shape?.lines.reduce((count, line) => count + line.points, 0) ?? 0;
  const creases = header.creased ? 3 * triangles : 0;
  return {
    points: new Float64Array(await take(16 * points, 'the points')),
    vertices: new Float64Array(await take(16 * vertices, 'the vertices')),
    lines: new Float64Array(await take(16 * linePoints, 'the lines')),
    vertexOfPoint: new Int32Array(await take(4 * points, "the points' vertices"), 0, points),
    triangles: new Int32Array(await take(12 * triangles, 'the triangles'), 0, 3 * triangles),
    creases: new Uint8Array(await take(creases, 'the creases'), 0, creases),
  };
}
