// Names and numbers as the page shows them.
import type { Method } from '../index.ts';

export const METHOD_NAMES: Record<Method, readonly [name: string, about: string]> = {
  linear: ['Linear', 'Flat triangles. Continuous, but creased at every edge.'],
  'clough-tocher': ['Clough–Tocher', 'Three cubics on each triangle. Smooth (C1), and a good first choice.'],
  'powell-sabin': ['Powell–Sabin', 'Six quadratics on each triangle. Smooth (C1).'],
  'powell-sabin-12': ['Powell–Sabin 12', 'Twelve quadratics on each triangle. Smooth (C1).'],
  argyris: ['Argyris', 'One quintic on each triangle. Smooth (C1), and very accurate on smooth data.'],
  wang: ['Wang', 'Seven quintics on each triangle. Even its curvature is continuous (C2).'],
  zhan: ['Zhan', 'Six quartics on each triangle. Smooth (C1).'],
  'goodman-said': ['Goodman–Said', 'A rational blend of cubics, with no split. Smooth (C1).'],
  lagrange: ['Lagrange', 'One cubic through ten of the function’s values. Continuous (C0).'],
};

/** With as many decimals as tell apart two numbers that are `step` apart. */
export function toStep(value: number, step: number): string {
  const decimals = Math.ceil(-Math.log10(step));
  if (!(decimals <= 9) || Math.abs(value) >= 1e12) return toDigits(value, 6);
  return value.toFixed(Math.max(decimals, 0)).replace(/^-(?=[0.]+$)/, '');
}

export function toDigits(value: number, digits = 3): string {
  const size = Math.abs(value);
  return size > 0 && (size < 1e-3 || size >= 1e7)
    ? value.toExponential(digits - 1)
    : String(+value.toPrecision(digits));
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${toDigits(milliseconds, 2)} ms` : `${toDigits(milliseconds / 1000, 2)} s`;
}

const CONTROLS: Record<string, string> = {
  '--delimiter': 'Separator',
  '--decimal': 'Decimal mark',
  '--nodata': 'No-data value',
};

/** The library's advice names flags of the command line. Here it names the page's controls, where there are any. */
export function forThePage(message: string): string {
  const sentences = message.split(' The columns are:\n')[0].split(/(?<=\.) (?=[A-Z])/);
  const reworded = sentences.map((sentence) => {
    const [advice, flag] = /(?:[Pp]ass|[Gg]ive|with) (--[a-z-]+).*/.exec(sentence) ?? [];
    if (!advice) return sentence;
    const lead = /^If [^,]*, /.exec(sentence)?.[0];
    return flag in CONTROLS ? `${lead ? `${lead}set` : 'Set'} “${CONTROLS[flag]}” under Data.` : '';
  });
  return reworded.filter(Boolean).join(' ') || message;
}
