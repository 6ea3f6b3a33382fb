// Joins the Markdown tables of several runs of one benchmark.

const SECONDS = { µs: 1e-6, ms: 1e-3, s: 1 };
/** A cell's first figure: a number, perhaps in bold, with its unit. */
const FIGURE = /^(\*\*)?(\d[\d,]*\.?\d*(?:e[-+]?\d+)?)(×|%| ?(?:µs|ms|s|MB)\b)?(\*\*)?/;

function figureIn(cell) {
  const match = cell.match(FIGURE);
  if (!match) return undefined;
  const unit = match[3]?.trim();
  return {
    cell,
    end: match[0].length,
    unit,
    size: Number(match[2].replaceAll(',', '')) * (SECONDS[unit] ?? 1),
    digits: match[2],
  };
}

/** The cell whose first figure is the median, with the range of that figure in square brackets. */
function medianCell(cells) {
  const figures = cells.map(figureIn);
  if (figures.includes(undefined) || new Set(cells).size === 1) return [...new Set(cells)].join(' / ');
  figures.sort((a, b) => a.size - b.size);
  const { cell, end, unit } = figures[figures.length >> 1];
  const inUnit = (figure) =>
    figure.unit === unit ? figure.digits : Number((figure.size / SECONDS[unit]).toPrecision(3));
  return `${cell.slice(0, end)} [${inUnit(figures[0])}–${inUnit(figures.at(-1))}]${cell.slice(end)}`;
}

/** One output from those of several runs, which must have the same lines and cells. */
export function medianTable(outputs) {
  const runs = outputs.map((output) => output.split('\n').map((line) => line.split(' | ')));
  if (new Set(runs.map((lines) => lines.map((cells) => cells.length).join())).size > 1)
    throw new Error('The runs printed different tables.');
  const joined = runs[0].map((cells, row) =>
    cells.map((_, k) => {
      const column = runs.map((lines) => lines[row][k]);
      return column[0].endsWith(' |') ? `${medianCell(column.map((cell) => cell.slice(0, -2)))} |` : medianCell(column);
    }),
  );
  return joined.map((cells) => cells.join(' | ')).join('\n');
}
