import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { TrisplineError } from '../../core/errors.ts';
import { counted } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import { FUNCTIONALS, MAX_SIDE, readOutline } from '../../internal.ts';
import {
  type FittedRegionMap,
  parametrize,
  type RegionProgress,
  regionToMesh,
  regionToSvg,
} from '../../region/index.ts';
import { companionsOf, inputName, readInput, STANDARD_STREAM } from '../files.ts';
import { addDialectOptions, describeColumns, type InputOptions, readOptionsOf } from '../input.ts';
import { examples, jsonOption, numbersIn, usageError } from '../options.ts';
import { checkOutput, outputName, writeOutput } from '../output.ts';
import { addLayerOptions } from '../parts.ts';
import type { Terminal } from '../terminal.ts';

interface RegionOptions extends Pick<InputOptions, 'x' | 'y' | 'delimiter' | 'decimal' | 'encoding'> {
  readonly polygon?: number | 'largest';
  readonly fillHoles?: boolean;
  readonly output?: string[];
  readonly size?: number[];
  readonly maxSize?: number[];
  readonly degree: '1' | '2';
  readonly corners?: number[];
  readonly functional: (typeof FUNCTIONALS)[number];
  readonly json?: boolean;
}

const DEFAULT_SIZE = [35, 35];
const LISTED_FOLDS = 5;

const WRITERS: Record<string, (map: FittedRegionMap, outline?: Float64Array) => Iterable<string>> = {
  '.json': (map) => [`${JSON.stringify(map)}\n`],
  '.svg': (map, outline) => [regionToSvg(map, { outline })],
  '.obj': objChunks,
};

const STAGES: Record<RegionProgress['stage'], string> = {
  corners: 'Trying corners on',
  start: 'Starting from',
  convex: 'Untangling',
  certify: 'Raising the Jacobian of',
};

export function regionCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('region')
    .description('Map the unit square onto a region with a B-spline, and prove that it does not fold.')
    .argument('<input>', 'an outline (GeoJSON, or a table of x and y in order) or four curves (JSON); - for stdin')
    .option(
      '-o, --output <file>',
      'the map (.json), a picture (.svg) or triangles (.obj); may be repeated (default: JSON on stdout)',
      (path: string, paths: string[] = []) => [...paths, path],
    )
    .option(
      '--size <NxM>',
      `control points each way (default: ${DEFAULT_SIZE.join('x')}, or as the curves have)`,
      parseNetSize,
    )
    .option('--max-size <NxM>', 'how far a net that is too coarse may grow (default: four times --size)', parseNetSize)
    .addOption(new Option('--degree <n>', 'bilinear or biquadratic').choices(['1', '2']).default('2', '2'))
    .option('--corners <a,b,c,d>', 'four points of the outline, counted from 0 (default: chosen for you)', parseCorners)
    .addOption(new Option('--functional <name>', 'what the net minimises').choices(FUNCTIONALS).default('distortion'))
    .addOption(jsonOption())
    .helpOption('-h, --help')
    .optionsGroup('Input:')
    .option('--fill-holes', 'map the outer ring of a polygon with holes')
    .option('--polygon <which>', 'of several polygons: largest, or its number from 1', parsePolygon)
    .option('--x <column>', 'in a table, the column of x, by name or number from 1')
    .option('--y <column>', 'the column of y');
  addDialectOptions(addLayerOptions(command))
    .addHelpText(
      'after',
      examples(
        'region outline.geojson --size 35x35 -o map.json',
        'region lake.geojson --fill-holes -o map.svg -o mesh.obj',
        'region bay.csv --degree 1 --corners 0,80,160,240 --json',
      ),
    )
    .action((input: string, options: RegionOptions) => runRegion(input, options, terminal));
}

function parseNetSize(text: string): number[] {
  const [n, m = n, ...rest] = numbersIn(text.replace(/[x×]/i, ','));
  if (rest.length === 0 && [n, m].every((count) => Number.isInteger(count) && count >= 2 && count <= MAX_SIDE))
    return [n, m];
  throw new InvalidArgumentError(`Give two counts, such as 35x35, from 2 to the limit of ${MAX_SIDE}.`);
}

function parseCorners(text: string): number[] {
  const corners = numbersIn(text);
  if (corners.length === 4) return corners;
  throw new InvalidArgumentError('Give the numbers of four points, such as 0,80,160,240.');
}

function parsePolygon(text: string): number | 'largest' {
  if (text === 'largest') return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give largest, or a number from 1.');
}

