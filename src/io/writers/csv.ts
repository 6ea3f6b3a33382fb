import { gridSpacing } from '../../core/grid.ts';
import { utf8 } from '../bytes.ts';
import { formatNumber, type GridEncoder, type Raster, type Samples } from './raster.ts';

/** A name that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvHeader(names: readonly string[]): Uint8Array {
  const cells = names.map((name) => name.replace(/^[=+\-@\t\r]/, "'$&"));
  return utf8(`${cells.map((cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\n`);
}

/** Rows of CSV from flat arrays, each of which gives the same number of columns to every row. */
export function csvRows(count: number, arrays: readonly Samples[]): Uint8Array {
  let text = '';
  for (let row = 0; row < count; row++) {
    let separator = '';
    for (const array of arrays) {
      const stride = array.length / count;
      for (let k = row * stride; k < (row + 1) * stride; k++) {
        text += separator + formatNumber(array[k], array.BYTES_PER_ELEMENT);
        separator = ',';
      }
    }
    text += '\n';
  }
  return utf8(text);
}

/** One node a line, in the order of a grid's values. */
export function csvEncoder(raster: Raster): GridEncoder {
  const { width, height, bounds, bytesPerValue, names } = raster;
  const [dx, dy] = gridSpacing(raster);
  const xs = Array.from({ length: width }, (_, i) => String(i > 0 && i === width - 1 ? bounds[2] : bounds[0] + i * dx));
  function encode(values: Samples, firstRow: number) {
    let text = '';
    for (let at = 0, j = firstRow; at < values.length; j++) {
      const y = `,${j > 0 && j === height - 1 ? bounds[3] : bounds[1] + j * dy}`;
      for (const x of xs) {
        text += x + y;
        for (let k = 0; k < names.length; k++) text += `,${formatNumber(values[at++], bytesPerValue)}`;
        text += '\n';
      }
    }
    return utf8(text);
  }
  return { header: csvHeader(['x', 'y', ...names]), isNorthFirst: false, bytesPerNode: 6, encode };
}
