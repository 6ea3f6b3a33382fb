import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { findResults, isCompanion } from '../core/companion-names.ts';
import type { Crop } from '../core/crop.ts';
import { isGeographic } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Bounds } from '../core/grid.ts';
import { counted } from '../core/notices.ts';
import type { Mesh } from '../index.ts';
import { describeColumn, meshOfFile, ROLES, readValues, resolveFunction } from '../internal.ts';
import { type Dataset, mergeData, type ReadOptions, readData } from '../io/index.ts';
import { companionsOf, inputName, readInput, STANDARD_STREAM, sizeOf, streamFile } from './files.ts';
import { movedOnto } from './globe.ts';
import { parseNumber, usageError } from './options.ts';
import { addPartOptions, describeStep, type PartOptions } from './parts.ts';
import type { Terminal } from './terminal.ts';

export const DECIMAL_MARKS = { point: '.', comma: ',' } as const;
const DELIMITERS: Record<string, string> = { comma: ',', semicolon: ';', tab: '\t', '\\t': '\t', space: ' ' };

export const OWN_TRIANGLES = 'The input has its own triangles. To shape new ones over its points, add --retriangulate.';

export interface InputOptions extends PartOptions, Readonly<Partial<Record<(typeof ROLES)[number], string>>> {
  readonly delimiter?: string;
  readonly decimal?: keyof typeof DECIMAL_MARKS;
  readonly encoding?: string;
  readonly nodata?: number;
  readonly triangles?: string;
  readonly retriangulate?: boolean;
  readonly values?: string;
  /** Set by the commands whose `--z` may list several columns. */
  readonly zList?: true;
  readonly function?: string;
  readonly geographic?: boolean;
  readonly rescale?: boolean;
  readonly crs?: number;
  /** The extent of a surface in degrees that these points go with, and whose longitudes they are to follow. */
  readonly beside?: Bounds;
  /** Keeps only the points in this box. */
  readonly window?: Bounds;
}

/** The path of the input, or of several that make one surface. */
export type Inputs = string | readonly string[];

/** The paths of the files that shape the domain. */
export interface LineFiles {
  readonly boundary?: string;
  readonly holes?: string;
  readonly breaklines?: string;
}

/** A file's points, with a value for each, and its mesh if it has one. */
export type Points = Dataset & { readonly values: Float64Array; readonly mesh?: Mesh };

export function decimalOption(flag: string, description: string): Option {
  return new Option(`${flag} <mark>`, description).choices(Object.keys(DECIMAL_MARKS));
}

/** Adds the options that say how a table's text is written. */
export function addDialectOptions(command: Command): Command {
  return command
    .option('--delimiter <character>', 'what parts the columns: a character, tab or space')
    .addOption(decimalOption('--decimal', 'the decimal mark'))
    .option('--encoding <name>', 'the code page, such as windows-1251');
}

/** Adds the `<input>` argument, and the options that say how to read it. */
export function addInputOptions(command: Command): Command {
  command
    .argument(
      '<input...>',
      'points (CSV, XLSX, LAS, LAZ, GeoJSON, shapefile, GeoPackage), a raster (GeoTIFF, ESRI ASCII), a mesh (OBJ, PLY, STL, VTK, LandXML, ADCIRC, 2DM, Triangle, Gmsh) or a spline file; - for stdin. Several files make one surface',
      (path: string, earlier?: Inputs): Inputs => (earlier === undefined ? path : [earlier, path].flat()),
    )
    .optionsGroup('Input:')
    .option('--x <column>', 'the column of x, by name or number from 1')
    .option('--y <column>', 'the column of y')
    .option('--z <column>', 'the column, property or band of the values; grid and sample take several, as u,v')
    .option('--dx <column>', 'the column of dz/dx, if it is known')
    .option('--dy <column>', 'of dz/dy')
    .option('--dxx <column>', 'of d2z/dx2')
    .option('--dxy <column>', 'of d2z/dxdy')
    .option('--dyy <column>', 'of d2z/dy2')
    .option('--nodata <value>', 'a value that stands for a gap, such as -9999', parseNumber);
  return addDialectOptions(addPartOptions(command))
    .option('--triangles <file>', 'join the points by these triangles: a .ele file, or three point numbers a row')
    .addOption(new Option('--retriangulate', "take a mesh's points, and leave its triangles").conflicts('triangles'))
    .option('--values <file>', 'take the values from a table with a row for each point')
    .addOption(
      new Option('--function <formula>', "take the values from a formula, such as 'sin(x)*y'").conflicts([
        'values',
        'z',
      ]),
    );
}

