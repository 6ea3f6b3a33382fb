import { TrisplineError } from '../core/errors.ts';
import { type FileSource, type Input, openSource, signature } from './bytes.ts';
import type { Companions } from './companions.ts';
import { invalidFile } from './errors.ts';
import { type Dialect, openDelimited } from './readers/delimited.ts';
import { ESRI_KEYWORD, openEsriAscii } from './readers/esri-ascii.ts';
import { openGeoTiff } from './readers/geotiff.ts';
import { openGmsh } from './readers/gmsh.ts';
import { isGrassGrid, openGrassAscii } from './readers/grass-ascii.ts';
import { openJson } from './readers/json-points.ts';
import { openObj } from './readers/obj.ts';
import { openPly } from './readers/ply.ts';
import { isElementFile, isNodeFile, openNodes } from './readers/triangle.ts';
import { isSplineFile, openSplineFile } from './spline-file/read.ts';
import type { Table } from './table/table.ts';
import { asciiCompatible, leadingLines } from './text/encoding.ts';

export interface OpenOptions extends Dialect {
  /** The encoding of text with no byte-order mark, if it is neither UTF-8 nor Windows-1252. */
  readonly encoding?: string;
  /** Finds the files that belong to this one, such as a world file. */
  readonly companions?: Companions;
}

const TIFF_SIGNATURES = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'];

/** Files that people may try, by their first bytes, with the way to convert each. */
const FOREIGN_FORMATS = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\0\0\x27\x0a', 'a shapefile. Convert it: ogr2ogr out.geojson in.shp'],
  ['SQLite format', 'a GeoPackage or SQLite database. Convert it: ogr2ogr out.geojson in.gpkg'],
  ['LASF', 'a LAS or LAZ point cloud. Convert it: pdal translate in.las out.csv'],
  ['CDF\x01', 'a netCDF file. Convert it: gdal_translate in.nc out.tif'],
  ['\x89HDF', 'an HDF5 or netCDF file. Convert it: gdal_translate in.nc out.tif'],
  ['\x93NUMPY', 'a NumPy array. Save it as text with numpy.savetxt'],
  ['PAR1', 'a Parquet file. Save it as CSV'],
  ['DSAA', 'a Surfer grid. Convert it: gdal_translate in.grd out.tif'],
  ['<?xml', 'XML. If it is KML, GPX or GML, convert it: ogr2ogr out.geojson in.kml'],
  ['version https://git-lfs', 'a Git LFS pointer. Fetch the file itself: git lfs pull'],
];

function refuseForeign({ head }: Input): void {
  const foreign = FOREIGN_FORMATS.find(([start]) => signature(head, start.length) === start);
  if (foreign) throw new TrisplineError('unsupported', `The file is ${foreign[1]}.`);
}

function isObj(lines: readonly string[]): boolean {
  const first = lines.find((line) => !/^(mtllib|usemtl|[ogs])( |$)/.test(line));
  return /^v[nt]? [-+.\d]/.test(first ?? '');
}

function openTextFormat(input: Input, dialect: OpenOptions): Table | Promise<Table> {
  const lines = leadingLines(input.head, 32);
  const [first = '', second = ''] = lines;
  if (first === 'ply') return openPly(input);
  if (first === '$MeshFormat' || first === '$Comments') return openGmsh(input);
  if (/^(\{ ?["}]|\[ ?[[{\]])/.test(first + second) || second.startsWith('{')) return openJson(input);
  if (/^n(cols|rows) /i.test(first) && (!second || ESRI_KEYWORD.test(second.split(' ')[0])))
    return openEsriAscii(input, dialect.companions);
  if (isGrassGrid(lines)) return openGrassAscii(input);
  if (isObj(lines)) return openObj(input);
  if (isNodeFile(lines)) return openNodes(input);
  if (isElementFile(lines))
    throw invalidFile('This is a Triangle .ele file, which has no points. Open its .node file too.');
  if (input.head.subarray(0, 1024).filter((byte) => byte < 9).length > 8) {
    throw invalidFile('The file is neither text nor a known binary format (GeoTIFF, PLY). Convert it to CSV.');
  }
  return openDelimited(input, dialect);
}

/** Recognises a file by its content, and opens it. */
export async function openTable(source: FileSource, options: OpenOptions): Promise<Table> {
  const input = await openSource(source);
  if (isSplineFile(input)) return openSplineFile(input);
  const start = signature(input.head, 64);
  if (TIFF_SIGNATURES.includes(start.slice(0, 4))) return openGeoTiff(input, options.companions);
  if (/^ply\r?\n/.test(start)) return openPly(input);
  refuseForeign(input);
  return openTextFormat(await asciiCompatible(input, options.encoding), options);
}
