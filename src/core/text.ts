/** Returns what writes a row as a line of aligned columns. The first `wordColumns` keep left, and the rest right. */
export function alignedAmong(rows: readonly string[][], wordColumns: number): (row: readonly string[]) => string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const align = (cell: string, k: number) => (k < wordColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k]));
  return (row) => `${row.map(align).join('  ')}\n`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** The size of an error, to three digits. */
export const errorText = (error: number) => (error === 0 ? '0' : error.toExponential(2));

/** A file's name or path without its extension, or its two if the last is .gz. */
export function stemOf(name: string): string {
  return name.replace(/\.gz$/i, '').replace(/\.[^./\\]*$/, '');
}
