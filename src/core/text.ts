/** Returns what writes a row as a line of aligned columns. The first `wordColumns` keep left, and the rest right. */
export function alignedAmong(rows: readonly string[][], wordColumns: number): (row: readonly string[]) => string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const align = (cell: string, k: number) => (k < wordColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k]));
  return (row) => `${row.map(align).join('  ')}\n`;
}
