// The options that choose a part of a file.
import { demand } from '../core/arguments.ts';
import type { Notice } from '../core/notices.ts';
import type { FileSource } from './bytes.ts';
import type { StepChoice } from './readers/flow/steps.ts';
import type { ClassChoice } from './readers/las/classes.ts';
import type { DataFormat } from './table/table.ts';

export interface PartOptions {
  /** The classes of a point cloud. By default the ground, or all points if none is ground. */
  readonly classes?: ClassChoice;
  /** A layer of a GeoPackage, a file of a zip archive, a LandXML surface or an SMS data set: a name, or a number from 1. */
  readonly layer?: string | number;
  /** A workbook's sheet, likewise. */
  readonly sheet?: string | number;
  /** A second file with the values on an ADCIRC or 2DM mesh, such as fort.63. */
  readonly results?: FileSource;
  /** A time step of the results, from 1. `'all'` gives them in `steps`. */
  readonly step?: StepChoice;
}

export const PART_OPTIONS = ['classes', 'layer', 'sheet', 'results', 'step'] as const;

const isWhole = (value: unknown, min: number, max = Infinity) =>
  Number.isInteger(value) && Number(value) >= min && Number(value) <= max;

export function checkPartOptions({ classes = 'all', layer = 1, sheet = 1, step = 1 }: PartOptions): void {
  const areCodes = Array.isArray(classes) && classes.length > 0 && classes.every((code) => isWhole(code, 0, 255));
  const isNamed = classes === 'all' || classes === 'ground';
  demand('classes', classes, isNamed || areCodes, "'ground', 'all' or a list of numbers from 0 to 255");
  for (const [name, value] of Object.entries({ layer, sheet })) {
    demand(name, value, typeof value === 'string' || isWhole(value, 1), 'a name, or a number from 1');
  }
  demand('step', step, step === 'last' || step === 'all' || isWhole(step, 1), "a number from 1, 'last' or 'all'");
}

const OWNERS: readonly (readonly [keyof PartOptions, noun: string, ...DataFormat[]])[] = [
  ['classes', 'classes', 'las'],
  ['sheet', 'sheets', 'xlsx'],
  ['step', 'time steps', 'adcirc', '2dm'],
  ['results', 'results', 'adcirc', '2dm'],
];

/** A choice may be meant for another of several files, so it is no error. */
export function unusedChoiceNotices(format: DataFormat, options: PartOptions): Notice[] {
  return OWNERS.filter(([option, , ...formats]) => options[option] !== undefined && !formats.includes(format)).map(
    ([, noun]) => ({ code: 'unused-option', count: 1, message: `This format has no ${noun} to choose.` }),
  );
}
