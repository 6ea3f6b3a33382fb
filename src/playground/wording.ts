// Names and numbers as the page shows them.

import { type Advice, type OptionValue, optionsIn, wordRemedy } from '../core/remedy.ts';
import { listed } from '../core/text.ts';
import type { Method, Notice } from '../index.ts';

export const METHOD_NAMES: Record<Method, readonly [name: string, about: string]> = {
  linear: ['Linear', 'Flat triangles. Continuous, but creased at every edge.'],
  'clough-tocher': ['Clough–Tocher', 'Three cubics on each triangle. Smooth (C1), and a good first choice.'],
  'powell-sabin': ['Powell–Sabin', 'Six quadratics on each triangle. Smooth (C1).'],
  'powell-sabin-12': ['Powell–Sabin 12', 'Twelve quadratics on each triangle. Smooth (C1).'],
  argyris: ['Argyris', 'One quintic on each triangle. Smooth (C1), and very accurate on smooth data.'],
  wang: ['Wang', 'Seven quintics on each triangle. Even its curvature is continuous (C2).'],
  zhan: ['Zhan', 'Six quartics on each triangle. Smooth (C1).'],
  'goodman-said': ['Goodman–Said', 'A rational blend of cubics, with no split. Smooth (C1).'],
  lagrange: ['Lagrange', 'One cubic through ten of the function’s values. Continuous (C0).'],
};

/** With as many decimals as tell apart two numbers that are `step` apart. */
export function toStep(value: number, step: number): string {
  const decimals = Math.ceil(-Math.log10(step));
  if (!(decimals <= 9) || Math.abs(value) >= 1e12) return toDigits(value, 6);
  return value.toFixed(Math.max(decimals, 0)).replace(/^-(?=[0.]+$)/, '');
}

export function toDigits(value: number, digits = 3): string {
  const size = Math.abs(value);
  return size > 0 && (size < 1e-3 || size >= 1e7)
    ? value.toExponential(digits - 1)
    : String(+value.toPrecision(digits));
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${toDigits(milliseconds, 2)} ms` : `${toDigits(milliseconds / 1000, 2)} s`;
}

/** The control for each of the library's options that the page offers: its label, and the section that it is in. */
export const CONTROLS: Record<string, readonly [label: string, section: string]> = {
  x: ['x column', 'Data'],
  y: ['y column', 'Data'],
  z: ['Value column', 'Data'],
  delimiter: ['Separator', 'Data'],
  decimal: ['Decimal mark', 'Data'],
  nodata: ['No-data value', 'Data'],
  classes: ['Classes', 'Data'],
  retriangulate: ['Triangulate afresh', 'Data'],
  smooth: ['Smooth', 'Fit'],
  robust: ['Set aside blunders', 'Fit'],
  method: ['Method', 'Fit'],
  derivatives: ['Derivatives', 'Fit'],
  maxEdge: ['Longest edge', 'Shape'],
  rescale: ['Rescale', 'Shape'],
  geographic: ['Longitude and latitude', 'Shape'],
  range: ['Stay above” and “Stay below', 'Shape'],
  interval: ['Interval', 'Export'],
  levels: ['Levels', 'Sweep'],
  size: ['Net size', 'Region'],
  fillHoles: ['Fill holes', 'Region'],
};

function valueText({ option, value }: OptionValue): string {
  if (option === 'method' && Object.hasOwn(METHOD_NAMES, String(value))) return METHOD_NAMES[value as Method][0];
  return value === 'auto' && option !== 'maxEdge' ? 'Automatic' : String(value);
}

function withControls(advice: Advice): string | undefined {
  const options = optionsIn(advice);
  if (!options.every(({ option }) => Object.hasOwn(CONTROLS, option))) return undefined;
  const [label, section] = CONTROLS[advice.option];
  if (advice.value === true) return `tick “${label}” under ${section}`;
  const settings = options.map(
    (each) => `“${CONTROLS[each.option][0]}”${each.value === undefined ? '' : ` to ${valueText(each)}`}`,
  );
  return `set ${listed(settings)}${advice.direction ? ` ${advice.direction}` : ''} under ${section}`;
}

/** The message of an error or a notice, with its advice in terms of the page's controls. Advice with no control is left out. */
export function forThePage({ message, remedy }: Pick<Notice, 'message' | 'remedy'>): string {
  // The choosers list a file's columns, so the page needs no detail.
  return remedy ? wordRemedy({ ...remedy, detail: undefined }, withControls) : message;
}
