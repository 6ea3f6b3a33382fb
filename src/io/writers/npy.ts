import { concatenate, utf8 } from '../bytes.ts';
import { type GridEncoder, packRows, type Raster } from './raster.ts';

const ALIGNMENT = 64;
const PREFIX_BYTES = 10;

/** NumPy's format, version 1.0: an array of shape (height, width) with row 0 at `ymin`, and a last axis for several values. */
export function npyEncoder(raster: Raster): GridEncoder {
  const { width, rows, bytesPerValue, names } = raster;
  const shape = [rows[1] - rows[0], width, ...(names.length > 1 ? [names.length] : [])];
  const fields = `{'descr': '<f${bytesPerValue}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const length = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT) * ALIGNMENT - PREFIX_BYTES;
  const prefix = Uint8Array.of(0x93, ...utf8('NUMPY'), 1, 0, length & 255, length >> 8);
  return {
    header: concatenate([prefix, utf8(`${fields.padEnd(length - 1)}\n`)]),
    isNorthFirst: false,
    bytesPerNode: names.length * bytesPerValue,
    encode: (values) => packRows(raster, values, false),
  };
}
