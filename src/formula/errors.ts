import { type ErrorCode, TrisplineError } from '../core/errors.ts';

/** How many characters of a long formula are quoted on each side of the fault. */
const CONTEXT = 36;

/** An error that quotes the formula, with a caret under the character at index `at`. */
export function formulaError(source: string, at: number, problem: string, code: ErrorCode = 'invalid-formula') {
  const start = Math.max(0, at - CONTEXT);
  const before = (start > 0 ? '...' : '') + source.slice(start, at);
  const after = source.slice(at, at + CONTEXT) + (at + CONTEXT < source.length ? '...' : '');
  const line = (before + after).replace(/[\p{Cc}\s]/gu, ' ');
  const caret = `${' '.repeat(before.length)}^`;
  return new TrisplineError(code, `Character ${at + 1} of the formula: ${problem}\n  ${line}\n  ${caret}`);
}

/** The known name that `name` is probably a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = Math.min(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** Counts insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 1, table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
    }
    table.push(row);
  }
  return table[a.length][b.length];
}
