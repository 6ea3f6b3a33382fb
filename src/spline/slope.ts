// Slope and aspect, as a GIS defines them, from exact gradients.
import { countRecords } from '../core/arguments.ts';
import { asDoubles } from '../fit/data.ts';

const DEGREES = 180 / Math.PI;

function checkGradients(gradients: ArrayLike<number>): Float32Array | Float64Array {
  countRecords('gradients', gradients, 2, '[dx0, dy0, dx1, ...]');
  return gradients instanceof Float32Array ? gradients : asDoubles(gradients);
}

/** The angle from the horizontal in degrees, for each of flat gradients `[dx0, dy0, dx1, ...]`. */
export function slope(gradients: ArrayLike<number>): Float64Array {
  const list = checkGradients(gradients);
  const angles = new Float64Array(list.length / 2);
  for (let n = 0; n < angles.length; n++) {
    const dx = list[2 * n];
    const dy = list[2 * n + 1];
    angles[n] = Math.atan(Math.sqrt(dx * dx + dy * dy)) * DEGREES;
  }
  return angles;
}

/** The bearing of steepest descent in degrees, clockwise from +y, for each of flat gradients. NaN where it is level. */
export function aspect(gradients: ArrayLike<number>): Float64Array {
  const list = checkGradients(gradients);
  const bearings = new Float64Array(list.length / 2);
  for (let n = 0; n < bearings.length; n++) {
    const dx = list[2 * n];
    const dy = list[2 * n + 1];
    bearings[n] = dx === 0 && dy === 0 ? NaN : (Math.atan2(-dx, -dy) * DEGREES + 360) % 360;
  }
  return bearings;
}
