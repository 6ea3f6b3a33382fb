export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** The least and greatest of some finite numbers. */
export function extremesOf(numbers: Float64Array): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] < low) low = numbers[i];
    if (numbers[i] > high) high = numbers[i];
  }
  return [low, high];
}

/** `Math.max` of two sizes, to rounding. It has no branch to mispredict. */
export function larger(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) / 2;
}

/** The number nearest to `value` that has this many significant digits. Adding 0 turns -0 into 0. */
export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0;
}

/** A copy of a typed array with room for `length` items. */
export function enlarged<List extends Float64Array | Int32Array | Uint32Array | Uint8Array>(
  list: List,
  length = 2 * list.length,
): List {
  const larger = new (list.constructor as new (length: number) => List)(length);
  larger.set(list);
  return larger;
}

/** The distance from (x, y) to the segment from the origin to (dx, dy). */
export function distanceToVector(x: number, y: number, dx: number, dy: number): number {
  const along = x * dx + y * dy;
  const t = along <= 0 ? 0 : Math.min(1, along / (dx * dx + dy * dy));
  return Math.sqrt((x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy));
}

/** A new typed array that has the parts end to end. */
export function endToEnd<List extends Float64Array | Uint8Array>(
  Kind: new (length: number) => List,
  parts: readonly ArrayLike<number>[],
): List {
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}
