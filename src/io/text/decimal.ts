import { productError } from '../../bernstein/rounding.ts';
import { signature } from '../bytes.ts';

const ZERO = 48;
const PLUS = 43;
const MINUS = 45;
export const POINT = 46;
export const COMMA = 44;

/** A double holds any integer of this many digits, and powers of ten up to `EXACT_POWER`. */
const EXACT_DIGITS = 15;
const EXACT_POWER = 22;
const MAX_POWER = 64;
const MAX_LENGTH = 1100;

const POWERS = Float64Array.from({ length: MAX_POWER + 1 }, (_, n) => Number(`1e${n}`));
const POWER_ERRORS = POWERS.map((power, n) => Number(10n ** BigInt(n) - BigInt(power)));

/**
 * Rounds (lead * 10^tailDigits + tail) * 10^exponent to a double, by double-double arithmetic.
 * Gives NaN if the result is so near halfway between two doubles that the rounding is in doubt.
 */
function scaleLong(lead: number, tail: number, tailDigits: number, exponent: number): number {
  const shifted = lead * POWERS[tailDigits];
  const rest = productError(lead, POWERS[tailDigits]) + tail;
  const high = shifted + rest;
  const low = rest - (high - shifted);
  const power = POWERS[Math.abs(exponent)];
  const powerError = POWER_ERRORS[Math.abs(exponent)];
  let estimate: number;
  let correction: number;
  if (exponent < 0) {
    estimate = high / power;
    const back = estimate * power;
    correction = (high - back - productError(estimate, power) + low - estimate * powerError) / power;
  } else {
    estimate = high * power;
    correction = productError(high, power) + low * power + high * powerError;
  }
  const doubt = estimate * 1e-28;
  const value = estimate + (correction + doubt);
  return value === estimate + (correction - doubt) ? value : NaN;
}

function parseByEngine(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > MAX_LENGTH) return NaN;
  const text = signature(bytes.subarray(start), end - start);
  return Number(text.replace(',', '.').replace(/d/i, 'e'));
}

const isDigit = (byte: number) => byte >= ZERO && byte <= ZERO + 9;

/**
 * Puts in `out[slot]` the double nearest to the decimal number that starts at `start`, or NaN if none does, and
 * returns where it ends. It allocates nothing for usual numbers. The bytes must go on past the number, as with a line end.
 */
export function scanDecimal(bytes: Uint8Array, start: number, mark: number, out: Float64Array, slot: number): number {
  const sign = bytes[start];
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let markAt = -1;
  let at = first;
  // Integer arithmetic is faster, for as long as 32 bits hold the digits.
  let short = 0;
  for (; short < 2e8; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) short = (short * 10 + digit) | 0;
    else if (digit === mark - ZERO && markAt < 0) markAt = at;
    else break;
  }
  let lead = short;
  let tail = 0;
  let tailDigits = 0;
  for (; ; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (lead < 1e14) lead = lead * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    } else if (digit === mark - ZERO && markAt < 0) markAt = at;
    else break;
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) {
    out[slot] = NaN;
    return start;
  }

  let exponent = markAt < 0 ? 0 : markAt + 1 - at;
  // `e-05`, or Fortran's `D+03`.
  if ((bytes[at] | 32) === 101 || (bytes[at] | 32) === 100) {
    const powerSign = bytes[at + 1];
    let next = at + (powerSign === MINUS || powerSign === PLUS ? 2 : 1);
    let power = 0;
    for (; isDigit(bytes[next]); at = ++next) power = power * 10 + bytes[next] - ZERO;
    exponent += powerSign === MINUS ? -power : power;
  }

  let value = NaN;
  if (tailDigits === 0 && Math.abs(exponent) <= EXACT_POWER) {
    value = exponent < 0 ? lead / POWERS[-exponent] : lead * POWERS[exponent];
  } else if (tailDigits <= EXACT_DIGITS && Math.abs(exponent) <= MAX_POWER) {
    value = scaleLong(lead, tail, tailDigits, exponent);
  }
  if (Number.isNaN(value)) value = parseByEngine(bytes, first, at);
  out[slot] = sign === MINUS ? -value : value;
  return at;
}

const scanned = new Float64Array(1);

/** The number that fills `bytes[start..end)`, or NaN. */
export function parseDecimal(bytes: Uint8Array, start: number, end: number, mark: number): number {
  return scanDecimal(bytes, start, mark, scanned, 0) === end ? scanned[0] : NaN;
}
