// The data file within a zip archive.
import { TrisplineError } from '../../core/errors.ts';
import { stemOf } from '../../core/text.ts';
import { type Input, openSource } from '../bytes.ts';
import type { Companions } from '../companions.ts';
import { choosePart, type PartChoice } from './parts.ts';
import type { Archive } from './zip.ts';

/** Files that describe or index another, and so are never the data. */
const SIDECAR = /\.(dbf|shx|prj|cpg|qix|sb[nx]|qpj|qmd|qml|lax|tfw|ovr|(aux|shp|tif)\.xml|pdf|html?|md|png|jpe?g)$/i;
const DOCUMENT = /(^|\/)(read_?me|licen[cs]e)[^/]*$/i;
/** The first header of a shapefile gives its kind of shape at this byte, and points end in 1 or 8. */
const SHAPE_TYPE = 32;

export interface Member {
  readonly input: Input;
  readonly companions: Companions;
  /** The choice of a layer, unless it was spent on choosing the file. */
  readonly layer?: PartChoice;
}

/** Opens the archive's shapefile, or else its one data file. `layer` chooses among several. */
export async function openMember(
  archive: Archive,
  layer: PartChoice | undefined,
  wantsPoints: boolean,
): Promise<Member> {
  const { names } = archive;
  const shapefiles = names.filter((name) => /\.shp$/i.test(name));
  const paths =
    shapefiles.length > 0 ? shapefiles : names.filter((name) => !SIDECAR.test(name) && !DOCUMENT.test(name));
  if (names.includes('content.xml') && names.includes('mimetype')) {
    throw new TrisplineError('unsupported', 'The file is an OpenDocument spreadsheet. Save it as XLSX or CSV.');
  }
  if (names.includes('xl/workbook.bin')) {
    throw new TrisplineError('unsupported', 'The file is a binary Excel workbook. Save it as XLSX or CSV.');
  }
  if (paths.length === 0) throw new TrisplineError('unsupported', 'The zip archive holds no shapefile or other data.');
  const files = paths.map((path) => ({
    path,
    name: (shapefiles.length > 0 ? stemOf(path) : path).replace(/.*\//, ''),
  }));
  const suits = ({ path }: { path: string }) =>
    shapefiles.length === 0 || [1, 8].includes(archive.unpack(path)[SHAPE_TYPE] % 10) === wantsPoints;
  const passesOn = shapefiles.length === 0 && files.length === 1;
  const { path } = choosePart(files, { option: 'layer', wanted: passesOn ? undefined : layer }, suits);
  const companions = (extension: string) => {
    const found = names.find((name) => name.toLowerCase() === `${stemOf(path).toLowerCase()}.${extension}`);
    return found && archive.unpack(found);
  };
  return { input: await openSource(archive.unpack(path)), companions, layer: passesOn ? layer : undefined };
}
