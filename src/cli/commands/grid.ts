import { deflateSync } from 'node:zlib';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { metresPerDegree } from '../../core/crs.ts';
import { gridSpacing, hasSquareCells } from '../../core/grid.ts';
import { fitsDegrees } from '../../core/longitudes.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { aspect, slope } from '../../index.ts';
import { bandsOf, GRID_FORMATS, gridEncoder, loadPartDoubts, type Raster } from '../../internal.ts';
import type { GridFormat } from '../../io/index.ts';
import type { Samples } from '../backend.ts';
import {
  type Backend,
  type BackendOptions,
  type BackendSurface,
  backendOption,
  searchAhead,
  withBackend,
} from '../backend.ts';
import { describeTallies, loadColumns, summariseTallies } from '../columns.ts';
import { checkCrs, crsOption, outputSystem } from '../crs.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
import { inEitherConvention } from '../globe.ts';
import { addGridOptions, chooseShape, type GridShapeOptions } from '../grid-shape.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { addMarginOptions, checkMarginOptions, type MarginOptions } from '../margin/options.ts';
import { askForBounds, loadPart } from '../margin/part.ts';
import { UnsureNodes } from '../margin/unsure.ts';
import { examples, usageError } from '../options.ts';
import { checkOutput, chooseFormat, outputName, refuseTerminal, writeOutput } from '../output.ts';
import { Tally } from '../tally.ts';
import type { Terminal } from '../terminal.ts';

type Tile = readonly [index: number, count: number];

type Surface = Pick<BackendSurface, 'grid'>;

interface GridCommandOptions extends FitOptions, GridShapeOptions, MarginOptions, BackendOptions {
  readonly output: string;
  readonly format?: GridFormat;
  readonly quantity: 'value' | keyof typeof TERRAIN_MEASURES;
  readonly type?: keyof typeof TYPES;
  readonly crs?: number;
  readonly compress?: boolean;
  readonly tile?: Tile;
  readonly json?: boolean;
}

const TERRAIN_MEASURES = { slope, aspect };
const TYPES = { float32: 4, float64: 8 } as const;
/** Small enough that an interruption is answered at once. */
const BAND_NODES = { tif: 2 ** 22, npy: 2 ** 22, asc: 2 ** 18, csv: 2 ** 17 };

export function gridCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('grid')
    .description('Fit a surface, and write it at evenly spaced nodes.')
    .requiredOption('-o, --output <file>', 'GeoTIFF (.tif), ESRI ASCII (.asc), NumPy (.npy) or .csv; - for stdout');
  addGridOptions(command)
    .addOption(
      new Option('--quantity <name>', 'what to write; angles are in degrees')
        .choices(['value', ...Object.keys(TERRAIN_MEASURES)])
        .default('value'),
    )
    .addOption(crsOption())
    .addOption(new Option('--format <name>', 'in place of the extension').choices(GRID_FORMATS))
    .addOption(
      new Option('--type <name>', 'by default float64 from the CPU and float32 from a GPU').choices(Object.keys(TYPES)),
    )
    .option('--compress', 'write a GeoTIFF in tiles, with lossless compression')
    .option('--tile <i/n>', 'write only part i of n, counted from 1 in the north', parseTile);
  addMarginOptions(command).addOption(backendOption());
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'grid points.csv -o surface.tif --size 2048x2048',
        'grid survey.txt --x 3 --y 2 --z 4 -o ground.tif --cell 0.5 --crs EPSG:32633',
        'grid points.csv -o slope.asc --quantity slope --cell 5 --bounds=0,0,800,600',
        'grid wind.csv --z u,v -o wind.tif --compress',
        'grid points.csv -o part-3.tif --tile 3/8 --cell 2 --bounds=0,0,800,600 --max-edge 100 --margin 500',
        "grid mesh.msh --function 'sin(x)*y' -o field.npy",
      ),
    )
    .action((input: Inputs, options: GridCommandOptions) => runGrid(input, options, terminal));
}