/** The files of the points and of the triangles. Either of Triangle's two files brings in the other. */
function meshFiles(path: string, { triangles }: InputOptions): [points: string, triangles?: string] {
  const sibling = (extension: string) =>
    path.replace(/\w+$/, (old) => (/[a-z]/.test(old) ? extension : extension.toUpperCase()));
  if (/\.ele$/i.test(path) && existsSync(sibling('node'))) return [sibling('node'), triangles ?? path];
  return [path, triangles ?? (/\.node$/i.test(path) && existsSync(sibling('ele')) ? sibling('ele') : undefined)];
}

/** The inputs that hold points. A pattern such as `survey.*` also brings the files that only belong to those. */
function pointFiles(inputs: Inputs): string[] {
  const paths = [inputs].flat();
  const stray = paths.slice(1).find((path) => /^-?\.?\d[\d.,x]*$/.test(path) && !existsSync(path));
  if (stray) throw usageError(`There is no input file ${stray}. An option takes one word, such as --size 800x600.`);
  if (paths.filter((path) => path === STANDARD_STREAM).length > 1) throw usageError('Only one input can be stdin.');
  const isPaired = (path: string) =>
    /\.ele$/i.test(path) && paths.includes(meshFiles(path, {})[0]) && meshFiles(path, {})[0] !== path;
  return paths.filter((path) => !isCompanion(path, paths) && !isPaired(path));
}

/** Every file that a fit reads, for `checkOutput`. */
export function inputFiles(inputs: Inputs, options: InputOptions & LineFiles): (string | undefined)[] {
  return [
    ...[inputs].flat().flatMap((path) => meshFiles(path, options)),
    options.values,
    options.results,
    options.boundary,
    options.holes,
    options.breaklines,
  ];
}

export function describeColumns({ used, layers }: Dataset): string {
  return Object.entries(used)
    .map(
      ([role, column]) =>
        `${role} = ${(role === 'z' && layers ? layers : [{ column }]).map((each) => describeColumn(each.column)).join(' and ')}`,
    )
    .join(', ');
}

export function readOptionsOf(options: InputOptions): ReadOptions {
  const { delimiter, decimal, encoding, nodata, classes, layer, sheet, step } = options;
  return {
    ...Object.fromEntries(ROLES.map((role) => [role, options[role]])),
    delimiter: delimiter && Object.hasOwn(DELIMITERS, delimiter) ? DELIMITERS[delimiter] : delimiter,
    decimal: decimal && DECIMAL_MARKS[decimal],
    encoding,
    nodata,
    classes,
    layer,
    sheet,
    step,
    ...(options.zList && { zList: true }),
  };
}

/** A formula's values and exact derivatives at the points. */
function evaluateAt(xy: Float64Array, f: ReturnType<typeof resolveFunction>) {
  const count = xy.length / 2;
  const [values, gradients, hessians] = [1, 2, 3].map((stride) => new Float64Array(stride * count));
  const jet = new Float64Array(6);
  const [gradient, hessian] = [jet.subarray(1, 3), jet.subarray(3)];
  for (let p = 0; p < count; p++) {
    f.derivatives(xy[2 * p], xy[2 * p + 1], jet);
    values[p] = jet[0];
    gradients.set(gradient, 2 * p);
    hessians.set(hessian, 3 * p);
  }
  return { values, gradients, hessians };
}

async function valuesFromFile(path: string, count: number, options: ReadOptions, terminal: Terminal) {
  const { values, column, layers, notices } = await readInput(path, terminal, (source) => readValues(source, options));
  terminal.say(`Read ${counted(values.length, 'value')} from ${inputName(path)}: z = ${describeColumn(column)}.`);
  terminal.notify(notices);
  if (values.length === count) return { values, layers };
  const message = `${inputName(path)} has ${counted(values.length, 'value')} for ${counted(count, 'point')}. It needs one for each, in order.`;
  throw new TrisplineError('invalid-file', message);
}

/** A mesh with no heights is taken as flat, to show its domain. Points with no values are refused. */
function ownValues(data: Dataset, path: string, terminal: Terminal): Float64Array {
  const advice = 'Give values with --values FILE or --function FORMULA';
  if (!data.triangles) {
    if (data.values) return data.values;
    throw new TrisplineError(
      'invalid-file',
      `${inputName(path)} has positions but no values. ${advice}, or name a column with --z.`,
    );
  }
  const values = data.values ?? new Float64Array(data.xy.length / 2);
  const message = `The mesh has no heights, so the surface is 0 all over it. ${advice}.`;
  if (!data.spline && values.every((value) => value === 0))
    terminal.notify([{ code: 'no-heights', count: values.length, message }]);
  return values;
}

