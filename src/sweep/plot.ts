// A sweep as a log-log plot, with a panel for each function.

import { checkChoice, checkOptionNames } from '../core/arguments.ts';
import { errorText } from '../core/text.ts';
import { METHODS } from '../elements/methods.ts';
import { checkSweep, describeSweep, groupRows } from './tables.ts';
import type { Sweep, SweepRow } from './types.ts';

export const FIGURES = ['max', 'mean', 'rms'] as const;
export const ABSCISSAS = ['h', 'dofs'] as const;

export interface SweepPlotOptions {
  /** Default `'max'`. */
  readonly figure?: (typeof FIGURES)[number];
  /** The longest edge, by default, or the degrees of freedom. */
  readonly against?: (typeof ABSCISSAS)[number];
}

const [WIDTH, HEIGHT] = [800, 500];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 580, 62, 446];
const MAX_TICKS = 9;
const MAX_TITLE = 80;
const CAPTIONS = {
  max: 'largest absolute error',
  mean: 'mean absolute error',
  rms: 'root-mean-square error',
  h: 'longest edge h',
  dofs: 'degrees of freedom',
};

/** Each method keeps its look in every plot. Dashes and hollow markers tell apart lines that coincide. */
const COLOURS = ['#555555', '#0072b2', '#d55e00', '#e69f00', '#009e73', '#882255', '#56b4e9', '#cc79a7', '#332288'];
const DASHES = ['none', 'none', 'none', '7 4', 'none', '7 4', '7 4', '2 4', 'none'];
const MARKERS = [
  'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'm-5-5h10v10h-10z',
  'm0-5l5 8h-10z',
  'm-4-4l8 8m0-8l-8 8',
  'm0-6v12m-6-6h12',
];

function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

interface Axis {
  place(value: number): number;
  readonly ticks: readonly number[];
}

/** A logarithmic axis around the values, with ticks at powers of ten, and between them if it is short. */
function logAxis(values: number[], from: number, to: number): Axis {
  const logs = values.length > 0 ? values.map(Math.log10) : [0];
  const [least, greatest] = [Math.min(...logs), Math.max(...logs)];
  const margin = Math.max(0.04 * (greatest - least), 0.1, 0.4 - (greatest - least));
  const [low, high] = [least - margin, greatest + margin];
  const step = Math.ceil((high - low) / MAX_TICKS);
  const digits = high - low > 2.5 ? [1] : high - low > 1.1 ? [1, 2, 5] : [1, 2, 3, 5, 7];
  const powers = Array.from({ length: MAX_TICKS + 2 }, (_, k) => step * (Math.floor(low / step) + k));
  return {
    place: (value) => Math.round(10 * (from + ((Math.log10(value) - low) / (high - low)) * (to - from))) / 10,
    ticks: powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => Math.log10(tick) >= low && Math.log10(tick) <= high),
  };
}

function drawAxes(x: Axis, y: Axis, { figure, against }: Required<SweepPlotOptions>): string[] {
  const label = (tick: number, { ticks }: Axis) =>
    ticks.every((each) => each >= 1e-3 && each <= 1e4) ? String(tick) : tick.toExponential().replace('e+', 'e');
  const lines = [
    ...x.ticks.map((tick) => `M${x.place(tick)} ${TOP}V${BOTTOM}`),
    ...y.ticks.map((tick) => `M${LEFT} ${y.place(tick)}H${RIGHT}`),
  ];
  return [
    `<path d="${lines.join('')}" stroke="#e4e4e4"/>`,
    `<path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}z" fill="none" stroke="#888"/>`,
    ...x.ticks.map(
      (tick) => `<text x="${x.place(tick)}" y="${BOTTOM + 18}" text-anchor="middle">${label(tick, x)}</text>`,
    ),
    ...y.ticks.map(
      (tick) => `<text x="${LEFT - 7}" y="${y.place(tick)}" dy="4" text-anchor="end">${label(tick, y)}</text>`,
    ),
    `<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 40}" text-anchor="middle">${CAPTIONS[against]}</text>`,
    `<text transform="translate(18 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${CAPTIONS[figure]}</text>`,
    `<text x="${WIDTH - 16}" y="${TOP + 8}" text-anchor="end" fill="#666">last order in h</text>`,
  ];
}

