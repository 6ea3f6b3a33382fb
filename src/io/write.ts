import { checkChoice, checkOptionNames, demand } from '../core/arguments.ts';
import { type CoordinateSystem, checkSystem, SYSTEM_OPTIONS, systemOf } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import { type Grid, resolveGrid } from '../core/grid.ts';
import { concatenate } from './bytes.ts';
import { csvEncoder } from './writers/csv.ts';
import { esriAsciiEncoder } from './writers/esri-ascii.ts';
import { geoTiffEncoder } from './writers/geotiff.ts';
import { tiledTiffEncoder } from './writers/geotiff-tiles.ts';
import { npyEncoder } from './writers/npy.ts';
import type { Deflate, GridEncoder, Raster } from './writers/raster.ts';

const ENCODERS = { tif: geoTiffEncoder, asc: esriAsciiEncoder, npy: npyEncoder, csv: csvEncoder };

/** GeoTIFF, ESRI ASCII, NumPy or CSV. */
export type GridFormat = 'tif' | 'asc' | 'npy' | 'csv';
export const GRID_FORMATS = Object.keys(ENCODERS) as GridFormat[];

const BAND_NODES = 2 ** 20;

/** With `deflate`, a GeoTIFF is tiled and compressed. */
export function gridEncoder(format: GridFormat, raster: Raster, deflate?: Deflate): GridEncoder {
  checkSystem(raster);
  if (deflate && format === 'tif') return tiledTiffEncoder(raster, deflate);
  return ENCODERS[checkChoice('format', format, GRID_FORMATS)](raster);
}

/** Cuts the whole grid into bands of about `nodes` nodes, and gives those that a raster needs, in its file's order. */
export function bandsOf({ width, height, rows }: Raster, encoder: GridEncoder, nodes = BAND_NODES): [number, number][] {
  const step = Math.ceil(nodes / width);
  const bands: [number, number][] = [];
  for (let first = rows[0] - (rows[0] % step); first < rows[1]; first += step) {
    bands.push([first, Math.min(first + step, height)]);
  }
  return encoder.isNorthFirst ? bands.reverse() : bands;
}

type Bytes = Uint8Array<ArrayBuffer>;

/** A tiled GeoTIFF with lossless compression. It comes in a promise, since the compressor loads on demand. */
export function writeGrid(grid: Grid, format: 'tif', options: CoordinateSystem & { compress: true }): Promise<Bytes>;
/** A grid as the bytes of a file, in the precision of its values. Only GeoTIFF keeps the coordinate system. */
export function writeGrid(grid: Grid, format: GridFormat, options?: CoordinateSystem & { compress?: false }): Bytes;
export function writeGrid(grid: Grid, format: GridFormat, options: CoordinateSystem & { compress?: boolean } = {}) {
  checkOptionNames(options, [...SYSTEM_OPTIONS, 'compress']);
  const { compress = false } = options;
  demand('compress', compress, typeof compress === 'boolean', 'true or false');
  if (!compress) return encodeGrid(grid, format, options);
  demand('format', format, format === 'tif', "'tif' to be compressed");
  return import('fflate').then(({ zlibSync }) => encodeGrid(grid, format, options, zlibSync));
}

function encodeGrid(grid: Grid, format: GridFormat, options: CoordinateSystem, deflate?: Deflate): Bytes {
  const shape = resolveGrid(grid, [0, 0, 0, 0]);
  const { values } = grid;
  if (!ArrayBuffer.isView(values) || values.length !== shape.width * shape.height) {
    const message = `A grid of ${shape.width} x ${shape.height} nodes needs a typed array of as many values.`;
    throw new TrisplineError('invalid-argument', message);
  }
  const bytesPerValue = values instanceof Float32Array ? 4 : 8;
  const raster: Raster = { ...shape, rows: [0, shape.height], bytesPerValue, ...systemOf(options), names: ['z'] };
  const encoder = gridEncoder(format, raster, deflate);
  const bands = bandsOf(raster, encoder).map(([first, end]) =>
    encoder.encode(values.subarray(first * shape.width, end * shape.width), first),
  );
  return concatenate([encoder.finalHeader?.() ?? encoder.header, ...bands]);
}
