import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Bounds, type GridShape, resolveGrid } from '../core/grid.ts';
import { MAX_GRID_SIDE } from '../core/limits.ts';
import { numbersIn, parseBounds, parseSize, usageError } from './options.ts';

type Pair = readonly [number, number];

export interface GridShapeOptions {
  readonly size?: Pair;
  readonly cell?: Pair;
  readonly bounds?: Bounds;
}

const DEFAULT_SIDE = 1024;
/** Keeps a useful grid where the axes have very different units. */
const LEAST_DEFAULT_SIDE = 64;

function parseCell(text: string): Pair {
  const [dx, dy = dx, ...rest] = numbersIn(text.replace(/x/i, ','));
  if (dx > 0 && dy > 0 && rest.length === 0 && !text.includes(',')) return [dx, dy];
  throw new InvalidArgumentError('Give a spacing above zero, such as 2.5, or one for each axis, such as 5x10.');
}

export function addGridOptions(command: Command): Command {
  return command
    .option('--size <WxH>', `nodes across and up (default: ${DEFAULT_SIDE} on the longer side)`, parseSize)
    .addOption(
      new Option('--cell <spacing>', 'the distance between nodes, in place of --size')
        .argParser(parseCell)
        .conflicts('size'),
    )
    .option('--bounds <xmin,ymin,xmax,ymax>', "the outermost nodes (default: the data's extent)", parseBounds);
}

/** The nodes that fit from the lower left corner at an exact spacing. */
function spaced([xmin, ymin, xmax, ymax]: Bounds, [dx, dy]: Pair): GridShape {
  const axis = (min: number, max: number, step: number) => {
    // A last node that misses the end by rounding alone is on it.
    const slack = 1e-9 * step + 4 * Number.EPSILON * Math.max(Math.abs(min), Math.abs(max));
    const steps = Math.floor((max - min + slack) / step);
    const end = min + steps * step;
    return { nodes: steps + 1, end: Math.abs(end - max) <= slack ? max : end };
  };
  const [x, y] = [axis(xmin, xmax, dx), axis(ymin, ymax, dy)];
  const extent = `an extent of ${xmax - xmin} by ${ymax - ymin}`;
  if (Math.max(x.nodes, y.nodes) > MAX_GRID_SIDE) {
    const limit = MAX_GRID_SIDE.toLocaleString('en-US');
    throw usageError(
      `--cell gives ${x.nodes} x ${y.nodes} nodes over ${extent}, past the limit of ${limit} a side. Make it larger.`,
    );
  }
  if (x.nodes * y.nodes === 1) throw usageError(`--cell is larger than ${extent}. Give it in the units of x and y.`);
  return { width: x.nodes, height: y.nodes, bounds: [xmin, ymin, x.end, y.end] };
}

/** The grid that the options ask for. By default its cells are nearly square, or exactly so if `isSquare`. */
export function chooseShape(options: GridShapeOptions, extent: Bounds, isSquare = false): GridShape {
  const { size, cell, bounds = extent } = options;
  if (cell) return spaced(bounds, cell);
  const spans = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const step = Math.max(...spans) / (DEFAULT_SIDE - 1);
  if (!size && isSquare && step > 0) return spaced(bounds, [step, step]);
  const [width, height] =
    size ?? spans.map((span) => (span ? Math.max(LEAST_DEFAULT_SIDE, Math.round(span / step) + 1) : 1));
  return resolveGrid({ width, height }, bounds);
}
