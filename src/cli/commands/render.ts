import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { TrisplineError } from '../../core/errors.ts';
import type { Bounds } from '../../core/grid.ts';
import {
  checkChanges,
  isFigure,
  loadCpuPicture,
  loadPageFit,
  loadPngWriter,
  MODES,
  OVERLAYS,
  SHADINGS,
} from '../../internal.ts';
import type { ViewChanges, ViewSettings } from '../../view/index.ts';
import { type Backend, type BackendOptions, backendOption, withBackend } from '../backend.ts';
import { loadSplineIn } from '../crs.ts';
import { addColourOptions, addFigureOptions, axesOf, type ColourChoice } from '../figure.ts';
import { STANDARD_STREAM } from '../files.ts';
import { addFitOptions, type FitOptions } from '../fit.ts';
import { windowOnto } from '../globe.ts';
import { type Inputs, inputFiles } from '../input.ts';
import { examples, parseBounds, parseNumber, parsePositive, parseSize, usageError } from '../options.ts';
import { checkOutput, outputName, refuseTerminal, writeOutput } from '../output.ts';
import type { Terminal } from '../terminal.ts';

/** The options that are settings of the view, under the same names. */
const PASSED = [
  'shading',
  'colourRange',
  'colourScale',
  'colourSteps',
  'overlays',
  'exaggeration',
  'legend',
  'label',
  'background',
  'antialias',
  'figure',
  'title',
  'axes',
  'xLabel',
  'yLabel',
  'units',
  'scaleBar',
  'northArrow',
  'contourLabels',
] as const;

const FORMATS = ['png', 'svg'] as const;
type Format = (typeof FORMATS)[number];

interface RenderOptions extends FitOptions, BackendOptions, Partial<Pick<ViewSettings, (typeof PASSED)[number]>> {
  readonly output: string;
  readonly format?: Format;
  readonly size?: readonly [width: number, height: number];
  readonly pixelRatio?: number;
  readonly view: ViewSettings['mode'];
  readonly reference?: string;
  readonly colours?: ColourChoice;
  readonly reverseColours?: boolean;
  readonly contours?: ViewSettings['contours'];
  readonly levels?: number[];
  readonly lighting?: 'soft' | 'full' | false;
  readonly crs?: number;
  readonly bounds?: Bounds;
  readonly bearing?: number;
  readonly pitch?: number;
  readonly json?: boolean;
}

/** The largest texture that WebGPU guarantees. A device in compatibility mode may allow less, and gives its own error. */
const MAX_SIDE = 8192;
const USUAL_SIZE = [1280, 720];
/** At the width of a page, this gives about 250 pixels to the inch. */
const FIGURE_RATIO = 2;

export function renderCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command('render')
    .description('Fit a surface, and draw it as a map or in 3D.')
    .requiredOption('-o, --output <file>', 'a PNG or an SVG; - for stdout')
    .addOption(new Option('--format <name>', "the file's format (default: by its name)").choices(FORMATS))
    .option('--size <WxH>', 'in pixels (default: 1280x720, or to suit a figure)', parseSize)
    .option('--pixel-ratio <n>', 'multiplies the pixels, lines and text (default: 1, or 2 for a figure)', parsePositive)
    .addOption(new Option('--view <name>', 'a map, or a relief').choices(MODES).default('2d'))
    .addOption(new Option('--shading <name>', 'what the colours show').choices(SHADINGS).default('value'))
    .option('--reference <formula>', 'what the error is measured from (default: --function)')
    .option('--overlays <a,b>', `any of ${OVERLAYS.join(', ')}`, (text) => text.split(',').map((name) => name.trim()))
    .option('--bounds <xmin,ymin,xmax,ymax>', 'the area to show (default: all)', parseBounds)
    .option('--bearing <degrees>', 'in 3D, the direction of view, clockwise from north (default: 330)', parseNumber)
    .option('--pitch <degrees>', 'in 3D, from 0 for straight down to 89 (default: 55)', parseNumber)
    .option('--exaggeration <n>', 'stretches the heights, in 3D and for lighting (default: to suit)', parsePositive)
    .option('--label <text>', "the legend's caption (default: the column's name)")
    .option('--background <colour>', 'a CSS colour, or transparent', '#ffffff')
    .addOption(new Option('--lighting <kind>', 'how the colours are lit (default: to suit)').choices(['soft', 'full']))
    .option('--no-lighting', 'leave the colours exactly those of the scale')
    .option('--no-legend', 'leave out the legend')
    .addOption(backendOption('what draws: auto takes any WebGPU adapter, else the CPU, which draws only maps'));
  addFigureOptions(addColourOptions(command)).optionsGroup('Options:');
  addFitOptions(command)
    .addHelpText(
      'after',
      examples(
        'render points.csv -o map.png --size 1280x720 --contours',
        "render points.csv -o map.svg --figure --title 'Ground level' --units m",
        'render points.csv -o relief.png --view 3d --colours terrain --bearing 45',
        "render mesh.msh --function 'sin(x)*y' -o error.png --shading error --overlays triangles",
      ),
    )
    .action((input: Inputs, options: RenderOptions) => runRender(input, options, terminal));
}

