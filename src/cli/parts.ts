// The options that choose a part of an input: its classes, layer, sheet or time step.
import { type Command, InvalidArgumentError } from 'commander';
import { counted } from '../core/notices.ts';
import type { Dataset, ReadOptions } from '../io/index.ts';
import { numbersIn } from './options.ts';

export interface PartOptions extends Pick<ReadOptions, 'classes' | 'layer' | 'sheet' | 'step'> {
  readonly results?: string;
}

function parseClasses(text: string): ReadOptions['classes'] {
  if (text === 'ground' || text === 'all') return text;
  const codes = numbersIn(text);
  if (codes.length > 0 && codes.every((code) => Number.isInteger(code) && code >= 0 && code < 256)) return codes;
  throw new InvalidArgumentError('Give ground, all, or numbers from 0 to 255, such as 2,9.');
}

export function parseStep(text: string): ReadOptions['step'] {
  if (text === 'last') return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number from 1, or last.');
}

export function addLayerOptions(command: Command): Command {
  return command
    .option('--layer <name>', 'the layer of a GeoPackage or zip archive, or the LandXML surface; or its number from 1')
    .option('--sheet <name>', 'the sheet of a workbook, or its number from 1');
}

export function addPartOptions(command: Command): Command {
  return addLayerOptions(command)
    .option('--classes <list>', 'the classes of lidar points, such as 2,9, or all (default: ground)', parseClasses)
    .option('--results <file>', 'the values on an ADCIRC or 2DM mesh, such as fort.63')
    .option('--step <number>', 'their time step, from 1, or last', parseStep);
}

/** The words that tell which time step was read, if any was. */
export function describeStep({ times }: Dataset, { step = 1 }: PartOptions): string {
  if (!times) return '';
  const number = typeof step === 'number' ? step : times.length;
  return `, at time ${times[number - 1]} (${number} of ${counted(times.length, 'step')})`;
}
