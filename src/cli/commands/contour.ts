import { type Command, InvalidArgumentError, Option } from 'commander';
import { counted } from '../../core/notices.ts';
import { type ContourOptions, contourBands, contours, type Spline } from '../../index.ts';
import { contourChunks } from '../../internal.ts';
import { crsOption, loadSplineIn, uncodedNotices } from '../crs.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { examples, numbersIn, parsePositive, usageError } from '../options.ts';
import { checkOutput, outputName, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

interface ContourCommandOptions extends FitOptions, ContourOptions {
  readonly output: string;
  readonly filled?: boolean;
  readonly crs?: number;
  readonly json?: boolean;
}

/** Names that promise a format that is not written. */
const OTHER_FORMATS = /\.(shp|gpkg|dxf|km[lz]|svg|png|csv|tiff?)$/i;

export function contourCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('contour')
    .description('Fit a surface, and write its contours as GeoJSON.')
    .requiredOption('-o, --output <file>', 'a LineString with a level for each line; - for stdout')
    .option('--filled', 'write the bands between the levels instead: Polygons with low and high')
    .option('--interval <step>', 'draw every multiple of this (default: a round one for 8 to 20 levels)', parsePositive)
    .addOption(new Option('--levels <a,b,c>', 'draw these levels instead').argParser(parseLevels).conflicts('interval'))
    .option(
      '--tolerance <height>',
      'how far the surface may be above or below a line (default: about 1/2000 of its range)',
      parsePositive,
    )
    .addOption(crsOption());
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'contour points.csv -o lines.geojson --interval 10',
        'contour survey.csv -o lines.geojson --interval 0.5 --tolerance 0.01 --crs EPSG:32633',
        'contour points.csv --filled -o bands.geojson',
        'contour depths.xyz -o isobaths.geojson --levels=-200,-50,-10',
      ),
    )
    .action((input: Inputs, options: ContourCommandOptions) => runContour(input, options, terminal));
}

function parseLevels(text: string): number[] {
  const levels = numbersIn(text);
  if (levels.length > 0) return levels;
  throw new InvalidArgumentError('Give numbers parted by commas, such as 0,2.5,10.');
}

async function runContour(input: Inputs, options: ContourCommandOptions, terminal: Terminal): Promise<void> {
  const { output } = options;
  if (OTHER_FORMATS.test(output)) {
    throw usageError(`Contours are written as GeoJSON. Name the file .geojson, then convert it with ogr2ogr.`);
  }
  await checkOutput(output, inputFiles(input, options), options.json);
  const { spline, epsg, geoKeys, summary } = await loadSplineIn(input, options, terminal);
  terminal.notify(uncodedNotices({ epsg, geoKeys }));
  terminal.status('Contouring…');
  const choice = { interval: options.interval, levels: options.levels, tolerance: options.tolerance };
  const { result, paths, levels, noun, counts } = (options.filled ? traceBands : traceLines)(spline, choice);
  const { interval, tolerance } = result;
  const unmet = new Set(Array.from(options.levels ?? [])).size - levels.length;
  if (unmet > 0 || levels.length === 0) {
    const message = `The surface does not pass through ${unmet > 0 ? `${unmet} of the levels` : 'any level'}.`;
    terminal.notify([{ code: 'unmet-levels', count: Math.max(unmet, 0), message }]);
  }
  await writeOutput(output, contourChunks(result, epsg), terminal);

  const vertices = paths.reduce((count, xy) => count + xy.length / 2, 0);
  const span = levels.length > 1 ? ` from ${levels[0]} to ${levels.at(-1)}${interval ? ` by ${interval}` : ''}` : '';
  const what = `${noun} of ${counted(vertices, 'vertex', 'vertices')}`;
  terminal.say(
    `Wrote ${what} to ${outputName(output)}: ${counted(levels.length, 'level')}${span}, within ${tolerance}.`,
  );
  if (!options.json) return;
  const written = { output, ...counts, vertices, levels, interval, tolerance, epsg };
  await terminal.printJson({ ...summary, backend: 'cpu', ...written });
}

function traceLines(spline: Spline, options: ContourOptions) {
  const result = contours(spline, options);
  const paths = result.lines.map(({ xy }) => xy);
  const levels = [...new Set(result.lines.map(({ level }) => level))];
  return { result, paths, levels, noun: counted(paths.length, 'line'), counts: { lines: paths.length } };
}

function traceBands(spline: Spline, options: ContourOptions) {
  const result = contourBands(spline, options);
  const filled = result.bands.filter(({ polygons }) => polygons.length > 0);
  const polygons = filled.flatMap((band) => band.polygons);
  const levels = filled.slice(1).map(({ low }) => low);
  const counts = { bands: filled.length, polygons: polygons.length };
  return { result, paths: polygons.flat(), levels, noun: counted(polygons.length, 'polygon'), counts };
}
