// WGSL's functions, for the picture that the CPU draws.
import { clamp } from '../../core/numbers.ts';

export const saturate = (value: number) => clamp(value, 0, 1);

export function smoothstep(low: number, high: number, value: number): number {
  const t = saturate((value - low) / (high - low));
  return t * t * (3 - 2 * t);
}

/** `Math.hypot` is slow, so it is used only where the square would overflow or underflow. */
export function lengthOf(x: number, y: number): number {
  const square = x * x + y * y;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(x, y);
}