function ownMesh(
  { xy, triangles, spline, breaklines }: Dataset,
  options: InputOptions,
  terminal: Terminal,
): Mesh | undefined {
  if (spline || !triangles) return spline?.mesh;
  const { mesh, notices } = meshOfFile(xy, triangles, breaklines, options.geographic);
  terminal.notify(notices);
  return mesh;
}

/** Reads one input as the options say, and tells the user what was taken from it. */
async function readOne(input: string, options: InputOptions, terminal: Terminal): Promise<Dataset> {
  const [path, trianglesPath] = meshFiles(input, options);
  // Triangles number all the points, so a window has no use for them.
  if (options.window && trianglesPath && !options.retriangulate) throw usageError(OWN_TRIANGLES);
  const readOptions = readOptionsOf(options);
  const triangles = trianglesPath && !options.window ? streamFile(trianglesPath, terminal) : undefined;
  const geographic = options.geographic ?? (options.crs === undefined ? undefined : isGeographic(options.crs));
  const z = options.function || options.values ? false : readOptions.z;
  const results = options.results && streamFile(options.results, terminal);
  const choice = { ...readOptions, z, triangles, results, geographic, companions: companionsOf(path, terminal) };
  const pool = await terminal.threads.for('bytes', await sizeOf(path));
  const reading = options.window ? { ...choice, within: options.window } : choice;
  const data = await readInput(path, terminal, (source) => (pool ?? { readData }).readData(source, reading));
  if (data.crop && data.triangles && !options.retriangulate) throw usageError(OWN_TRIANGLES);
  if (data.crop) return data;

  const count = data.xy.length / 2;
  const joined = data.triangles ? ` and ${counted(data.triangles.length / 3, 'triangle')}` : '';
  const files = trianglesPath ? `${inputName(path)} and ${inputName(trianglesPath)}` : inputName(path);
  const taken = data.spline ? `a saved ${data.spline.method} spline` : describeColumns(data);
  terminal.say(`Read ${counted(count, 'point')}${joined} from ${files}: ${taken}${describeStep(data, options)}.`);
  return data;
}

function describeCrop(data: Dataset, { count, skippedFiles }: Crop, paths: readonly string[]): string {
  const files = paths.length > 1 ? counted(paths.length, 'file') : inputName(paths[0]);
  const skipped = skippedFiles > 0 ? ` Skipped ${counted(skippedFiles, 'LAS file')} by the bounds in the header.` : '';
  const kept = (data.xy.length / 2).toLocaleString('en-US');
  return `Kept ${kept} of ${counted(count, 'point')} from ${files}: ${describeColumns(data)}.${skipped}`;
}

/** Reads the inputs as one set of points with values. */
export async function loadPoints(inputs: Inputs, options: InputOptions, terminal: Terminal): Promise<Points> {
  if (options.function === '') throw usageError('--function needs a formula, such as x*y.');
  const f = options.function && resolveFunction(options.function);
  const results = options.results ?? findResults([inputs].flat())?.results;
  const paths = pointFiles(inputs).filter((path, _, all) => path !== results || all.length === 1);
  if (paths.length > 1 && options.triangles)
    throw usageError('--triangles joins the points of one input, not of several.');
  const datasets: Dataset[] = [];
  for (const path of paths) datasets.push(await readOne(path, { ...options, results }, terminal));
  const merged = mergeData(datasets, paths.map(inputName));
  if (merged.crop) terminal.say(describeCrop(merged, merged.crop, paths));
  const data = options.beside ? movedOnto(merged, options.beside) : merged;
  const hasUnits = options.geographic || options.rescale;
  terminal.notify(data.notices.filter(({ code }) => !(hasUnits && code === 'high-latitude')));
  const mesh = options.retriangulate ? undefined : ownMesh(data, options, terminal);
  if (f) return { ...data, mesh, ...evaluateAt(data.xy, f) };
  const own = options.values
    ? await valuesFromFile(options.values, data.xy.length / 2, readOptionsOf(options), terminal)
    : { values: ownValues(data, paths[0], terminal) };
  return { ...data, mesh, ...own };
}
