// Longitudes that a flag or a second file names otherwise than the input does: -179 for 181.
import { type Bounds, boundsOf } from '../core/grid.ts';
import { fitsDegrees, turnedBy, turnsOnto } from '../core/longitudes.ts';
import type { Dataset } from '../io/index.ts';
import type { BackendSurface } from './backend.ts';

/** A window of longitudes, named as those of the extent are. */
export const windowOnto = (window: Bounds, extent: Bounds) => turnedBy(turnsOnto(window, extent)[0], window);

/** Points that are known to lie beside some in degrees, with their longitudes named as those are. */
export function movedOnto(data: Dataset, extent: Bounds): Dataset {
  const bounds = boundsOf(data.xy);
  if (data.spline || !fitsDegrees(bounds)) return data;
  const [turn] = turnsOnto(bounds, extent);
  const move = (xy: Float64Array) => xy.map((coordinate, i) => (i % 2 ? coordinate : coordinate + turn));
  return { ...data, geographic: true, xy: move(data.xy), breaklines: data.breaklines?.map(move) };
}

/** A surface that takes a grid's longitudes in either convention, even where the grid's edge cuts through it. */
export function inEitherConvention(surface: BackendSurface, extent: Bounds): BackendSurface {
  const grid: BackendSurface['grid'] = async (options) => {
    const [west, south, east, north] = Array.from(options.bounds ?? extent);
    const window: Bounds = [west, south, east, north];
    const turnedGrid = (turn: number) => surface.grid({ ...options, bounds: turnedBy(turn, window) });
    const [first, ...others] = turnsOnto(window, extent);
    const result = await turnedGrid(first);
    const { width } = options;
    const distance = (column: number, turn: number) => {
      const x = west + turn + ((east - west) * column) / Math.max(width - 1, 1);
      return Math.max(extent[0] - x, x - extent[2], 0);
    };
    for (const turn of others) {
      const { values, gradients } = await turnedGrid(turn);
      for (let column = 0; column < width; column++) {
        if (distance(column, first) <= distance(column, turn)) continue;
        if (others.some((rival) => distance(column, rival) < distance(column, turn))) continue;
        for (let node = column; node < values.length; node += width) {
          if (Number.isNaN(values[node])) continue;
          result.values[node] = values[node];
          if (gradients) result.gradients?.set(gradients.subarray(2 * node, 2 * node + 2), 2 * node);
        }
      }
    }
    return result;
  };
  return { ...surface, grid };
}