function parseTile(text: string): Tile {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 3/8.');
}

function rowsOfTile([index, count]: Tile, height: number): [number, number] {
  if (count > height) throw usageError(`A grid of ${counted(height, 'row')} cannot be cut into ${count} tiles.`);
  const edge = (tiles: number) => height - Math.floor((tiles * height) / count);
  return [edge(index), edge(index - 1)];
}

function formatNotices(format: GridFormat, raster: Raster, { crs, quantity }: GridCommandOptions): Notice[] {
  checkCrs(crs, raster.bounds);
  const isInDegrees = raster.geographic;
  const mayBeInDegrees = !isInDegrees && !raster.geoKeys && raster.epsg === undefined && fitsDegrees(raster.bounds);
  const messages = {
    'crs-not-stored': crs !== undefined && format !== 'tif' && 'Only GeoTIFF stores the coordinate system.',
    'oblong-cells':
      format === 'asc' &&
      !hasSquareCells(raster) &&
      'The cells are not square. GDAL and QGIS read such a file; for ArcGIS use --cell.',
    'metres-assumed':
      quantity !== 'value' && isInDegrees && 'x and y are in degrees, so the values were taken to be in metres.',
    'one-unit-assumed':
      quantity !== 'value' &&
      mayBeInDegrees &&
      'x, y and z were taken to have one unit. If x and y are longitude and latitude, pass --crs EPSG:4326.',
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, count: 1, message }] : []));
}

async function evaluateBand(
  surface: Surface,
  raster: Raster,
  rows: [number, number],
  quantity: GridCommandOptions['quantity'],
): Promise<Samples> {
  const { width, height, bounds, geographic } = raster;
  const { values, gradients } = await surface.grid({ width, height, bounds, rows, gradients: quantity !== 'value' });
  if (quantity === 'value' || !gradients) return values;
  return TERRAIN_MEASURES[quantity](geographic ? perMetre(gradients, raster, rows[0]) : gradients);
}

/** A band's gradients, from per degree of longitude and latitude to per metre. */
function perMetre(gradients: Samples, raster: Raster, firstRow: number): Float64Array {
  const [, dy] = gridSpacing(raster);
  const scaled = new Float64Array(gradients.length);
  for (let row = firstRow, at = 0; at < scaled.length; row++) {
    const [east, north] = metresPerDegree(raster.bounds[1] + row * dy);
    for (let i = 0; i < raster.width; i++, at += 2) {
      scaled[at] = gradients[at] / east;
      scaled[at + 1] = gradients[at + 1] / north;
    }
  }
  return scaled;
}

/** One array with each node's values side by side. */
function sideBySide(layers: readonly Samples[]): Samples {
  if (layers.length === 1) return layers[0];
  const joined = new Float64Array(layers.length * layers[0].length);
  layers.forEach((layer, k) => {
    for (let i = 0; i < layer.length; i++) joined[i * layers.length + k] = layer[i];
  });
  return joined;
}

async function writeRaster(
  surfaces: readonly Surface[],
  raster: Raster,
  format: GridFormat,
  options: GridCommandOptions,
  terminal: Terminal,
  unsure?: UnsureNodes,
): Promise<Tally[]> {
  const encoder = gridEncoder(format, raster, options.compress ? deflateSync : undefined);
  const nodes = raster.width * (raster.rows[1] - raster.rows[0]);
  const tallies = surfaces.map(() => new Tally());
  async function* chunks() {
    const report = terminal.progress('Gridding');
    yield encoder.header;
    for (const rows of bandsOf(raster, encoder, BAND_NODES[format] / surfaces.length)) {
      // A GPU's rounding depends on where a band starts,
      // so a tile evaluates the same bands as the whole and trims them.
      const [first, end] = [Math.max(rows[0], raster.rows[0]), Math.min(rows[1], raster.rows[1])];
      const layers: Samples[] = [];
      for (const surface of surfaces) {
        const band = await evaluateBand(surface, raster, rows, options.quantity);
        layers.push(band.subarray((first - rows[0]) * raster.width, (end - rows[0]) * raster.width));
      }
      unsure?.mark(layers, [first, end]);
      for (const [k, layer] of layers.entries()) tallies[k].add(layer);
      yield encoder.encode(sideBySide(layers), first);
      report(tallies[0].count / nodes);
    }
  }
  await writeOutput(options.output, chunks(), terminal, nodes * encoder.bytesPerNode, encoder.finalHeader);
  return tallies;
}

