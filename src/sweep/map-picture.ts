import type { ErrorFigures } from '../accuracy/types.ts';
import { checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Grid } from '../core/grid.ts';
import { clamp } from '../core/numbers.ts';
import { errorText } from '../core/text.ts';
import type { Colour } from '../picture/colours.ts';
import { frameWithLegend } from '../picture/legend.ts';
import { encodePng, gridPicture } from '../picture/png.ts';
import type { Legend } from '../picture/scale.ts';

/** Unlike any colour of the scales, one of which is nearly white at zero. */
const OUTSIDE: Colour = [190, 190, 190];

/** A coordinate to a thousandth of the span that it lies in. */
function coordinate(value: number, span: number): number {
  return span > 0 ? Number(value.toFixed(clamp(3 - Math.floor(Math.log10(span)), 0, 100))) : value;
}

/**
 * A PNG of an error map, a pixel a node, with its figures and a legend. Red is where the spline is too high, and blue
 * too low. The error of a gradient has no sign, and runs from black to yellow.
 */
export function errorMapToPng(map: Grid & ErrorFigures, options: { title?: string } = {}): Uint8Array {
  checkOptionNames(options, ['title']);
  if (!map?.values || !map.at) {
    throw new TrisplineError('invalid-argument', 'A picture needs the result of errorMap, with its values.');
  }
  const { max, mean, rms, resolution, bounds } = map;
  // Rounding is not blown up to full colour, where it would look like a pattern.
  const reach = Math.max(max || 0, 4 * resolution);
  const legend: Legend =
    map.quantity === 'value'
      ? { scale: 'diverging', range: [-reach, reach], label: 's - f' }
      : { scale: 'magma', range: [0, reach], label: '|grad(s - f)|' };
  const at = map.at.map((value, axis) => coordinate(value, bounds[2 + axis] - bounds[axis])).join(', ');
  const heading = [
    ...(options.title ? [String(options.title)] : []),
    `max ${errorText(max)} at (${at}), mean ${errorText(mean)}, rms ${errorText(rms)}`,
  ];
  return encodePng(frameWithLegend(gridPicture(map, legend, OUTSIDE), legend, heading));
}
