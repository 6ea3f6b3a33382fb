// Version 1 of the spline file, as docs/spline-file.md describes it. Files are kept for ever:
// add a version, never edit one.
import type { CoordinateSystem } from '../../core/crs.ts';
import type { Notice } from '../../core/notices.ts';
import type { Method } from '../../elements/methods.ts';
import type { FitDescription, Smoothing } from '../../fit/description.ts';
import type { Line } from '../../mesh/shape.ts';
import type { Units } from '../../mesh/triangulation.ts';

/** As in PNG, a transfer that changes high bits or line ends spoils it. */
export const MAGIC = '\x89TSPL\r\n\x1a';
export const VERSION = 1;
/** The magic, then the version, the header's length and the header's checksum. */
export const PREAMBLE_BYTES = 20;
export const MAX_HEADER_BYTES = 2 ** 24;
/** Records are made and kept this many triangles at a time, so that no one array need hold them all. */
export const BLOCK_TRIANGLES = 2 ** 13;
/** The (v, w) of a split's corners, which are the same in every triangle. */
export const CORNER_NUMBERS = 6;

export interface Header extends CoordinateSystem {
  readonly method: Method;
  readonly points: number;
  readonly vertices: number;
  readonly triangles: number;
  readonly tolerance: number;
  readonly convex: boolean;
  readonly creased: boolean;
  readonly degree: number;
  readonly blended: boolean;
  readonly splitPoints: readonly number[];
  readonly pieces: readonly (readonly [number, number, number])[];
  /** Whether each triangle has split points of its own. */
  readonly placed: boolean;
  /** For each of a triangle's numbers, its column in the triangle's record. */
  readonly columns: readonly number[];
  /** `null` stands for no bound. */
  readonly range?: readonly [number | null, number | null];
  readonly outside: 'nan' | 'nearest';
  readonly notices: readonly Notice[];
  readonly smoothing?: SmoothingHeader;
  // The rest serves only to fit new values.
  readonly rules?: Pick<FitDescription, 'derivatives' | 'duplicates' | 'missing'>;
  readonly units?: Units;
  readonly shape?: {
    /** How many of the points were given, and not added. */
    readonly points: number;
    readonly lines: readonly { readonly kind: Line['kind']; readonly points: number }[];
    readonly maxEdge: number | null;
    /** Whether `maxEdge` was chosen from the points, and is to be chosen again for new values. */
    readonly autoEdge?: boolean;
    readonly rescale: boolean;
    readonly geographic?: boolean;
  };
}

export interface SmoothingHeader {
  readonly chosen: Smoothing;
  /** As the option was given; `'each'` if there is one for each point. */
  readonly noise: 'auto' | 'each' | number;
  readonly robust: boolean;
  /** How many points were given. */
  readonly points: number;
  /** If triangles were given: how many numbers name their corners, and the ends of their edges along breaklines. */
  readonly corners?: number;
  readonly ends?: number;
}

/** How many numbers follow a smoothed spline's points and vertices. */
export const extraNumbers = ({ noise, points, corners = 0, ends = 0 }: SmoothingHeader) =>
  (noise === 'each' ? points : 0) + corners + ends;

/** The arrays between the header and the records, in the file's order. */
export interface Sections {
  readonly points: Float64Array;
  readonly vertices: Float64Array;
  readonly lines: Float64Array;
  readonly vertexOfPoint: Int32Array;
  readonly triangles: Int32Array;
  readonly creases: Uint8Array;
}

export const recordLength = ({ columns }: Header) => columns.reduce((most, column) => Math.max(most, column)) + 1;

/** How many bytes bring a part up to a multiple of 8. */
export const paddingOf = (bytes: number) => (8 - (bytes % 8)) % 8;
