// The header and the variable-length records of LAS 1.0 to 1.4 (ASPRS, "LAS Specification").
import { TrisplineError } from '../../../core/errors.ts';
import type { Bounds } from '../../../core/grid.ts';
import { type ByteStream, viewOf } from '../../byte-stream.ts';
import { invalidFile } from '../../errors.ts';
import { SCALARS } from '../../scalars.ts';
import { decodeText } from '../../text/encoding.ts';

/** The bytes of a point in formats 0 to 10, before any extra bytes. */
export const POINT_LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

const SHORTEST_HEADER = 227;
const HEADER_1_4 = 375;
const COMPRESSION_BITS = 0xc0;
const WKT_BIT = 16;
/** A longer record is a waveform or an index, which is passed over. */
const LONGEST_RECORD = 2 ** 20;

const RECORD_NAMES = {
  'LASF_Projection 2112': 'wkt',
  'liblas 2112': 'wkt',
  'LASF_Projection 34735': 'geoKeys',
  'LASF_Spec 4': 'extraBytes',
  'laszip encoded 22204': 'laszip',
} as const;

export type Records = { [Name in (typeof RECORD_NAMES)[keyof typeof RECORD_NAMES]]?: Uint8Array };

export interface LasHeader {
  readonly minorVersion: number;
  readonly pointFormat: number;
  readonly pointLength: number;
  readonly count: number;
  readonly isCompressed: boolean;
  readonly prefersWkt: boolean;
  readonly scale: readonly number[];
  readonly offset: readonly number[];
  readonly bounds: Bounds;
  readonly records: Records;
  /** The extended records, which follow the points. */
  readonly extended: { readonly start: number; readonly count: number };
}

export const damagedHeader = (problem: string) => invalidFile(`The LAS header is damaged: ${problem}.`);

/** Text that is padded with zeros. */
export function paddedText(bytes: Uint8Array): string {
  return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes).trim();
}

/** Reads one record, and keeps it in `records` if it is of use. */
async function readRecord(stream: ByteStream, isExtended: boolean, records: Records): Promise<void> {
  const due = 'the last of its variable-length records';
  const head = await stream.take(isExtended ? 60 : 54, due);
  const length = SCALARS[isExtended ? 'uint64' : 'uint16'].get(viewOf(head), 20, true);
  const key = `${paddedText(head.subarray(2, 18))} ${viewOf(head).getUint16(18, true)}`;
  const name = RECORD_NAMES[key as keyof typeof RECORD_NAMES];
  if (name && length <= LONGEST_RECORD) records[name] = (await stream.take(length, due)).slice();
  else await stream.skipTo(stream.position + length, due);
}

/** Reads all that comes before the first point. */
export async function readLasHeader(stream: ByteStream): Promise<LasHeader> {
  const longest = await stream.peek(HEADER_1_4);
  await stream.take(SHORTEST_HEADER, 'the end of its LAS header');
  const view = viewOf(longest);
  const [major, minorVersion] = longest.subarray(24, 26);
  const [headerLength, pointStart] = [view.getUint16(94, true), view.getUint32(96, true)];
  const [pointFormat, pointLength] = [longest[104] & ~COMPRESSION_BITS, view.getUint16(105, true)];
  if (major !== 1 || pointFormat >= POINT_LENGTHS.length) {
    const message = `The file is LAS ${major}.${minorVersion} with point format ${pointFormat}. Only LAS 1 with formats 0 to 10 is read.`;
    throw new TrisplineError('unsupported', message);
  }
  if (headerLength < SHORTEST_HEADER || pointStart < headerLength) throw damagedHeader('its points start inside it');
  if (pointLength < POINT_LENGTHS[pointFormat]) throw damagedHeader(`a point has only ${pointLength} bytes`);
  await stream.skipTo(headerLength, 'the end of its LAS header');

  const doubles = (...places: number[]) => places.map((at) => view.getFloat64(at, true));
  const [scale, offset] = [doubles(131, 139, 147), doubles(155, 163, 171)];
  if (![...scale, ...offset].every(Number.isFinite) || !scale[0] || !scale[1]) {
    throw damagedHeader('its scales or offsets are unusable');
  }
  const records: Records = {};
  // Some writers count more records than they leave room for.
  for (let left = view.getUint32(100, true); left > 0 && stream.position + 54 <= pointStart; left--) {
    await readRecord(stream, false, records);
  }
  if (stream.position > pointStart) throw damagedHeader('a variable-length record runs into the points');
  await stream.skipTo(pointStart, 'its first point');

  const is14 = minorVersion >= 4 && headerLength >= HEADER_1_4;
  const [xmin, ymin, xmax, ymax] = doubles(187, 203, 179, 195);
  return {
    minorVersion,
    pointFormat,
    pointLength,
    count: (is14 && SCALARS.uint64.get(view, 247, true)) || view.getUint32(107, true),
    isCompressed: (longest[104] & COMPRESSION_BITS) !== 0,
    prefersWkt: (longest[6] & WKT_BIT) !== 0,
    scale,
    offset,
    bounds: [xmin, ymin, xmax, ymax],
    records,
    extended: { start: is14 ? SCALARS.uint64.get(view, 235, true) : 0, count: is14 ? view.getUint32(243, true) : 0 },
  };
}

/** Reads on from the last point, and gives all of the file's records. */
export async function readExtendedRecords(stream: ByteStream, { records, extended }: LasHeader): Promise<Records> {
  const all = { ...records };
  if (extended.count === 0 || extended.start < stream.position) return all;
  await stream.skipTo(extended.start, 'its extended records');
  for (let left = extended.count; left > 0; left--) await readRecord(stream, true, all);
  return all;
}