function formatOf({ output, format }: RenderOptions): Format {
  const ending = output === STANDARD_STREAM ? 'png' : extname(output).slice(1).toLowerCase();
  const chosen = format ?? FORMATS.find((known) => known === ending);
  if (!chosen) throw usageError(`A picture is written as PNG or SVG. End the name ${output} in .png or .svg.`);
  return chosen;
}

function checkSides(sides: readonly number[], pixelRatio: number): void {
  if (Math.max(...sides) * pixelRatio > MAX_SIDE)
    throw usageError(`A picture can be at most ${MAX_SIDE} pixels wide or high. For more, use the grid command.`);
}

/** All that can be checked before the input is read. */
function settingsOf(options: RenderOptions): ViewChanges {
  const { shading, bounds, colours } = options;
  const reference = options.reference ?? options.function;
  if (shading === 'error' && !reference)
    throw usageError('--shading error needs --reference or --function, such as x*y.');
  if (bounds && !(bounds[0] < bounds[2] && bounds[1] < bounds[3]))
    throw usageError('--bounds must have some width and height.');
  const look = Object.fromEntries(PASSED.map((name) => [name, options[name]]));
  return checkChanges({
    ...look,
    reference,
    mode: options.view,
    colours: colours?.colours,
    reverseColours: Boolean(colours?.reverseColours) !== Boolean(options.reverseColours),
    contours: options.levels ?? options.contours ?? (options.contourLabels || undefined),
    lighting: options.lighting === 'full' || options.lighting,
  });
}

/** The file's contents, and what was chosen for it. */
async function draw(
  { gpu }: Backend,
  size: { width: number; height: number; pixelRatio: number },
  changes: ViewChanges,
  format: Format,
) {
  const { writePng } = await loadPngWriter();
  if (!gpu) {
    const drawn = (await loadCpuPicture()).drawOnCpu(size, changes);
    const { legend, camera, exaggeration } = drawn;
    return { contents: format === 'svg' ? await drawn.toSvg() : writePng(drawn.picture), legend, camera, exaggeration };
  }
  const view = await (await import('../../view/index.ts')).createView(size, { gpu });
  try {
    view.set(changes);
    const contents = format === 'svg' ? await view.toSvg() : writePng(await view.read());
    return { contents, legend: view.legend, camera: view.camera, exaggeration: view.exaggeration };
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
  const { output, figure, bearing, pitch, pixelRatio = figure ? FIGURE_RATIO : 1 } = options;
  const format = formatOf(options);
  const settings = settingsOf(options);
  checkSides(options.size ?? [], pixelRatio);
  if (format === 'png') refuseTerminal(output, terminal);
  await checkOutput(output, inputFiles(input, options), options.json);
  const fit = await loadSplineIn(input, { ...options, leavesGaps: figure }, terminal);
  const { spline, summary, valueName } = fit;
  const isInDegrees = fit.geographic || spline.mesh.isGeographic;
  const bounds = options.bounds && isInDegrees ? windowOnto(options.bounds, spline.mesh.bounds) : options.bounds;

  const isFramed = isFigure(settings);
  const hasUnits = isFramed || options.units !== undefined || options.crs !== undefined;
  const axes = hasUnits ? axesOf(fit, settings, options.function !== undefined, terminal) : {};
  const shown = { label: valueName, ...settings, ...axes, spline, ...(isFramed && { bounds }) };
  const { sizeForPage, missingCharacters } = await loadPageFit();
  const sides = options.size ?? (figure ? sizeForPage(shown) : USUAL_SIZE);
  checkSides(sides, pixelRatio);
  const changes = {
    ...shown,
    camera: { bounds: isFramed ? undefined : bounds, bearing, pitch },
  };
  const missing = missingCharacters([shown.title, shown.label, shown.xLabel, shown.yLabel, shown.units].join(' '));
  if (format === 'png' && missing.length > 0)
    terminal.say(
      `The font has no ${missing.slice(0, 8).join(' ')}. In an SVG, the reader's own fonts would draw all the text.`,
    );

  await withAnyAdapter(options, terminal, async (backend) => {
    terminal.status('Drawing…');
    const size = { width: sides[0], height: sides[1], pixelRatio };
    const { contents, legend, camera, exaggeration } = await draw(backend, size, changes, format);
    const [width, height] = sides.map((side) => (format === 'svg' ? side : Math.max(1, Math.round(side * pixelRatio))));
    await writeOutput(output, [contents], terminal);
    const heights = options.view === '3d' ? `, with heights times ${exaggeration}` : '';
    terminal.say(`Wrote ${width} x ${height} pixels to ${outputName(output)}${heights}.`);
    if (!options.json) return;
    const drawn = { output, width, height, colours: legend?.scale, colourRange: legend?.range, exaggeration, camera };
    await terminal.printJson({ ...summary, ...backend.summary, ...drawn });
  });
}
