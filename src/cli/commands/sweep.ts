import { mkdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { counted } from '../../core/notices.ts';
import { type Bounds, errorMap, type Mesh, type Method, rectangleMesh, type Spline, triangulate } from '../../index.ts';
import {
  ABSCISSAS,
  DERIVATIVE_SOURCES,
  FIGURES,
  METHODS,
  QUANTITIES,
  resolveFunction,
  resolveSettings,
  TEST_FUNCTIONS,
} from '../../internal.ts';
import type { SweepOptions } from '../../sweep/index.ts';
import {
  errorMapToPng,
  type Sweep,
  type SweepPlotOptions,
  type SweepRow,
  sweep,
  sweepToCsv,
  sweepToSvg,
  sweepToTable,
} from '../../sweep/index.ts';
import { type Backend, type BackendOptions, backendOption, withBackend } from '../backend.ts';
import { accessError, STANDARD_STREAM } from '../files.ts';
import { type InputOptions, inputFiles, loadPoints } from '../input.ts';
import { examples, jsonOption, parseBounds, parseNumber, parseSize, usageError } from '../options.ts';
import { checkOutput, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

const FORMATS = ['table', 'csv', 'json'] as const;
/** Pixels along the longer side of a map. */
const MAP_SIDE = 800;

interface SweepCommandOptions
  extends BackendOptions,
    SweepPlotOptions,
    Pick<InputOptions, 'x' | 'y' | 'triangles'>,
    Pick<SweepOptions, 'levels' | 'derivatives' | 'degree'> {
  readonly function?: string[];
  readonly method?: Method[];
  readonly mesh?: string;
  readonly cells: [number, number];
  readonly size?: [number, number];
  readonly bounds?: Bounds;
  readonly quantity: (typeof QUANTITIES)[number];
  readonly output: string;
  readonly format?: (typeof FORMATS)[number];
  readonly plot?: string;
  readonly maps?: string;
  readonly json?: boolean;
}

const choice = (flags: string, description: string, choices: readonly string[]) =>
  new Option(flags, description).choices(choices).default(choices[0]);

export function sweepCommand(program: Command, terminal: Terminal): void {
  program
    .command('sweep')
    .description('Measure how fast methods converge to a function as a mesh is refined.')
    .optionsGroup('What to sweep:')
    .option(
      '--function <formula>',
      `a formula in x and y, or one of ${Object.keys(TEST_FUNCTIONS).join(', ')}; repeat for more (default: franke)`,
      addFunctions,
    )
    .option('--method <names>', `any of ${METHODS.join(', ')}, with commas between (default: all)`, addMethods)
    .option('--levels <n>', 'how many meshes, each with four times the triangles of the last', parseNumber, 5)
    .addOption(choice('--derivatives <source>', 'exact, exact at the vertices alone, or estimated', DERIVATIVE_SOURCES))
    .option('--degree <n>', 'for lagrange (default: 3)', parseNumber)
    .optionsGroup('The first mesh:')
    .addOption(new Option('--cells <n>', 'cells a side').argParser(parseSize).default([2, 2], '2').conflicts('mesh'))
    .option('--bounds <xmin,ymin,xmax,ymax>', 'in place of the unit square; with --mesh, where to measure', parseBounds)
    .option('--mesh <file>', 'your own mesh, or points to triangulate')
    .option('--triangles <file>', "join that file's points by these triangles")
    .option('--x <column>', 'its column of x, by name or number from 1')
    .option('--y <column>', 'its column of y')
    .optionsGroup('Measuring:')
    .addOption(choice('--quantity <name>', 'whose error to measure', QUANTITIES))
    .option('--size <WxH>', 'the nodes to measure at (default: 500 a side, or more for a fine mesh)', parseSize)
    .addOption(backendOption())
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'a table, .csv or .json; - for stdout', STANDARD_STREAM)
    .addOption(new Option('--format <name>', 'in place of the extension').choices(FORMATS))
    .option('--plot <file>', 'draw a log-log plot as SVG')
    .addOption(choice('--figure <name>', 'the error to plot', FIGURES))
    .addOption(choice('--against <name>', 'the longest edge, or the degrees of freedom', ABSCISSAS))
    .option('--maps <folder>', 'draw an error map of every row as PNG')
    .addOption(jsonOption())
    .helpOption('-h, --help')
    .addHelpText(
      'after',
      examples(
        'sweep --function franke --method argyris --levels 6',
        "sweep --function 'sin(4*x*y)' --derivatives estimated -o errors.csv --plot errors.svg",
        'sweep --mesh domain.msh --function peaks --method clough-tocher,wang --levels 3 --maps maps',
      ),
    )
    .action((options: SweepCommandOptions) => runSweep(options, terminal));
}

/** Commas part functions, except within the brackets of one. */
function addFunctions(text: string, earlier: string[] = []): string[] {
  const functions = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) functions.push('');
    else functions[functions.length - 1] += character;
  }
  // "x^0,5" is more likely a decimal comma than two functions, and is left for the parser to point at.
  return [
    ...earlier,
    ...(functions.slice(1).some((part) => /^\d/.test(part)) && /\d,\d/.test(text) ? [text] : functions),
  ];
}