function writerOf(path: string) {
  const writer = WRITERS[extname(path).toLowerCase() || '.json'];
  if (writer) return writer;
  throw usageError(`The name ${path} must end in one of ${Object.keys(WRITERS).join(', ')}.`);
}

/** Reads an outline or four curves, and tells the user what was taken. */
async function loadBoundary(path: string, options: RegionOptions, terminal: Terminal) {
  const { boundary, table, notices } = await readInput(path, terminal, (source) =>
    readOutline(source, { ...readOptionsOf(options), companions: companionsOf(path, terminal) }, options),
  );
  const what =
    boundary instanceof Float64Array ? `an outline of ${counted(boundary.length / 2, 'point')}` : 'four curves';
  terminal.say(`Read ${what} from ${inputName(path)}${table ? `: ${describeColumns(table)}` : ''}.`);
  terminal.notify(notices);
  return boundary;
}

async function runRegion(input: string, options: RegionOptions, terminal: Terminal): Promise<void> {
  const { json, maxSize, corners, functional, output: paths = json ? [] : [STANDARD_STREAM] } = options;
  const outputs = paths.map((path) => ({ path, write: writerOf(path) }));
  for (const { path } of outputs) await checkOutput(path, [input], json);
  const boundary = await loadBoundary(input, options, terminal);
  const outline = boundary instanceof Float64Array ? boundary : undefined;
  const map = parametrize(boundary, {
    size: options.size ?? (outline && DEFAULT_SIZE),
    degree: options.degree === '1' ? 1 : 2,
    maxSize,
    corners,
    functional,
    onProgress: ({ stage, net }) => terminal.status(`${STAGES[stage]} a net of ${net.size.join(' x ')}`),
  });
  terminal.notify(map.notices);
  terminal.say(describeMap(map));
  // The net and the picture of a folded map show what went wrong; its triangles would be of no use.
  const written = outputs.filter(({ write }) => map.injective || write !== objChunks);
  for (const { path, write } of written) {
    await writeOutput(path, write(map, outline), terminal);
    terminal.say(`Wrote ${outputName(path)}.`);
  }
  if (json) {
    const { convex, sufficientCondition, area, areaError, mismatch, deviation } = map;
    const measures = { convex, sufficientCondition, area, areaError, mismatch, deviation };
    await terminal.printJson({
      input,
      backend: 'cpu',
      outputs: written.map(({ path }) => path),
      ...measures,
      ...map.toJSON(),
    });
  }
  if (!map.injective) throw new TrisplineError('invalid-outline', describeFolds(map));
}

const short = (value: number) => toDigits(value, 3);

function describeMap(map: FittedRegionMap): string {
  const kind = `${map.degree === 1 ? 'Bilinear' : 'Biquadratic'} map of ${map.size.join(' x ')} control points`;
  // Rounded down, so that it is still a bound.
  const bound = short(map.minJacobian - 0.005 * Math.abs(map.minJacobian));
  return [
    `${kind}: ${map.injective ? '' : 'not '}proved one-to-one.`,
    `  Jacobian  at least ${bound}, with a mean of ${short(map.area)}`,
    `  Net       ${map.convex ? '' : 'not '}convex`,
    `  Boundary  within ${short(map.deviation)} of the outline; area off by ${Math.abs(100 * map.areaError).toFixed(2)}%`,
  ].join('\n');
}

function describeFolds({ folds }: FittedRegionMap): string {
  const lines = folds.slice(0, LISTED_FOLDS).map(({ kind, u, v, x, y, jacobian }) => {
    const trouble = kind === 'boundary' ? 'the boundary meets itself' : `the Jacobian is ${short(jacobian)}`;
    return `  at (${toDigits(x, 9)}, ${toDigits(y, 9)}), u = ${short(u)}, v = ${short(v)}: ${trouble}`;
  });
  if (folds.length > lines.length) lines.push(`  and ${folds.length - lines.length} more`);
  const advice = 'Try a larger --size or --max-size, or other --corners. With -o map.svg, a picture marks each place.';
  return [
    `No proof was reached. The map folds, or may fold, at ${counted(folds.length, 'place')}:`,
    ...lines,
    advice,
  ].join('\n');
}

function* objChunks(map: FittedRegionMap): Generator<string> {
  const { xy, triangles } = regionToMesh(map);
  yield Array.from({ length: xy.length / 2 }, (_, k) => `v ${xy[2 * k]} ${xy[2 * k + 1]} 0\n`).join('');
  const face = (t: number) => `f ${triangles[3 * t] + 1} ${triangles[3 * t + 1] + 1} ${triangles[3 * t + 2] + 1}\n`;
  yield Array.from({ length: triangles.length / 3 }, (_, t) => face(t)).join('');
}