/** Stands for the surface of a part that has no triangle. */
const NO_SURFACE: Surface = {
  async grid({ width, height, rows = [0, height] }) {
    return { values: new Float64Array(width * (rows[1] - rows[0])).fill(Number.NaN) };
  },
};

/** The surfaces, the grid and the rows to write: from all the points, or with `--margin` from those near the rows. */
async function loadSurfaces(input: Inputs, options: GridCommandOptions, isSquare: boolean, terminal: Terminal) {
  const { margin, bounds, tile = [1, 1] } = options;
  if (margin === undefined) {
    if (options.unsure) throw usageError('--unsure goes with --margin.');
    const columns = await loadColumns(input, options, terminal);
    const shape = chooseShape(options, columns.bounds, isSquare);
    return { ...columns, shape, rows: rowsOfTile(tile, shape.height), unsure: undefined };
  }
  const maxEdge = checkMarginOptions({ ...options, margin });
  const shape = chooseShape(options, bounds ?? (await askForBounds(input, options, terminal)), isSquare);
  const rows = rowsOfTile(tile, shape.height);
  const part = await loadPart(input, { ...options, margin, maxEdge }, shape, rows, terminal);
  return { ...part, shape, rows, unsure: new UnsureNodes(await loadPartDoubts(), part.unsure, shape, options) };
}

async function runGrid(input: Inputs, options: GridCommandOptions, terminal: Terminal): Promise<void> {
  const { output, quantity, tile = [1, 1] } = options;
  const format = chooseFormat(options, GRID_FORMATS, 'csv');
  if (options.compress && format !== 'tif') throw usageError('--compress is for GeoTIFF. Name the file .tif.');
  if (format === 'tif' || format === 'npy') refuseTerminal(output, terminal);
  await checkOutput(output, inputFiles(input, options), options.json);
  const findDevice = searchAhead(options, terminal);
  const loaded = await loadSurfaces(input, options, format === 'asc', terminal);
  const { splines, names: columns, bounds, summary, shape, rows, unsure, ...system } = loaded;

  const write = async (backend: Backend) => {
    const bytesPerValue = options.type ? TYPES[options.type] : backend.bytesPerValue;
    const names =
      quantity === 'value' ? columns : columns.map((name) => (splines.length > 1 ? `${name} ${quantity}` : quantity));
    const raster: Raster = { ...shape, rows, bytesPerValue, ...outputSystem(system, options.crs), names };
    terminal.notify(formatNotices(format, raster, options));
    const surfaces = splines.map((spline) => {
      if (!spline) return NO_SURFACE;
      return raster.geographic ? inEitherConvention(backend.upload(spline), bounds) : backend.upload(spline);
    });
    const tallies = await writeRaster(surfaces, raster, format, options, terminal, unsure);
    terminal.notify(unsure?.notices() ?? []);
    if (unsure?.hasLeftGaps) terminal.isIncomplete = true;

    const part = options.tile ? `tile ${tile.join(' of ')} of ` : '';
    terminal.say(
      `Wrote ${part}${shape.width} x ${shape.height} nodes over ${shape.bounds.join(',')} to ${outputName(output)}: ${describeTallies(tallies, names)}.`,
    );
    if (!options.json) return;
    const figures = summariseTallies(tallies, names, splines);
    const result = { output, format, quantity, ...shape, rows, epsg: raster.epsg, ...figures, ...unsure?.summary() };
    await terminal.printJson({ ...summary, ...backend.summary, ...result });
  };
  await withBackend(options, terminal, write, findDevice);
}
