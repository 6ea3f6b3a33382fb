import type { CoordinateSystem } from '../../core/crs.ts';
import type { GridShape } from '../../core/grid.ts';
import { toDigits } from '../../core/numbers.ts';

export type Samples = Float32Array | Float64Array;

/** What a grid file is to hold: some or all rows of a grid. */
export interface Raster extends GridShape, CoordinateSystem {
  /** From the first row up to, but without, the last; counted from `ymin`. */
  readonly rows: readonly [first: number, end: number];
  readonly bytesPerValue: 4 | 8;
  /** What each of a node's values is, where the format can say. Samples hold them side by side. */
  readonly names: readonly string[];
}

/** Compresses to zlib's format. */
export type Deflate = (bytes: Uint8Array) => Uint8Array;

/** Writes a grid a band of rows at a time, so that it need never be whole in memory. */
export interface GridEncoder {
  readonly header: Uint8Array;
  /** If present: gives the header to put in its place, of the same length, once every band is encoded. */
  finalHeader?(): Uint8Array;
  /** Whether the file takes the northernmost band first. */
  readonly isNorthFirst: boolean;
  /** The fewest bytes that a node takes. */
  readonly bytesPerNode: number;
  /** The bytes of a band, whose rows run northwards from `firstRow`. */
  encode(values: Samples, firstRow: number): Uint8Array;
}

/** A band as floats of the raster's size, in the platform's byte order: little-endian wherever JavaScript is in use. */
export function packRows(raster: Raster, values: Samples, isNorthFirst: boolean): Uint8Array {
  const { bytesPerValue } = raster;
  const width = raster.width * raster.names.length;
  const packed = bytesPerValue === 4 ? new Float32Array(values.length) : new Float64Array(values.length);
  for (let at = 0; at < values.length; at += width) {
    packed.set(values.subarray(at, at + width), isNorthFirst ? values.length - width - at : at);
  }
  return new Uint8Array(packed.buffer);
}

/** Short text that reads back as the same double, or as the same single. */
export function formatNumber(value: number, bytesPerValue: number): string {
  if (bytesPerValue === 8 || !Number.isFinite(value)) return String(value);
  const single = Math.fround(value);
  const short = toDigits(single, 7);
  return String(Math.fround(short) === single ? short : toDigits(single, 9));
}
