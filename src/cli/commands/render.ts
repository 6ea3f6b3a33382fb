import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { TrisplineError } from '../../core/errors.ts';
import type { Bounds } from '../../core/grid.ts';
import type { Spline } from '../../index.ts';
import {
  COLOUR_SCALES,
  checkChanges,
  loadCpuPicture,
  loadPngWriter,
  MODES,
  OVERLAYS,
  SHADINGS,
  stretchOf,
} from '../../internal.ts';
import type { ViewChanges, ViewSettings } from '../../view/index.ts';
import { type Backend, type BackendOptions, backendOption, withBackend } from '../backend.ts';
import { STANDARD_STREAM } from '../files.ts';
import { addFitOptions, type FitOptions, loadSpline } from '../fit.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { examples, numbersIn, parseBounds, parseNumber, parsePositive, parseSize, usageError } from '../options.ts';
import { checkOutput, outputName, refuseTerminal, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

/** The options that are settings of the view, under the same names. */
const PASSED = [
  'shading',
  'colours',
  'colourRange',
  'contours',
  'overlays',
  'exaggeration',
  'legend',
  'label',
  'background',
] as const;

interface RenderOptions extends FitOptions, BackendOptions, Partial<Pick<ViewSettings, (typeof PASSED)[number]>> {
  readonly output: string;
  readonly size: readonly [width: number, height: number];
  readonly pixelRatio: number;
  readonly view: ViewSettings['mode'];
  readonly reference?: string;
  readonly lighting: boolean;

  readonly bounds?: Bounds;
  readonly bearing?: number;
  readonly pitch?: number;
  readonly json?: boolean;
}

/** The largest texture that WebGPU guarantees. A device in compatibility mode may allow less, and gives its own error. */
const MAX_SIDE = 8192;

export function renderCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('render')
    .description('Fit a surface, and draw it as a map or in 3D.')
    .requiredOption('-o, --output <file>', 'a PNG; - for stdout')
    .addOption(new Option('--size <WxH>', 'in pixels').argParser(parseSize).default([1280, 720], '1280x720'))
    .option('--pixel-ratio <n>', 'multiplies the pixels, lines and text, for print', parsePositive, 1)
    .addOption(new Option('--view <name>', 'a map, or a relief').choices(MODES).default('2d'))
    .addOption(new Option('--shading <name>', 'what the colours show').choices(SHADINGS).default('value'))
    .option('--reference <formula>', 'what the error is measured from (default: --function)')
    .addOption(new Option('--colours <name>', 'the colour scale (default: to suit the shading)').choices(COLOUR_SCALES))
    .option('--colour-range <low,high>', "the scale's ends, or window for what is in view", parseRange)
    .option('--contours [interval]', 'draw contours, by default at a round interval', parsePositive)
    .option('--overlays <a,b>', `any of ${OVERLAYS.join(', ')}`, (text) => text.split(',').map((name) => name.trim()))
    .option('--bounds <xmin,ymin,xmax,ymax>', 'the area to show (default: all)', parseBounds)
    .option('--bearing <degrees>', 'in 3D, the direction of view, clockwise from north (default: 330)', parseNumber)
    .option('--pitch <degrees>', 'in 3D, from 0 for straight down to 89 (default: 55)', parseNumber)
    .option('--exaggeration <n>', 'stretches the heights, in 3D and for lighting (default: to suit)', parsePositive)
    .option('--label <text>', "the legend's caption (default: the column's name)")
    .option('--background <colour>', "'#rrggbb' or transparent", '#ffffff')
    .option('--no-lighting', 'leave the colours exactly those of the scale')
    .option('--no-legend', 'leave out the legend')
    .addOption(backendOption('what draws: auto takes any WebGPU adapter, else the CPU, which draws only maps'));
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'render points.csv -o map.png --size 1280x720 --contours',
        'render points.csv -o relief.png --view 3d --colours terrain --bearing 45',
        "render mesh.msh --function 'sin(x)*y' -o error.png --shading error --overlays triangles",
      ),
    )
    .action((input: Inputs, options: RenderOptions) => runRender(input, options, terminal));
}

