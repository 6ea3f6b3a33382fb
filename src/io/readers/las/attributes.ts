// Where each attribute lies in a point's bytes.
import { viewOf } from '../../byte-stream.ts';
import { SCALARS, type Scalar } from '../../scalars.ts';
import { damagedHeader, type LasHeader, POINT_LENGTHS, paddedText } from './header.ts';

/** Reads a number from the point that starts at `start`. */
export type Getter = (points: DataView, start: number) => number;
export type Attribute = readonly [name: string, get: Getter];

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = SCALARS;
/** In the order of their codes, from 1. Codes 11 to 30 are pairs and triples of them. */
const EXTRA_TYPES = [uint8, int8, uint16, int16, uint32, int32, uint64, int64, float32, float64];
const DESCRIPTOR_LENGTH = 192;
const [HAS_NODATA, HAS_SCALE, HAS_OFFSET] = [1, 8, 16];
const COLOUR_STARTS: Record<number, number> = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };

function field({ get }: Scalar, at: number, scale = 1, offset = 0, nodata = NaN): Getter {
  return (points, start) => {
    const stored = get(points, start + at, true);
    return stored === nodata ? NaN : stored * scale + offset;
  };
}

function bits(at: number, first: number, count: number): Getter {
  return (points, start) => (points.getUint8(start + at) >> first) & ((1 << count) - 1);
}

/** Formats 0 to 5 share a byte between the class and its flags, and LAS 1.0 has no flags. */
export function classFields({ pointFormat, minorVersion }: LasHeader): { classOf: Getter; isWithheld: Getter } {
  if (pointFormat >= 6) return { classOf: bits(16, 0, 8), isWithheld: bits(15, 2, 1) };
  if (minorVersion === 0) return { classOf: bits(15, 0, 8), isWithheld: () => 0 };
  return { classOf: bits(15, 0, 5), isWithheld: bits(15, 7, 1) };
}

function extraAttributes({ records: { extraBytes }, pointFormat, pointLength }: LasHeader): Attribute[] {
  const attributes: Attribute[] = [];
  let at = POINT_LENGTHS[pointFormat];
  for (let start = 0; extraBytes && start + DESCRIPTOR_LENGTH <= extraBytes.length; start += DESCRIPTOR_LENGTH) {
    const descriptor = extraBytes.subarray(start, start + DESCRIPTOR_LENGTH);
    const view = viewOf(descriptor);
    const [code, flags] = descriptor.subarray(2, 4);
    if (code > 30) throw damagedHeader(`its extra bytes have the unknown type ${code}`);
    // Bytes of no stated type have their count in place of flags.
    if (code === 0) at += flags;
    const [type, count] = [EXTRA_TYPES[(code + 9) % 10], Math.ceil(code / 10)];
    const wideType = (code - 1) % 10 >= 8 ? float64 : code % 2 ? uint64 : int64;
    // Tools that strip the extra bytes may leave their description.
    for (let k = 0; k < count && at + type.size <= pointLength; k++, at += type.size) {
      const name = paddedText(descriptor.subarray(4, 36)) + (count > 1 ? ` ${k + 1}` : '');
      const nodata = flags & HAS_NODATA ? wideType.get(view, 40 + 8 * k, true) : NaN;
      const scale = flags & HAS_SCALE ? view.getFloat64(112 + 8 * k, true) : 1;
      const offset = flags & HAS_OFFSET ? view.getFloat64(136 + 8 * k, true) : 0;
      attributes.push([name, field(type, at, scale, offset, type === float32 ? Math.fround(nodata) : nodata)]);
    }
  }
  return attributes;
}

/** x, y and z, and then the rest under the names that PDAL gives them. */
export function attributesOf(header: LasHeader): Attribute[] {
  const { pointFormat: format, scale, offset } = header;
  const isWide = format >= 6;
  const returnBits = isWide ? 4 : 3;
  const colours = format in COLOUR_STARTS ? ['Red', 'Green', 'Blue'] : [];
  if (format === 8 || format === 10) colours.push('Infrared');
  const time: Attribute[] = format === 0 || format === 2 ? [] : [['GpsTime', field(float64, isWide ? 22 : 20)]];
  return [
    ...['x', 'y', 'z'].map((name, k): Attribute => [name, field(int32, 4 * k, scale[k], offset[k])]),
    ['Intensity', field(uint16, 12)],
    ['ReturnNumber', bits(14, 0, returnBits)],
    ['NumberOfReturns', bits(14, returnBits, returnBits)],
    ['Classification', classFields(header).classOf],
    ['ScanAngleRank', isWide ? field(int16, 18, 0.006) : field(int8, 16)],
    ['UserData', field(uint8, 17)],
    ['PointSourceId', field(uint16, isWide ? 20 : 18)],
    ...time,
    ...colours.map((name, k): Attribute => [name, field(uint16, COLOUR_STARTS[format] + 2 * k)]),
    ...extraAttributes(header),
  ];
}
