// The flags of `render` for colours and figures, and what a figure takes from its input.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { fitsDegrees } from '../core/longitudes.ts';
import { COLOUR_SCALES } from '../internal.ts';
import type { ViewChanges, ViewSettings } from '../view/index.ts';
import { crsOption } from './crs.ts';
import type { Fit } from './fit.ts';
import { numbersIn, parsePositive } from './options.ts';
import type { Terminal } from './terminal.ts';

/** What `--colours` gives. */
export type ColourChoice = Pick<ViewChanges, 'colours' | 'reverseColours'>;

/** A name, in any case and with Matplotlib's `_r`, or stops such as `navy,white` or `-50:navy,0:rgb(255,255,255)`. */
export function parseColours(text: string): ColourChoice {
  const stops = text.split(/,(?![^(]*\))/).map((stop) => stop.trim());
  if (stops.length === 1) {
    const name = text.toLowerCase().replace(/_r$/, '').replace('gray', 'grey');
    const colours = COLOUR_SCALES.find((scale) => scale === name);
    if (colours) return { colours, reverseColours: /_r$/i.test(text) };
    throw new InvalidArgumentError(
      `Give two or more colours, such as navy,white, or one of ${COLOUR_SCALES.join(', ')}.`,
    );
  }
  if (!text.includes(':')) return { colours: stops };
  const placed = stops.map((stop): [number, string] => {
    const [value, colour, ...rest] = stop.split(':');
    if (numbersIn(value).length === 1 && colour && rest.length === 0) return [Number(value), colour.trim()];
    throw new InvalidArgumentError(
      'Give each colour a value, such as -50:navy,0:white,20:green, or give none a value.',
    );
  });
  return { colours: placed };
}

function parseRange(text: string): ViewSettings['colourRange'] {
  const [low, high, ...rest] = numbersIn(text);
  if (text === 'data' || text === 'robust' || text === 'window') return text;
  if (low < high && rest.length === 0) return [low, high];
  throw new InvalidArgumentError('Give a lower and a higher number, such as 0,100, or data, robust or window.');
}

function parseList(text: string): number[] {
  const numbers = numbersIn(text);
  if (numbers.length > 0) return numbers;
  throw new InvalidArgumentError('Give numbers parted by commas, such as 0,25,100.');
}

const parseOneOrList = (text: string) => (text.includes(',') ? parseList(text) : parsePositive(text));

export function addColourOptions(command: Command): Command {
  return command
    .optionsGroup('Colours and contours:')
    .option(
      '--colours <name|a,b>',
      `CSS colours, each with a value: or none; or ${COLOUR_SCALES.join(', ')}`,
      parseColours,
    )
    .option('--reverse-colours', 'run the scale the other way')
    .option('--colour-range <low,high>', "the scale's ends; or data, robust to ignore outliers, or window", parseRange)
    .addOption(new Option('--colour-scale <kind>', 'how values are spaced on it').choices(['linear', 'log']))
    .option('--colour-steps [n|a,b]', 'bands of one colour: between the contours, n, or between values', parseOneOrList)
    .option('--contours [interval]', 'draw contours, by default at a round interval', parseOneOrList)
    .option('--no-contours', 'leave them out of a figure')
    .addOption(
      new Option('--levels <a,b>', 'draw contours at these levels').argParser(parseList).conflicts('contours'),
    );
}

export function addFigureOptions(command: Command): Command {
  command
    .optionsGroup('Figure:')
    .option('--figure', 'for a report: turns on the parts below, contours, a robust range and --max-edge auto')
    .option('--title <text>', 'written above the picture')
    .option('--x-label <text>', "the x axis's name (default: the column's)")
    .option('--y-label <text>', "the y axis's name (default: the column's)")
    .option('--units <name>', 'of x and y, such as m or ft; degrees for longitude and latitude')
    .addOption(crsOption());
  const parts = {
    axes: 'a frame with ticks, or in 3D a box',
    'scale-bar': 'a scale bar on the map',
    'north-arrow': 'a north arrow',
    'contour-labels': "the levels, written on the map's contours",
    antialias: 'several samples in each pixel',
  };
  for (const [flag, description] of Object.entries(parts))
    command.option(`--${flag}`, description).option(`--no-${flag}`, 'leave that out of a figure');
  return command;
}

/** Web Mercator is left out, since its metres are not those of the ground. */
const isUtm = (epsg: number) => /^(32[67][0-6]\d|258[23]\d|269[0-2]\d)$/.test(String(epsg));

/** The unit of x and y that the coordinate system or the columns' names tell, if any. */
function unitsOf({ epsg, geographic, axisNames: [x = '', y = ''] = [], spline }: Fit): string | undefined {
  if (geographic || spline.mesh.isGeographic) return 'degrees';
  if (epsg !== undefined && isUtm(epsg)) return 'm';
  const isNamed = /(^|[^a-z]|decimal)(lon|long|lng|longitude?)($|[^a-z])/i.test(x) && /lat/i.test(y);
  if (isNamed && fitsDegrees(spline.mesh.bounds)) return 'degrees';
  const [ofX, ofY] = [x, y].map((name) => /[([_/ ](m|km|cm|mm|ft)[)\]]?$/.exec(name)?.[1]);
  return ofX === ofY ? ofX : undefined;
}

/** The units and the axes' names, from the flags or else the input. */
export function axesOf(fit: Fit, given: ViewChanges, isOfFormula: boolean, terminal: Terminal): ViewChanges {
  const spelt = /^(deg|degrees?|°)$/i.test(given.units ?? '') ? 'degrees' : given.units;
  const units = spelt ?? unitsOf(fit) ?? '';
  const { bounds } = fit.spline.mesh;
  // A saved spline has no columns, and cannot be fitted again.
  const flag = fit.axisNames ? '--geographic' : '--units degrees';
  if (given.units === undefined && !units && !isOfFormula && fit.epsg === undefined && fitsDegrees(bounds))
    terminal.say(`x and y were drawn to one scale. If they are longitude and latitude, pass ${flag}.`);
  const [xLabel, yLabel] = [0, 1].map((axis) => {
    const name = fit.axisNames?.[axis] || 'xy'[axis];
    const hasUnit = !units || /[([]/.test(name) || name.split(/[ _/]/).slice(1).includes(units);
    return units === 'degrees' ? '' : hasUnit ? name : `${name} (${units})`;
  });
  // A formula's domain is no ground, unless it is given units.
  const ornaments = isOfFormula &&
    !units && { scaleBar: given.scaleBar ?? false, northArrow: given.northArrow ?? false };
  return { units, xLabel: given.xLabel ?? xLabel, yLabel: given.yLabel ?? yLabel, ...ornaments };
}
