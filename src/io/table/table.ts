import type { Crop } from '../../core/crop.ts';
import type { CoordinateSystem } from '../../core/crs.ts';
import type { Notice } from '../../core/notices.ts';
import { interleave } from '../../core/number-list.ts';
import type { Spline } from '../../spline/spline.ts';
import type { Cropper } from '../cropper.ts';

export type DataFormat =
  | 'table'
  | 'json'
  | 'asc'
  | 'tif'
  | 'obj'
  | 'ply'
  | 'triangle'
  | 'gmsh'
  | 'spline'
  | 'las'
  | 'shapefile'
  | 'geopackage'
  | 'xlsx'
  | 'landxml'
  | 'adcirc'
  | '2dm'
  | 'vtk'
  | 'stl';

/** A column of a table, a property of features or vertices, or a band of a raster. */
export interface FileColumn {
  /** Its place, from 1. */
  readonly number: number;
  /** Empty if the file has no header. */
  readonly name: string;
  readonly numeric: boolean;
  /** Its first few entries, as text. */
  readonly examples: readonly string[];
  /** @internal Whether it seems to number the rows. */
  readonly isCounter?: boolean;
  /** @internal Whether it only serves another column, as an alpha band or a column of minutes does. */
  readonly isAuxiliary?: boolean;
  /** @internal Whether its name comes from a comment that may be prose, and so serves only to choose it. */
  readonly isTentative?: boolean;
  /** @internal Whether its entries have minutes or hemispheres. */
  readonly isAngle?: boolean;
  /** @internal The axis that its hemispheres show. */
  readonly axis?: 'x' | 'y';
}

/** What a file holds beside its columns. */
export interface Extras extends CoordinateSystem {
  /** A mesh file's triangles, 0-based. */
  readonly triangles?: Uint32Array;
  /** The lines along which a LandXML surface creases, as flat coordinates. */
  readonly breaklines?: readonly Float64Array[];
  /** The time of each step of a model's results. */
  readonly times?: readonly number[];
  /** With `step: 'all'`, the values at each of those times. */
  readonly steps?: readonly Float64Array[];
  /** The surface that a spline file holds, ready to use. */
  readonly spline?: Spline;
  /** @internal Set once the points outside `within` are left out. */
  readonly crop?: Crop;
  readonly notices?: readonly Notice[];
}

export type ColumnGroups = readonly (readonly FileColumn[])[];

/** Every format opens as columns of numbers, so that one set of rules chooses among them. */
export interface Table {
  readonly format: DataFormat;
  readonly columns: readonly FileColumn[];
  /** How many leading columns the format itself defines as x, y and z. */
  readonly fixed: 0 | 2 | 3;
  /** The number by which a second file refers to the first point, if the format says. */
  readonly firstIndex?: number;
  /** One flat array for each group of columns, such as x with y. A format that streams may crop as it reads. */
  read(groups: ColumnGroups, cropper?: Cropper): Promise<Extras & { readonly numbers: Float64Array[] }>;
}

export type NamedColumn = readonly [name: string, numbers: Float64Array];

export const EXAMPLE_COUNT = 3;

/** A table over columns that are already in memory. */
export function tableOf(format: DataFormat, fixed: 2 | 3, named: readonly NamedColumn[], extras: Extras = {}): Table {
  // Planar meshes are stored with z = 0, and their data beside it.
  if (fixed === 3 && named.length > 3 && named[2][1].every((z) => z === 0)) {
    return tableOf(format, 2, named.toSpliced(2, 1), extras);
  }
  const columns = named.map(([name, numbers], index) => ({
    number: index + 1,
    name,
    numeric: true,
    examples: Array.from(numbers.subarray(0, EXAMPLE_COUNT), String),
  }));
  const read = async (groups: ColumnGroups) => ({
    ...extras,
    numbers: groups.map((group) => interleave(group.map(({ number }) => named[number - 1][1]))),
  });
  return { format, columns, fixed, read };
}
