// Exact signs for the decisions that build a mesh. Each tries plain floating point first.
import { productError, sumError } from '../bernstein/rounding.ts';

/** Positive when vertices a, b and c run counter-clockwise, zero when they are collinear. */
export function orientation(xy: Float64Array, a: number, b: number, c: number): number {
  const left = (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]);
  const right = (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]);
  if (Math.abs(left - right) >= 1e-15 * Math.abs(left + right)) return left - right;
  return exactOrientation(xy, a, b, c);
}

/**
 * A floating-point expansion: an exact sum of ascending parts that share no bit. See Shewchuk, "Adaptive precision
 * floating-point arithmetic and fast robust geometric predicates".
 */
const parts = new Float64Array(12);

/** Adds a number to the sum of the first `count` parts, and returns how many there are then. */
function grow(count: number, number: number): number {
  let kept = 0;
  let sum = number;
  for (let i = 0; i < count; i++) {
    const error = sumError(sum, parts[i]);
    sum += parts[i];
    if (error !== 0) parts[kept++] = error;
  }
  if (sum !== 0) parts[kept++] = sum;
  return kept;
}

function exactOrientation(xy: Float64Array, a: number, b: number, c: number): number {
  let count = 0;
  for (let k = 0; k < 3; k++) {
    const p = 2 * (k === 0 ? a : k === 1 ? b : c);
    const q = 2 * (k === 0 ? b : k === 1 ? c : a);
    count = grow(grow(count, productError(xy[p], xy[q + 1])), xy[p] * xy[q + 1]);
    count = grow(grow(count, productError(-xy[q], xy[p + 1])), -xy[q] * xy[p + 1]);
  }
  return count > 0 ? parts[count - 1] : 0;
}

// The in-circle test uses the metric x² + y² + skew (CROSS x y + STRETCH y²). The ratio of the two constants is
// arbitrary, so that no regular grid is likely to tie in it.
const CROSS = 987;
const STRETCH = 433;

/**
 * Whether vertex d is strictly inside the circle through the counter-clockwise vertices a, b and c.
 *
 * On a regular grid four sites share each circle, and rounding would pick the diagonals. A tiny `skew`, a power of two,
 * turns circles into ellipses, so that such ties fall the same way wherever the data are moved.
 */
export function inCircle(xy: Float64Array, a: number, b: number, c: number, d: number, skew: number): boolean {
  const ax = xy[2 * a] - xy[2 * d];
  const ay = xy[2 * a + 1] - xy[2 * d + 1];
  const bx = xy[2 * b] - xy[2 * d];
  const by = xy[2 * b + 1] - xy[2 * d + 1];
  const cx = xy[2 * c] - xy[2 * d];
  const cy = xy[2 * c + 1] - xy[2 * d + 1];
  const cross = skew * CROSS;
  const stretch = 1 + skew * STRETCH;
  const aLift = ax * ax + ay * (cross * ax + stretch * ay);
  const bLift = bx * bx + by * (cross * bx + stretch * by);
  const cLift = cx * cx + cy * (cross * cx + stretch * cy);
  const determinant = aLift * (bx * cy - by * cx) + bLift * (cx * ay - cy * ax) + cLift * (ax * by - ay * bx);
  // The terms' sizes sum to at most the products of the lifts, since |x y'| + |y x'| <= (lift + lift') / 2.
  const error = 4e-15 * (aLift * bLift + (aLift + bLift) * cLift);
  return Math.abs(determinant) > error ? determinant > 0 : exactInCircle(xy, [a, b, c, d], skew);
}

function exactInCircle(xy: Float64Array, vertices: number[], skew: number): boolean {
  const whole = toIntegers(vertices.flatMap((v) => [xy[2 * v], xy[2 * v + 1]]));
  const [ax, ay, bx, by, cx, cy] = whole.map((coordinate, i) => coordinate - whole[6 + (i % 2)]);
  const lift = (x: bigint, y: bigint) =>
    BigInt(1 / skew) * (x * x + y * y) + y * (BigInt(CROSS) * x + BigInt(STRETCH) * y);
  return (
    lift(ax, ay) * (bx * cy - by * cx) + lift(bx, by) * (cx * ay - cy * ax) + lift(cx, cy) * (ax * by - ay * bx) > 0n
  );
}

/** The numbers times one power of two that makes them all whole. */
function toIntegers(numbers: number[]): bigint[] {
  const parts = numbers.map((number) => {
    let whole = number;
    let shift = 0;
    for (; !Number.isInteger(whole); shift += 32) whole *= 2 ** 32;
    return { whole, shift };
  });
  const most = Math.max(...parts.map(({ shift }) => shift));
  return parts.map(({ whole, shift }) => BigInt(whole) << BigInt(most - shift));
}
