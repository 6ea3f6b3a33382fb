// Formats that people may try, and that are refused by name. Each command that is advised has a test that runs it.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: signatures are bytes
import { TrisplineError } from '../core/errors.ts';
import { type Input, signature } from './bytes.ts';
import { printable } from './errors.ts';
import { xmlRootOf } from './signatures.ts';
import { latin1 } from './text/encoding.ts';

const toGeoPackage = (extension: string) => `Convert it: ogr2ogr out.gpkg in.${extension}`;
const NETCDF = /^(CDF[\x01\x02\x05]|\x89HDF)/;

/** By their first bytes. */
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf\x11\xe0/, 'an old or encrypted Excel workbook. Save it as XLSX with no password, or as CSV'],
  [/^\x93NUMPY/, 'a NumPy array. Save it as text with numpy.savetxt'],
  [/^PAR1/, 'a Parquet file. Save it as CSV'],
  [/^PK\x03\x04/, 'a zip archive within another. Unpack the outer one'],
  [/^ASTM-E57/, 'an E57 point cloud, which is not read'],
  [/^DS(AA\s|BB|RB)/, 'a Surfer grid. Convert it: gdal_translate in.grd out.tif'],
  [/^(\s*999\s*[\r\n][^\r\n]*[\r\n])*\s*0\s*[\r\n]SECTION\s/, `a DXF drawing. ${toGeoPackage('dxf')}`],
  [/^AutoCAD Binary DXF/, 'a binary DXF drawing, which is not read'],
  [/^AC10\d\d\0/, 'a DWG drawing, which is not read'],
  [/^\0\0\0P.{80}\0\0\0P/s, `a Selafin file of TELEMAC. ${toGeoPackage('slf')}`],
  [/^P\0\0\0.{80}P\0\0\0/s, 'a little-endian Selafin file of TELEMAC, which is not read'],
  [/^DHI_DFS_/, 'a MIKE data file, which is not read'],
  [/^\s*(\d+\s+\d+\s+)?\d+[ \t]+(UTM-\d+|LONG\/LAT|NON-UTM|(PROJCS|GEOGCS)\[)/, 'a MIKE mesh, which is not read'],
  [/^\xb8\x0b\0\0d\0\0\0/, 'a binary SMS data set. Only those saved as text are read'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the file itself: git lfs pull'],
];

/** By their outermost element. */
const XML_FORMATS = new Map([
  ['kml', `KML. ${toGeoPackage('kml')}`],
  ['gpx', `GPX. ${toGeoPackage('gpx')}`],
  ['featurecollection', `GML. ${toGeoPackage('gml')}`],
  ['html', 'a web page. Download the file that it links to'],
]);

function describe(input: Input): string | undefined {
  const start = signature(input.head, 512);
  if (NETCDF.test(start)) {
    // GDAL takes the arrays of a mesh for a raster, and writes nonsense.
    if (/mesh_topology|UGRID|adcirc_mesh/.test(latin1(input.head))) return 'a UGRID mesh in netCDF, which is not read';
    return 'netCDF or HDF5. If it holds one regular grid, and no UGRID mesh, convert it: gdal_translate in.nc out.tif';
  }
  const known = FORMATS.find(([pattern]) => pattern.test(start));
  if (known) return known[1];
  const root = xmlRootOf(input);
  const named = XML_FORMATS.get(root?.toLowerCase() ?? '');
  if (named || !/^\s*<\?xml/.test(start)) return named;
  return `XML${root ? ` of the kind <${printable(root)}>` : ', or is cut short'}. Only LandXML and VTK are read`;
}

export function refuseForeign(input: Input): void {
  const description = describe(input);
  if (description) throw new TrisplineError('unsupported', `The file is ${description}.`);
}
