import { TrisplineError } from '../../core/errors.ts';
import { cellSize, hasSquareCells } from '../../core/grid.ts';
import { utf8 } from '../bytes.ts';
import { formatNumber, type GridEncoder, type Raster, type Samples } from './raster.ts';

const NODATA = -9999;
/** Stands in for a true value that would read back as a gap, even in single precision. */
const NEAR_NODATA = '-9999.001';

export function esriAsciiEncoder(raster: Raster): GridEncoder {
  const { width, bounds, rows, bytesPerValue } = raster;
  if (raster.names.length > 1) {
    throw new TrisplineError(
      'invalid-argument',
      'An ESRI grid holds one value at a node. Write GeoTIFF, NumPy or CSV.',
    );
  }
  const [dx, dy] = cellSize(raster);
  const header = [
    `ncols ${width}`,
    `nrows ${rows[1] - rows[0]}`,
    `xllcorner ${bounds[0] - dx / 2}`,
    `yllcorner ${bounds[1] + (rows[0] - 0.5) * dy}`,
    hasSquareCells(raster) ? `cellsize ${dx}` : `dx ${dx}\ndy ${dy}`,
    `NODATA_value ${NODATA}\n`,
  ];
  function format(value: number): string {
    if (!Number.isFinite(value)) return String(NODATA);
    return Math.fround(value) === NODATA ? NEAR_NODATA : formatNumber(value, bytesPerValue);
  }
  function encode(values: Samples) {
    let text = '';
    for (let at = values.length - width; at >= 0; at -= width) {
      text += `${Array.from(values.subarray(at, at + width), format).join(' ')}\n`;
    }
    return utf8(text);
  }
  return { header: utf8(header.join('\n')), isNorthFirst: true, bytesPerNode: 2, encode };
}
