// Round ticks for an axis of a given length, with labels as a typesetter would write them.
import { clamp, toDigits } from '../../core/numbers.ts';
import { multiplesAround, roundStep, type Tick } from '../../picture/ticks.ts';

export type Notation = 'number' | 'longitude' | 'latitude';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** The round angles from one second up, in seconds. */
const ANGLES = [1, 60, 3600]
  .flatMap((unit) => [1, 2, 5, 10, 15, 20, 30].map((count) => count * unit))
  .concat(216_000, 324_000);

/** With a true minus sign, and powers of ten written out: -2e-11 becomes −2×10⁻¹¹. */
export function typeset(label: string): string {
  const raised = (power: string) => power.replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]).replace('-', '⁻');
  return label
    .replace(/e\+?(.*)/, (_, power) => `×10${raised(power)}`)
    .replace(/^(-?)1×/, '$1')
    .replace('-', '−');
}

const decimalsOf = (value: number) => clamp(String(value).split('.')[1]?.length ?? 0, 0, 20);

/** Labels for some numbers. Plain ones all have as many decimals as the finest needs. */
export function numberLabels(values: readonly number[]): string[] {
  const sizes = values.filter(Boolean).map(Math.abs);
  if (Math.max(...sizes) >= 1e9 || Math.min(...sizes) < 1e-5)
    return values.map((value) => (value === 0 ? '0' : typeset(value.toExponential())));
  const decimals = Math.max(...values.map(decimalsOf));
  return values.map((value) => typeset(value.toFixed(decimals)));
}

/** Such as 24°30′N, to the part of a degree that the step needs. Both numbers are in seconds. */
function angleLabel(seconds: number, step: number, notation: Notation): string {
  const turned = notation === 'longitude' ? seconds - 1_296_000 * Math.round(seconds / 1_296_000) : seconds;
  const decimals = clamp(-Math.floor(Math.log10(step)), 0, 12);
  const size = Number(Math.abs(turned).toFixed(decimals));
  const side = size % 648_000 === 0 ? '' : (notation === 'longitude' ? 'EW' : 'NS')[Number(turned < 0)];
  const minutes = step < 3600 ? `${String(Math.floor(size / 60) % 60).padStart(2, '0')}′` : '';
  const rest = step < 60 ? `${(size % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0')}″` : '';
  return `${Math.floor(size / 3600)}°${minutes}${rest}${side}`;
}

function nextStep(step: number, isAngle: boolean): number {
  return (isAngle && step >= 1 && ANGLES.find((angle) => angle > step)) || roundStep(2.2 * step, 1);
}

/** The finest round ticks on an axis `length` pixels long that are as far apart as `spacingFor` their labels asks. */
export function axisTicks(
  low: number,
  high: number,
  length: number,
  notation: Notation,
  spacingFor: (labels: string[]) => number,
): Tick[] {
  const isAngle = notation !== 'number';
  const perUnit = isAngle ? 3600 : 1;
  const [from, to] = [low * perUnit, high * perUnit];
  if (!(to - from > 1e-13 * Math.max(-from, to) && to - from < Infinity && length > 0)) return [];
  const least = ((to - from) * spacingFor([])) / length;
  let step = isAngle && least > 1 ? nextStep(least * 0.999, true) : roundStep(least / 2, 1);
  for (let finer: Tick[] = []; ; step = nextStep(step, isAngle)) {
    const isWithin = (value: number) => value >= from - 1e-6 * step && value <= to + 1e-6 * step;
    const values = multiplesAround(from, to, step).filter(isWithin);
    const labels = isAngle ? values.map((value) => angleLabel(value, step, notation)) : numberLabels(values);
    const ticks = values.map((value, n) => ({ value: toDigits(value / perUnit, 15), label: labels[n] }));
    const spacing = (step * length) / (to - from);
    if (ticks.length > 1 && spacing >= spacingFor(labels)) return ticks;
    if (ticks.length > 1) finer = ticks;
    else {
      // One tick gives no scale, so the outer two of a finer step serve if they are far enough apart.
      const ends = finer.length > 1 ? [finer[0], finer[finer.length - 1]] : [];
      const apart = ends.length > 0 ? ((ends[1].value - ends[0].value) * length) / (high - low) : 0;
      if (apart >= 0.7 * spacingFor(ends.map(({ label }) => label))) return ends;
      return ticks.length > 0 ? ticks : finer.slice(0, 1);
    }
  }
}
