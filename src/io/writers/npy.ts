import { concatenate, utf8 } from '../bytes.ts';
import { type GridEncoder, packRows, type Raster } from './raster.ts';

const ALIGNMENT = 64;
const PREFIX_BYTES = 10;

/** NumPy's format, version 1.0: an array of shape (height, width) with row 0 at `ymin`. */
export function npyEncoder(raster: Raster): GridEncoder {
  const { width, rows, bytesPerValue } = raster;
  const fields = `{'descr': '<f${bytesPerValue}', 'fortran_order': False, 'shape': (${rows[1] - rows[0]}, ${width}), }`;
  const length = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT) * ALIGNMENT - PREFIX_BYTES;
  const prefix = Uint8Array.of(0x93, ...utf8('NUMPY'), 1, 0, length & 255, length >> 8);
  return {
    header: concatenate([prefix, utf8(`${fields.padEnd(length - 1)}\n`)]),
    isNorthFirst: false,
    bytesPerNode: bytesPerValue,
    encode: (values) => packRows(raster, values, false),
  };
}