function parseRange(text: string): ViewSettings['colourRange'] {
  const [low, high, ...rest] = numbersIn(text);
  if (text === 'window') return text;
  if (low < high && rest.length === 0) return [low, high];
  throw new InvalidArgumentError('Give a lower and a higher number, such as 0,100, or the word window.');
}

/** All that can be checked before the input is read. */
function settingsOf(options: RenderOptions): ViewChanges {
  const { output, size, pixelRatio, shading, bounds } = options;
  const reference = options.reference ?? options.function;
  if (output !== STANDARD_STREAM && extname(output).toLowerCase() !== '.png')
    throw usageError(`A picture is written as PNG. End the name ${output} in .png.`);
  if (Math.max(...size) * pixelRatio > MAX_SIDE)
    throw usageError(`A picture can be at most ${MAX_SIDE} pixels wide or high. For more, use the grid command.`);
  if (shading === 'error' && !reference)
    throw usageError('--shading error needs --reference or --function, such as x*y.');
  if (bounds && !(bounds[0] < bounds[2] && bounds[1] < bounds[3]))
    throw usageError('--bounds must have some width and height.');
  const look = Object.fromEntries(PASSED.map((name) => [name, options[name]]));
  const lighting = options.lighting ? 'auto' : false;
  return checkChanges({ ...look, reference, lighting, mode: options.view });
}

function cameraOf({ bounds, size, bearing, pitch }: RenderOptions, spline: Spline): ViewChanges['camera'] {
  if (!bounds) return { bearing, pitch };
  const [width, height] = [bounds[2] - bounds[0], (bounds[3] - bounds[1]) * stretchOf(spline.mesh.triangulation)];
  const span = Math.min(...size) * Math.max(width / size[0], height / size[1]);
  return { x: (bounds[0] + bounds[2]) / 2, y: (bounds[1] + bounds[3]) / 2, span, bearing, pitch };
}

async function draw(
  { gpu }: Backend,
  size: { width: number; height: number; pixelRatio: number },
  changes: ViewChanges,
) {
  if (!gpu) return (await loadCpuPicture()).drawOnCpu(size, changes);
  const view = await (await import('../../view/index.ts')).createView(size, { gpu, ...changes });
  try {
    const picture = await view.read();
    return { picture, legend: view.legend, camera: view.camera, exaggeration: view.exaggeration };
  } finally {
    view.destroy();
  }
}

/** The CPU draws only plain maps, so here `auto` takes any adapter, even a software one. */
async function withAnyAdapter<Result>(
  { backend }: BackendOptions,
  terminal: Terminal,
  work: (backend: Backend) => Promise<Result>,
) {
  try {
    return await withBackend({ backend: backend === 'cpu' ? 'cpu' : 'gpu' }, terminal, work);
  } catch (error) {
    if (backend !== 'auto' || !(error instanceof TrisplineError && error.code === 'gpu-unavailable')) throw error;
    return withBackend({ backend: 'cpu' }, terminal, work);
  }
}

async function runRender(input: Inputs, options: RenderOptions, terminal: Terminal): Promise<void> {
  const { output, pixelRatio } = options;
  const settings = settingsOf(options);
  refuseTerminal(output, terminal);
  await checkOutput(output, inputFiles(input, options), options.json);
  const { spline, summary, valueName } = await loadSpline(input, options, terminal);

  await withAnyAdapter(options, terminal, async (backend) => {
    terminal.status('Drawing…');
    const size = { width: options.size[0], height: options.size[1], pixelRatio };
    const changes = { label: valueName, ...settings, spline, camera: cameraOf(options, spline) };
    const { picture, legend, camera, exaggeration } = await draw(backend, size, changes);
    const { width, height } = picture;
    await writeOutput(output, [(await loadPngWriter()).writePng(picture)], terminal);
    const heights = options.view === '3d' ? `, with heights times ${exaggeration}` : '';
    terminal.say(`Wrote ${width} x ${height} pixels to ${outputName(output)}${heights}.`);
    if (!options.json) return;
    const drawn = { output, width, height, colours: legend?.scale, colourRange: legend?.range, exaggeration, camera };
    await terminal.printJson({ ...summary, ...backend.summary, ...drawn });
  });
}
