// LAS files, laid out from the specification.
import { join, pack, record } from './bytes.ts';

export const LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
export const [SCALE, OFFSET] = [
  [0.25, 0.5, 0.125],
  [500_000, 4_000_000, -10],
];
export const placed = ({ xyz }) => xyz.map((stored, k) => stored * SCALE[k] + OFFSET[k]);

export function pointOf(format, { xyz, code = 2, withheld = false, intensity = 0, time = 0, red = 0, extra = [] }) {
  const parts = { 0: pack('Int32', xyz), 12: pack('UInt16', [intensity]) };
  // The synthetic flag lies beside the class, and must not be taken for part of it.
  if (format < 6) parts[15] = Uint8Array.of(code | 32 | (withheld ? 128 : 0));
  else parts[14] = Uint8Array.of(0x11, 1 | (withheld ? 4 : 0), code);
  if (format !== 0 && format !== 2) parts[format < 6 ? 20 : 22] = pack('Float64', [time]);
  const colour = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 }[format];
  if (colour) parts[colour] = pack('UInt16', [red]);
  return join(record(LENGTHS[format], parts), extra);
}

const recordOf = (isExtended, [user, id, data]) =>
  join(
    record(isExtended ? 60 : 54, {
      2: user,
      18: pack('UInt16', [id]),
      20: pack(isExtended ? 'UInt64' : 'UInt16', [data.length]),
    }),
    data,
  );

/** `body` gives the bytes of the points from their place, if they are not the plain records. */
export function lasOf(points, options = {}) {
  const { format = 0, minor = format > 5 ? 4 : 2, records = [], extended = [], count = points.length, body } = options;
  const headerLength = [227, 227, 227, 235, 375][minor];
  const before = join(records.map((each) => recordOf(false, each)));
  const start = headerLength + before.length;
  const data = body?.(start) ?? join(points.map((point) => pointOf(format, point)));
  const header = record(headerLength, {
    0: 'LASF',
    6: Uint8Array.of(format > 5 ? 16 : 0),
    24: Uint8Array.of(1, minor),
    94: pack('UInt16', [headerLength]),
    96: pack('UInt32', [start, records.length]),
    104: Uint8Array.of(format | (body ? 128 : 0)),
    105: pack('UInt16', [pointOf(format, points[0]).length]),
    107: pack('UInt32', [format > 5 ? 0 : count]),
    131: pack('Float64', [...SCALE, ...OFFSET]),
    ...(options.bounds && {
      179: pack(
        'Float64',
        [2, 0, 3, 1].map((k) => options.bounds[k]),
      ),
    }),
    ...(minor === 4 && {
      235: pack('UInt64', [start + data.length]),
      243: pack('UInt32', [extended.length]),
      247: pack('UInt64', [count]),
    }),
  });
  return join(
    header,
    before,
    data,
    extended.map((each) => recordOf(true, each)),
  );
}

/**
 * A LAZ file that needs no encoder. A chunk holds its first point as it is. In formats 0 to 3 each point is a chunk, with
 * the four bytes that start the decoder. In the layered formats, zeros code "no change", so each point comes `repeats` times.
 */
export function lazOf(points, { format, repeats = 1, ...options }) {
  const isLayered = format > 5;
  const chunks = points.map((point) => {
    const first = pointOf(format, point);
    if (!isLayered) return join(first, Buffer.alloc(4));
    const sizes = Array(format + 3 + first.length - LENGTHS[format]).fill(0);
    return join(first, pack('UInt32', [repeats, ...sizes.with(0, 64)]), Buffer.alloc(64));
  });
  const laszip = record(40, {
    0: pack('UInt16', [isLayered ? 3 : 2]),
    12: pack('UInt32', [isLayered ? 2 ** 32 - 1 : 1]),
    38: pack('UInt16', [isLayered ? 3 : 2]),
  });
  const body = (start) => join(pack('Int64', [start + 8 + join(chunks).length]), chunks, Buffer.alloc(8));
  const records = [['laszip encoded', 22204, laszip]];
  return lasOf(points, { format, count: repeats * points.length, records, body, ...options });
}
