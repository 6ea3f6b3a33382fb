import { type Command, Option } from 'commander';
import { counted, type Notice } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import type { Bounds, TessellateOptions } from '../../index.ts';
import { encodeSurface, SURFACE_FORMATS } from '../../internal.ts';
import type { SurfaceFormat } from '../../io/index.ts';
import { crsOption, loadSplineIn, uncodedNotices } from '../crs.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { examples, parseNumber } from '../options.ts';
import { checkOutput, chooseFormat, outputName, refuseTerminal, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

interface ModelOptions extends FitOptions, TessellateOptions {
  readonly output: string;
  readonly format?: SurfaceFormat;
  readonly crs?: number;
  readonly json?: boolean;
}

/** A model this many times as tall as it is wide surely has z in another unit. */
const TOWER = 10;

export function modelCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('model')
    .description('Fit a surface, and write it as a 3D model with exact normals.')
    .requiredOption('-o, --output <file>', 'binary glTF (.glb) or Wavefront OBJ (.obj); - for stdout')
    .option('--subdivisions <n>', 'parts to each edge (default: up to 32, within 500,000 facets)', parseNumber)
    .option('--z-scale <factor>', 'multiply the values, to exaggerate them or match the unit of x and y', parseNumber)
    .addOption(crsOption())
    .addOption(new Option('--format <name>', 'in place of the extension').choices(SURFACE_FORMATS));
  addFitOptions(command)
    .addHelpText(
      'after',
      examples('model points.csv -o surface.glb', 'model survey.csv -o ground.obj --subdivisions 4 --z-scale 2'),
    )
    .action((input: Inputs, options: ModelOptions) => runModel(input, options, terminal));
}

function towerNotices(positions: Float64Array, zScale: number, [xmin, ymin, xmax, ymax]: Bounds): Notice[] {
  const width = Math.max(xmax - xmin, ymax - ymin);
  const ratio = (2 * positions.reduce((top, c, i) => (i % 3 === 2 && c > top ? c : top), 0)) / width;
  if (ratio < TOWER) return [];
  const [times, scale] = [ratio, zScale / ratio / 4].map((number) => toDigits(number, 1));
  const message = `The model is about ${times} times as tall as it is wide. Try --z-scale ${scale}.`;
  return [{ code: 'tall-model', count: 1, message }];
}

async function runModel(input: Inputs, options: ModelOptions, terminal: Terminal): Promise<void> {
  const { output } = options;
  const format = chooseFormat(options, SURFACE_FORMATS, 'obj');
  if (format === 'glb') refuseTerminal(output, terminal);
  await checkOutput(output, inputFiles(input, options), options.json);
  const { spline, epsg, geoKeys, summary } = await loadSplineIn(input, options, terminal);
  terminal.notify(uncodedNotices({ epsg, geoKeys }));
  terminal.status('Tessellating…');
  const { surface, chunks } = await encodeSurface(spline, format, options, epsg);
  terminal.notify(towerNotices(surface.positions, surface.zScale, spline.mesh.bounds));
  await writeOutput(output, chunks, terminal);

  const { subdivisions, zScale, offset } = surface;
  const facets = surface.facets.length / 3;
  terminal.say(`Wrote ${counted(facets, 'facet')} to ${outputName(output)}, with the origin at ${offset.join(',')}.`);
  if (!options.json) return;
  await terminal.printJson({ ...summary, backend: 'cpu', output, format, facets, subdivisions, zScale, offset, epsg });
}
