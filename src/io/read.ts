import { checkChoice, checkOptionNames, demand } from '../core/arguments.ts';
import type { Bounds } from '../core/grid.ts';
import { counted, type Notice } from '../core/notices.ts';
import { withRemedy } from '../core/remedy.ts';
import type { FileSource } from './bytes.ts';
import { checkPartOptions, PART_OPTIONS, unusedChoiceNotices } from './choices.ts';
import { Cropper } from './cropper.ts';
import { type OpenOptions, openTable } from './formats.ts';
import { markGaps } from './gaps.ts';
import { isInDegrees, onGlobe } from './globe.ts';
import { readTriangles } from './readers/triangle.ts';
import { type ColumnChoice, chooseColumns } from './table/choose.ts';
import type { UsedColumns } from './table/columns.ts';
import { areLongitudeAndLatitude, checkOrder } from './table/coordinates.ts';
import { besideLayers, findLayers, type Layer } from './table/layers.ts';
import { folded, ROLES, type Role } from './table/names.ts';
import type { ColumnGroups, DataFormat, Extras, FileColumn, Table } from './table/table.ts';

export type ReadOptions = ColumnChoice &
  OpenOptions & {
    /** A value, such as -9999, that stands for a gap. */
    readonly nodata?: number;
    /** Whether x and y are longitude and latitude, which are joined across the antimeridian. Found by default. */
    readonly geographic?: boolean;
    /** A second file that joins the points: a Triangle .ele file, or a table of three point numbers a row. */
    readonly triangles?: FileSource;
    /** @internal Whether `z` may list several columns. */
    readonly zList?: boolean;
    /** @internal Keeps only the points in this box or on its edge. A mesh is left with no triangles. */
    readonly within?: Bounds;
  };

/** Points as `interpolate` takes them, with their triangles if the file is a mesh. */
export interface Dataset extends Extras {
  readonly format: DataFormat;
  readonly xy: Float64Array;
  /** NaN in the gaps. Absent if the file has positions alone. */
  readonly values?: Float64Array;
  readonly gradients?: Float64Array;
  readonly hessians?: Float64Array;
  /** Each value's standard deviation, if the option `noise` names a column. */
  readonly noise?: Float64Array;
  /** @internal Each column's values, if `z` listed several. The first are `values`. */
  readonly layers?: readonly Layer[];
  /** All the columns, and those that were taken. */
  readonly columns: readonly FileColumn[];
  readonly used: UsedColumns;
  readonly notices: readonly Notice[];
}

const NOISE: Role[] = ['noise'];
const [XY, VALUES, GRADIENTS, HESSIANS] = [['x', 'y'], ['z'], ['dx', 'dy'], ['dxx', 'dxy', 'dyy']] as Role[][];

