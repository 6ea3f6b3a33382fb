import { TrisplineError } from './errors.ts';

/** A caller's value as a message quotes it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (!isArrayLike(value)) return typeof value === 'object' && value !== null ? 'an object' : String(value);
  if (typeof value[0] === 'object' && value[0] !== null)
    return `an array of ${isArrayLike(value[0]) ? 'arrays' : 'objects'}`;
  return value.length > 6 ? `an array of ${value.length}` : `[${Array.from(value).join(', ')}]`;
}

export function isArrayLike(value: unknown): value is ArrayLike<number> {
  return typeof value === 'object' && value !== null && typeof (value as ArrayLike<number>).length === 'number';
}

/** Throws "`name` must be `wanted`, not `value`", unless `isRight`. */
export function demand(name: string, value: unknown, isRight: boolean, wanted: string): asserts isRight {
  if (!isRight) throw new TrisplineError('invalid-argument', `${name} must be ${wanted}, not ${shown(value)}.`);
}

export function checkWhole(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new TrisplineError(
    typeof value === 'number' && value > max ? 'limit-exceeded' : 'invalid-argument',
    `${name} must be a whole number from ${min} to ${max.toLocaleString('en-US')}, not ${shown(value)}.`,
  );
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new TrisplineError('invalid-argument', `${name} must be one of ${choices.join(', ')}; not ${shown(value)}.`);
}

/** Refuses an unknown option, since a misspelt one would otherwise change the result in silence. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  demand('options', options, typeof options === 'object' && options !== null && !isArrayLike(options), 'an object');
  for (const name of Object.keys(options)) checkChoice('An option', name, known);
}

/** Checks a flat list of records of `stride` numbers, and returns how many records it holds. */
export function countRecords(name: string, list: unknown, stride: number, layout: string): number {
  const isFlat = isArrayLike(list) && (list.length === 0 || typeof list[0] !== 'object' || list[0] === null);
  demand(name, list, isFlat, `a flat array ${layout}`);
  if (list.length % stride !== 0) {
    throw new TrisplineError(
      'invalid-argument',
      `${name} must be a flat array ${layout}, but its length, ${list.length}, is no multiple of ${stride}.`,
    );
  }
  return list.length / stride;
}

export function countPoints(name: string, xy: unknown): number {
  return countRecords(name, xy, 2, '[x0, y0, x1, y1, ...]');
}

export function checkCallback(name: string, callback: unknown): void {
  demand(name, callback, callback === undefined || typeof callback === 'function', 'a function');
}

/** NaN is allowed, and lies outside every mesh. Null or a string is refused, since arithmetic would turn it into a number. */
export function checkPlace(x: unknown, y: unknown): void {
  if (typeof x === 'number' && typeof y === 'number') return;
  throw new TrisplineError('invalid-argument', `x and y must be numbers, not ${shown(x)} and ${shown(y)}.`);
}