/** One method's line, and its entry in the legend. An error of zero has no place on the axis. */
function drawSeries(
  rows: SweepRow[],
  entry: number,
  x: Axis,
  y: Axis,
  { figure, against }: Required<SweepPlotOptions>,
) {
  const { method } = rows[0];
  const style = Math.max(0, METHODS.indexOf(method));
  const [marker, dashes] = [MARKERS[style % MARKERS.length], DASHES[style % DASHES.length]];
  const shown = rows.filter((row) => row[figure] > 0);
  const points = shown.map((row) => `${x.place(row[against])} ${y.place(row[figure])}`);
  const markers = shown.map((row, k) => {
    const hint = escaped(`${method}, level ${row.level}: ${errorText(row[figure])}`);
    return `<path d="M${points[k]}${marker}" pointer-events="all"><title>${hint}</title></path>`;
  });
  const order = rows.findLast((row) => row[`${figure}Order`] !== null)?.[`${figure}Order`];
  const isExact = rows.every((row) => row.max <= row.resolution);
  const level = TOP + 28 + 22 * entry;
  return [
    `<g fill="none" stroke="${COLOURS[style % COLOURS.length]}" stroke-width="1.6">`,
    `<polyline points="${points.join(' ')}" stroke-dasharray="${dashes}"/>`,
    ...markers,
    `<path d="M${RIGHT + 14} ${level}h34" stroke-dasharray="${dashes}"/><path d="M${RIGHT + 31} ${level}${marker}"/>`,
    '</g>',
    `<text x="${RIGHT + 55}" y="${level + 4}">${escaped(method)}</text>`,
    `<text x="${WIDTH - 16}" y="${level + 4}" text-anchor="end">${isExact ? 'exact' : (order?.toFixed(1) ?? '-')}</text>`,
  ];
}

function drawPanel(sweep: Sweep, name: string, rows: SweepRow[], options: Required<SweepPlotOptions>): string[] {
  const positive = (key: SweepPlotOptions[keyof SweepPlotOptions] & string) =>
    rows.map((row) => row[key]).filter((n) => n > 0);
  const x = logAxis(positive(options.against), LEFT, RIGHT);
  const y = logAxis(positive(options.figure), BOTTOM, TOP);
  const title = name.length > MAX_TITLE ? `${name.slice(0, MAX_TITLE - 1)}…` : name;
  return [
    `<text x="${LEFT}" y="28" font-size="16" font-weight="600">${escaped(title)}</text>`,
    `<text x="${LEFT}" y="48" fill="#666">${escaped(describeSweep(sweep))}</text>`,
    ...drawAxes(x, y, options),
    ...groupRows(rows, 'method').flatMap(([, series], entry) => drawSeries(series, entry, x, y, options)),
  ];
}

/** A log-log plot of the errors, with each method's last observed order in the legend. */
export function sweepToSvg(sweep: Sweep, options: SweepPlotOptions = {}): string {
  checkOptionNames(options, ['figure', 'against']);
  const figure = checkChoice('figure', options.figure ?? 'max', FIGURES);
  const against = checkChoice('against', options.against ?? 'h', ABSCISSAS);
  const panels = groupRows(checkSweep(sweep).rows, 'function');
  const height = HEIGHT * panels.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" ` +
      'role="img" font-family="system-ui, sans-serif" font-size="13" fill="#222">',
    `<title>${escaped(describeSweep(sweep))}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.flatMap(([name, rows], k) => [
      `<g transform="translate(0 ${HEIGHT * k})">`,
      ...drawPanel(sweep, name, rows, { figure, against }),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}
