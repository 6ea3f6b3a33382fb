// Compressed tiles, written a row of tiles at a time. The directory comes first, and is given again once their sizes are known.

import { concatenate } from '../bytes.ts';
import { CLASSIC_DATA_BYTES, type Layout, offsetsOf, tiffHeader } from './geotiff.ts';
import { type Deflate, type GridEncoder, packRows, type Raster } from './raster.ts';

const TILE_SIDE = 256;
/** TIFF's tiles have sides that are multiples of this. */
const LEAST_SIDE = 16;
/** A row of tiles is held whole, so a very wide raster gets flatter tiles. */
const MAX_ROW_BYTES = 2 ** 28;
const [DEFLATE, FLOATING_POINT] = [8, 3];

export function tiledTiffEncoder(raster: Raster, deflate: Deflate): GridEncoder {
  const { width, rows, bytesPerValue, names } = raster;
  const height = rows[1] - rows[0];
  const pixelBytes = names.length * bytesPerValue;
  const rowBytes = width * pixelBytes;
  const sideFor = (length: number) => Math.min(TILE_SIDE, LEAST_SIDE * Math.ceil(length / LEAST_SIDE));
  const [tileWidth, tileHeight] = [sideFor(width), sideFor(Math.min(height, MAX_ROW_BYTES / rowBytes))];
  const across = Math.ceil(width / tileWidth);
  const sizes = new Uint32Array(across * Math.ceil(height / tileHeight));
  const tileRowBytes = tileWidth * pixelBytes;
  // Noise grows a little under Deflate.
  const isBig = 1.01 * sizes.length * tileHeight * tileRowBytes > CLASSIC_DATA_BYTES;
  const layout: Layout = (start) => ({
    compression: [259, Uint16Array.of(DEFLATE)],
    predictor: [317, Uint16Array.of(FLOATING_POINT)],
    tileWidth: [322, Uint32Array.of(tileWidth)],
    tileLength: [323, Uint32Array.of(tileHeight)],
    tileOffsets: [324, offsetsOf(sizes, start, isBig)],
    tileByteCounts: [325, sizes],
  });

  const held = new Uint8Array(tileHeight * rowBytes);
  let [rowsTaken, tilesDone] = [0, 0];
  function compressHeld(count: number): Uint8Array[] {
    return Array.from({ length: across }, (_, column) => {
      const tile = new Uint8Array(tileHeight * tileRowBytes);
      for (let row = 0; row < count; row++) {
        const from = row * rowBytes + column * tileRowBytes;
        const source = held.subarray(from, Math.min(from + tileRowBytes, (row + 1) * rowBytes));
        predict(source, tile.subarray(row * tileRowBytes, (row + 1) * tileRowBytes), bytesPerValue, names.length);
      }
      const bytes = deflate(tile);
      sizes[tilesDone++] = bytes.length;
      return bytes;
    });
  }
  return {
    header: tiffHeader(raster, layout, isBig),
    finalHeader: () => tiffHeader(raster, layout, isBig),
    isNorthFirst: true,
    bytesPerNode: 0,
    encode(values) {
      const band = packRows(raster, values, true);
      const tiles: Uint8Array[] = [];
      for (let at = 0; at < band.length; at += rowBytes) {
        const row = rowsTaken++ % tileHeight;
        held.set(band.subarray(at, at + rowBytes), row * rowBytes);
        if (row + 1 === tileHeight || rowsTaken === height) tiles.push(...compressHeld(row + 1));
      }
      return concatenate(tiles);
    },
  };
}

/** TIFF's floating-point predictor: a row's bytes by significance, highest first, each less that of the pixel before. */
function predict(source: Uint8Array, row: Uint8Array, bytesPerValue: number, bands: number): void {
  for (let plane = 0; plane < bytesPerValue; plane++) {
    let to = (plane * row.length) / bytesPerValue;
    for (let from = bytesPerValue - 1 - plane; from < source.length; from += bytesPerValue) row[to++] = source[from];
  }
  for (let at = row.length - 1; at >= bands; at--) row[at] -= row[at - bands];
}
