// The options that shape the domain, and the files that they name.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { TrisplineError } from '../core/errors.ts';
import { counted } from '../core/notices.ts';
import type { TriangulateOptions } from '../index.ts';
import { checkBeside, findNumberColumn, OUTSIDE_RULES, readBreaklines, withLines } from '../internal.ts';
import { readData, readShapes, type Shapes } from '../io/index.ts';
import { companionsOf, inputName, readInput, STANDARD_STREAM } from './files.ts';
import { type InputOptions, type Inputs, type LineFiles, OWN_TRIANGLES, type Points, readOptionsOf } from './input.ts';
import { numbersIn, usageError } from './options.ts';
import type { Terminal } from './terminal.ts';

export interface ShapeOptions extends LineFiles {
  readonly boundaryLayer?: string;
  readonly holesLayer?: string;
  readonly breaklinesLayer?: string;
  readonly maxEdge?: number | 'auto';
  readonly rescale?: boolean;
  readonly geographic?: boolean;
  /** Makes `'auto'` the default of `maxEdge`, unless a boundary or the input's own triangles give the domain. */
  readonly leavesGaps?: boolean;
  /** Set for a part of a survey, which must break ties as the others do. */
  readonly skew?: number;
}

/** Points, with how they are to be triangulated. */
export type ShapedPoints = Points & { readonly shape?: TriangulateOptions };

export function addShapeOptions(command: Command): Command {
  return command
    .optionsGroup('Shape:')
    .option(
      '--boundary <file>',
      'the domain, as polygons in GeoJSON, a shapefile or a GeoPackage (default: the convex hull)',
    )
    .option('--holes <file>', 'polygons to cut out of it')
    .option('--breaklines <file>', 'creases: lines, with or without heights, or point numbers such as 4-5-9')
    .option('--boundary-layer <name>', "the layer of the boundary's file, if it has several")
    .option('--holes-layer <name>', "of the holes' file")
    .option('--breaklines-layer <name>', "of the breaklines' file")
    .option(
      '--max-edge <length>',
      'leave out triangles with a longer edge; auto finds the gaps in the data',
      parseMaxEdge,
    )
    .option('--rescale', 'fit as if the points spanned a square, for axes in different units')
    .addOption(
      new Option(
        '--geographic',
        'x and y are longitude and latitude: measure on the ground, and --max-edge in metres',
      ).conflicts('rescale'),
    )
    .option('--range <min,max>', 'bounds that the surface stays within, such as 0,inf', parseRange)
    .addOption(new Option('--outside <rule>', 'the surface outside the domain').choices(OUTSIDE_RULES).default('nan'));
}

function parseMaxEdge(text: string): number | 'auto' {
  if (text === 'auto') return text;
  const [length, ...rest] = numbersIn(text);
  if (length > 0 && rest.length === 0) return length;
  throw new InvalidArgumentError('Give a number above zero, or auto.');
}

function parseRange(text: string): number[] {
  const range = text.split(',').map((word, k) => {
    return Number(word.trim().replace(/inf(inity)?$/i, 'Infinity') || (k === 0 ? -Infinity : Infinity));
  });
  if (range.length === 2 && range[0] <= range[1]) return range;
  throw new InvalidArgumentError('Give min,max with the minimum first, such as 0,100 or 0,inf.');
}

/** Reads the files of lines. The heights of breaklines join the points. */
export async function loadShape(
  input: Inputs,
  points: Points,
  options: InputOptions & ShapeOptions,
  terminal: Terminal,
): Promise<ShapedPoints> {
  const isOpen = options.leavesGaps && !points.mesh && options.boundary === undefined;
  const { maxEdge = isOpen ? 'auto' : undefined, rescale, geographic, skew } = options;
  const asked = options.boundary ?? options.holes ?? options.breaklines ?? maxEdge ?? rescale;
  if (asked === undefined && (points.mesh || !(points.breaklines || geographic))) return points;
  if (points.mesh) throw usageError(OWN_TRIANGLES);
  const load = async (role: keyof LineFiles, noun: string, read = readShapes): Promise<Shapes> => {
    const path = options[role];
    if (path === undefined) return { polygons: [], lines: [] };
    const choice = { layer: options[`${role}Layer`], companions: companionsOf(path, terminal) };
    const shapes = await readInput(path, terminal, (source) => read(source, choice), role);
    return announce(shapes, inputName(path), noun, points, terminal);
  };
  const boundary = await load('boundary', 'outline');
  const holes = await load('holes', 'hole');
  if (options.boundary === undefined && holes.polygons.some((rings) => rings.length > 1)) {
    throw usageError('A polygon of --holes has an island in it, which needs --boundary too.');
  }
  const creases = await load('breaklines', 'breakline', async (source, choice) => {
    const lines = await readBreaklines(source, choice);
    return Array.isArray(lines) ? placeLines(lines, await numberPoints(input, points, options, terminal)) : lines;
  });
  const xyz = options.function ? undefined : creases.xyz;
  const shaped = withLines(points, { boundary, holes, breaklines: { ...creases, xyz } });
  const heights = shaped.points.values.length - points.values.length;
  if (heights > 0) terminal.say(`Took ${counted(heights, 'height')} on the breaklines as data.`);
  terminal.notify(shaped.notices);
  return { ...shaped.points, shape: { ...shaped.shape, maxEdge, rescale, geographic, ...(skew && { skew }) } };
}

function announce(shapes: Shapes, name: string, noun: string, points: Points, terminal: Terminal): Shapes {
  const notices = checkBeside(shapes, name, points);
  terminal.say(`Read ${counted(shapes.polygons.length + shapes.lines.length, noun)} from ${name}.`);
  terminal.notify(notices);
  return shapes;
}

/** The position of each point by its number, which a column gives, or else its row. A repeated number has none. */
async function numberPoints(input: Inputs, points: Points, options: InputOptions, terminal: Terminal) {
  if (typeof input !== 'string')
    throw usageError('Breaklines by point number need a single input, whose points they number.');
  const column = findNumberColumn(points);
  terminal.say(`Points are numbered by ${column ? `column ${column.number}` : 'their order, from 1'}.`);
  if (column && input === STANDARD_STREAM) throw usageError('Point numbers cannot be read from stdin. Give a file.');
  if (!column && points.notices.some(({ code }) => code === 'unplaced-rows')) {
    throw new TrisplineError('ambiguous-file', 'Rows were dropped, so their order cannot number the points.');
  }
  const choice = { ...readOptionsOf(options), x: points.used.x.number, y: points.used.y.number, z: column?.number };
  const { xy, values } = column
    ? await readInput(input, terminal, (source) =>
        readData(source, { ...choice, companions: companionsOf(input, terminal) }),
      )
    : { xy: points.xy, values: points.values.map((_, p) => p + 1) };
  const places = new Map<number, number[] | undefined>();
  values?.forEach((number, p) => {
    places.set(number, places.has(number) ? undefined : [xy[2 * p], xy[2 * p + 1]]);
  });
  return places;
}

function placeLines(lines: number[][], places: Map<number, number[] | undefined>): Shapes {
  const place = (number: number) => {
    const position = places.get(number);
    if (position) return position;
    const count = places.has(number) ? 'more than one' : 'no';
    throw new TrisplineError('invalid-file', `A breakline runs through ${number}, but ${count} point has that number.`);
  };
  return { polygons: [], lines: lines.map((numbers) => Float64Array.from(numbers.flatMap(place))) };
}