function checkOptions(options: ReadOptions): void {
  checkOptionNames(options, [
    ...ROLES,
    ...PART_OPTIONS,
    'delimiter',
    'decimal',
    'encoding',
    'nodata',
    'triangles',
    'geographic',
    'companions',
    ...(options?.scanner ? ['scanner'] : []),
    ...(options?.zList ? ['zList'] : []),
    ...(options?.within ? ['within'] : []),
  ]);
  const { companions, geographic = false, decimal, delimiter, nodata } = options;
  checkPartOptions(options);
  if (decimal !== undefined) checkChoice('decimal', decimal, ['.', ',']);
  const isSeparator = delimiter === undefined || /^[\t !#-,/:-@[-`{-~]$/.test(delimiter);
  demand('delimiter', delimiter, isSeparator, 'one separating character');
  demand('nodata', nodata, nodata === undefined || typeof nodata === 'number', 'a number');
  demand('geographic', geographic, typeof geographic === 'boolean', 'true or false');
  demand('companions', companions, companions === undefined || typeof companions === 'function', 'a function');
}

function countUnplaced(xy: Float64Array): number {
  let count = 0;
  for (let i = 0; i < xy.length; i += 2) if (!Number.isFinite(xy[i] + xy[i + 1])) count++;
  return count;
}

function dropUnplaced(arrays: Float64Array[], notices: Notice[]): Float64Array[] {
  const [xy] = arrays;
  const count = countUnplaced(xy);
  if (count === 0) return arrays;
  notices.push({ code: 'unplaced-rows', count, message: `Dropped ${counted(count, 'row')} with no x or y.` });
  const isPlaced = (p: number) => Number.isFinite(xy[2 * p] + xy[2 * p + 1]);
  return arrays.map((array) => {
    const stride = (2 * array.length) / xy.length;
    return array.filter((_, i) => isPlaced(Math.floor(i / stride)));
  });
}

/** Columns called dx and dy are as often errors or displacements as slopes, so they are only pointed out. */
function unusedSlopeNotices(columns: readonly FileColumn[], used: UsedColumns): Notice[] {
  const [dx, dy] = ['dx', 'dy'].map((role) => columns.find(({ name }) => folded(name) === role));
  if (!dx || !dy || !used.z || used.dx) return [];
  const suggestion = {
    when: 'If they are derivatives',
    option: 'dx',
    value: dx.number,
    along: [{ option: 'dy', value: dy.number }],
  };
  return [{ code: 'unused-columns', count: 2, ...withRemedy('Left out the columns dx and dy.', suggestion) }];
}

/** Crops after reading, unless the format did so as it read. */
async function readCropped(table: Table, groups: ColumnGroups, cropper: Cropper): ReturnType<Table['read']> {
  const found = await table.read(groups, cropper);
  if (found.crop || found.spline) return found;
  const numbers = cropper.filter(found.numbers);
  return { ...found, numbers, triangles: found.triangles?.slice(0, 0), crop: cropper.finish(numbers[0]) };
}

/** Reads points, a raster or a mesh. The content decides the format. */
export async function readData(source: FileSource, options: ReadOptions = {}): Promise<Dataset> {
  checkOptions(options);
  const table = await openTable(source, options);
  const layered = options.zList ? findLayers(table, options.z) : [];
  const used = chooseColumns(besideLayers(table, layered), { ...options, z: layered[0]?.number ?? options.z });
  const groups = [XY, VALUES, GRADIENTS, HESSIANS, NOISE].filter(([role]) => used[role]);
  const chosen = [
    ...groups.map((roles) => roles.flatMap((role) => used[role] ?? [])),
    ...layered.slice(1).map((column) => [column]),
  ];
  const cropper = options.within && new Cropper(options.within);
  const { numbers, ...found } = await (cropper ? readCropped(table, chosen, cropper) : table.read(chosen));
  const triangles = options.triangles
    ? await readTriangles(options.triangles, numbers[0].length / 2, table.firstIndex)
    : found.triangles;
  const extras = { ...found, triangles };
  const notices = [
    ...(extras.notices ?? []),
    ...unusedSlopeNotices(table.columns, used),
    ...unusedChoiceNotices(table.format, options),
  ];
  // Rows must keep their numbers if triangles refer to them, or if the caller will match them with other data.
  const kept = extras.triangles || options.z === false ? numbers : dropUnplaced(numbers, notices);
  const of = (group: Role[]) => kept[groups.indexOf(group)];
  // Every window must come to the same judgement of the columns.
  const judged = cropper && found.crop ? Float64Array.of(...cropper.leading, ...found.crop.bounds) : of(XY);
  if (table.fixed === 0 && (options.x ?? options.y) === undefined) notices.push(...checkOrder(table, used, judged));
  const claim = options.geographic ?? isInDegrees(extras) ?? (areLongitudeAndLatitude(used) || undefined);
  // A saved surface keeps its longitudes.
  const placed = extras.spline ? undefined : onGlobe({ xy: of(XY), triangles, geographic: claim });
  notices.push(...(placed?.notices ?? []));
  const values = used.z && markGaps(of(VALUES), options.nodata, notices);
  const layers = layered.map((column, k) => ({
    column,
    values: k === 0 && values ? values : markGaps(kept[groups.length + k - 1], options.nodata, notices),
  }));
  return {
    ...extras,
    ...(layers.length > 0 && { layers }),
    format: table.format,
    xy: placed?.xy ?? of(XY),
    geographic: placed ? placed.geographic : claim,
    ...(extras.steps && { steps: extras.steps.map((values) => markGaps(values, options.nodata, [])) }),
    values,
    gradients: used.dx && of(GRADIENTS),
    hessians: used.dxx && of(HESSIANS),
    noise: used.noise && markGaps(of(NOISE), options.nodata, []),
    columns: table.columns,
    used,
    notices,
  };
}

/** A file's columns, to offer a choice where `readData` finds the file ambiguous. */
export async function readColumns(source: FileSource, options: ReadOptions = {}): Promise<readonly FileColumn[]> {
  checkOptions(options);
  return (await openTable(source, options)).columns;
}