function addMethods(text: string, earlier: Method[] = []): Method[] {
  const names = text === 'all' ? [] : text.split(',').map((name) => name.trim() as Method);
  if (names.every((name) => METHODS.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`Choose from ${METHODS.join(', ')}.`);
}

async function firstMesh(options: SweepCommandOptions, terminal: Terminal): Promise<Mesh> {
  const { mesh: path, x, y, triangles, cells, bounds } = options;
  if (path === undefined) {
    if ((x ?? y ?? triangles) !== undefined) throw usageError('--x, --y and --triangles need a file in --mesh.');
    return rectangleMesh(...cells, bounds);
  }
  // With a function of its own, a file needs no values.
  const points = await loadPoints(path, { x, y, triangles, function: '0' }, terminal);
  const mesh = points.mesh ?? triangulate(points.xy);
  terminal.notify(mesh.notices);
  return mesh;
}

async function checkOutputs(options: SweepCommandOptions): Promise<void> {
  const { output, plot, maps, mesh, triangles, json, format } = options;
  const inputs = mesh === undefined ? [] : inputFiles(mesh, { triangles });
  if (/^\.(svg|png)$/i.test(extname(output)))
    throw usageError('-o takes the figures. For pictures, use --plot or --maps.');
  if (plot !== undefined && extname(plot).toLowerCase() !== '.svg')
    throw usageError('--plot writes SVG. End its name in .svg.');
  await checkOutput(output, inputs, json && format !== undefined && format !== 'json');
  if (plot !== undefined) await checkOutput(plot, inputs);
  if (maps === undefined) return;
  await mkdir(maps, { recursive: true }).catch((error) => {
    throw accessError('write', maps, error);
  });
}

/** Returns what draws a row's map into a folder. Formulas, unlike the names of test functions, are numbered. */
function mapWriter(folder: string, request: SweepOptions, { gpu }: Backend, terminal: Terminal) {
  const { functions, shape, quantity } = resolveSettings(request);
  const [xmin, ymin, xmax, ymax] = shape.bounds;
  const spans = [xmax - xmin, ymax - ymin];
  const [width, height] = spans.map((span) =>
    span ? Math.max(16, Math.round((MAP_SIDE * span) / Math.max(...spans))) : 1,
  );
  return async ({ function: label, method, level, triangles }: SweepRow, spline: Spline) => {
    const index = functions.findIndex((f) => f.label === label);
    const [f, options] = [functions[index].input, { width, height, bounds: shape.bounds, quantity }];
    const surface = gpu?.upload(spline);
    const map = surface
      ? await surface.errorMap(f, options).finally(() => surface.destroy())
      : errorMap(spline, f, options);
    const name = `${Object.hasOwn(TEST_FUNCTIONS, label) ? label : `f${index + 1}`}-${method}-${level}.png`;
    const title = `${method}, ${counted(triangles, 'triangle')}, f = ${label}`;
    await writeOutput(join(folder, name), [errorMapToPng(map, { title })], terminal);
  };
}

async function writeResults(result: Sweep, { summary }: Backend, options: SweepCommandOptions, terminal: Terminal) {
  const { output, plot, maps, figure, against, json } = options;
  terminal.notify(result.notices);
  if (maps !== undefined) terminal.say(`Wrote ${counted(result.rows.length, 'map')} to ${maps}.`);
  if (plot !== undefined) {
    await writeOutput(plot, [sweepToSvg(result, { figure, against })], terminal);
    terminal.say(`Wrote the plot to ${plot}.`);
  }
  const format = options.format ?? FORMATS.find((known) => `.${known}` === extname(output).toLowerCase()) ?? 'table';
  const writers = {
    table: sweepToTable,
    csv: sweepToCsv,
    json: () => `${JSON.stringify({ ...summary, ...result })}\n`,
  };
  if (output !== STANDARD_STREAM || !json) await writeOutput(output, [writers[format](result)], terminal);
  if (output !== STANDARD_STREAM) terminal.say(`Wrote ${counted(result.rows.length, 'row')} to ${output}.`);
  if (json) await terminal.printJson({ ...summary, ...result });
}

async function runSweep(options: SweepCommandOptions, terminal: Terminal): Promise<void> {
  const { levels, derivatives, degree, quantity, bounds, size: [width, height] = [], maps } = options;
  const [functions, methods] = [options.function, options.method?.length ? options.method : undefined];
  for (const f of functions ?? []) resolveFunction(f);
  const mesh = await firstMesh(options, terminal);
  const request = { functions, methods, mesh, levels, derivatives, degree, quantity, width, height, bounds };
  resolveSettings(request);
  await checkOutputs(options);

  await withBackend(options, terminal, async (backend) => {
    const onRow = maps === undefined ? undefined : mapWriter(maps, request, backend, terminal);
    const result = await sweep({ ...request, gpu: backend.gpu, onRow, onProgress: terminal.progress('Sweeping') });
    await writeResults(result, backend, options, terminal);
  });
}
