import { TrisplineError } from '../../core/errors.ts';
import { checkLimit } from '../../core/limits.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { interleave } from '../../core/number-list.ts';
import { type Input, readWhole } from '../bytes.ts';
import { type Companions, openCompanion } from '../companions.ts';
import { invalidFile, truncatedFile } from '../errors.ts';
import { MAX_BINARY_BYTES, MAX_COLUMNS, TOO_LARGE } from '../limits.ts';
import { type FileColumn, type Table, tableOf } from '../table/table.ts';
import { blankNodata, cellCentres } from './cells.ts';
import { CONVERSION } from './tiff/decoders.ts';
import { georeference, scalingOf } from './tiff/georeference.ts';
import { extentsOf, hasSingles, type Page, readSamples } from './tiff/samples.ts';
import { type Auxiliary, readAuxiliary } from './tiff/sidecars.ts';
import { checkPointCount } from './vertices.ts';

/** Bits of an image's subfile type. */
const [OVERVIEW, MASK] = [1, 4];
/** Kinds of extra sample: alpha that the others were multiplied by, and plain alpha. */
const ALPHA_KINDS = [1, 2];
/** Far more than any pyramid has. A damaged list of images may be a loop. */
const MAX_IMAGES = 200;

/** Gives the decoder's own failures a cause that a user can act on. */
async function decoding<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TrisplineError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw invalidFile(
      `The TIFF file is damaged, cut short or of a rare kind (${reason}). If GDAL reads it, convert it: ${CONVERSION}`,
      error,
    );
  }
}

async function readPages(input: Input): Promise<Page[]> {
  const { buffer } = await readWhole(input, MAX_BINARY_BYTES);
  const tiff = await (await import('geotiff')).fromArrayBuffer(buffer);
  // geotiff.js takes the lists that it loads late to be little-endian.
  tiff.parser.eager = !tiff.littleEndian;
  const pages: Page[] = [];
  do pages.push({ image: await tiff.getImage(pages.length), buffer });
  while (pages.at(-1)?.image.fileDirectory.nextIFDByteOffset && pages.length < MAX_IMAGES);
  return pages;
}

const kindOf = ({ image }: Page) => (image.fileDirectory.getValue('NewSubfileType') ?? 0) & (OVERVIEW | MASK);

function alphaBandOf({ image }: Page): number | undefined {
  const extras = Array.from(image.fileDirectory.getValue('ExtraSamples') ?? []);
  const extra = extras.findIndex((kind) => ALPHA_KINDS.includes(kind));
  const band = image.getSamplesPerPixel() - extras.length + extra;
  return extra >= 0 && band > 0 ? band : undefined;
}

/** The mask in the file, which may come after the overviews, or else the one in a .msk file. */
async function findMask([main, ...rest]: Page[], companions?: Companions): Promise<Page | undefined> {
  const fits = ({ image }: Page) =>
    image.getWidth() === main.image.getWidth() && image.getHeight() === main.image.getHeight();
  const internal = rest.find((page) => kindOf(page) === MASK && fits(page));
  const file = internal ? undefined : await openCompanion(companions, 'tif.msk', 'tiff.msk');
  if (!file) return internal;
  const [external] = await readPages(file);
  if (fits(external)) return external;
  throw invalidFile('The .msk file has another size than the TIFF file. Remove it if it is out of date.');
}

/** A band's true values, after its nodata, scale, offset, mask and alpha. */
async function readBand(main: Page, band: number, auxiliary: Auxiliary, mask?: Page): Promise<Float64Array> {
  const { nodata, scale, offset } = await scalingOf(main.image, band, auxiliary);
  const values = await readSamples(main, band, nodata === undefined ? 0 : NaN);
  if (nodata !== undefined) blankNodata(values, hasSingles(main.image) ? Math.fround(nodata) : nodata);
  const hide = (opacity: Float64Array) => {
    for (let i = 0; i < values.length; i++) if (!(opacity[i] > 0)) values[i] = NaN;
  };
  const alpha = alphaBandOf(main);
  if (alpha !== undefined && alpha !== band) hide(await readSamples(main, alpha, 0));
  if (mask) hide(await readSamples(mask, mask.image.getSamplesPerPixel() > band ? band : 0, 0));
  if (scale !== 1 || offset !== 0) for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
  return values;
}

function otherImageNotices(pages: Page[]): Notice[] {
  const count = pages.slice(1).filter((page) => kindOf(page) === 0).length;
  const message = `Read the TIFF file's first image, and left out ${counted(count, 'other')}.`;
  return count > 0 ? [{ code: 'skipped-images', count, message }] : [];
}

/** A point at the centre of each cell, with a column for each band. */
export function openGeoTiff(input: Input, companions?: Companions): Promise<Table> {
  return decoding(async () => {
    const pages = await readPages(input);
    const [main] = pages;
    const { image } = main;
    if (checkPointCount(image.getWidth() * image.getHeight()) === 0) throw truncatedFile('its directory gives no size');
    checkLimit(image.getSamplesPerPixel(), MAX_COLUMNS, 'band', TOO_LARGE);
    await extentsOf(main);
    const [auxiliary, mask] = [await readAuxiliary(companions), await findMask(pages, companions)];
    const { placement, notices, ...system } = await georeference(image, auxiliary, companions);
    const centres = cellCentres(image.getWidth(), image.getHeight(), placement);
    const bands = Array.from(
      { length: image.getSamplesPerPixel() },
      (_, k) => [`band ${k + 1}`, new Float64Array()] as const,
    );
    const table = tableOf('tif', 2, [...centres, ...bands]);
    const numbersOf = ({ number }: FileColumn) =>
      number <= 2 ? centres[number - 1][1] : decoding(() => readBand(main, number - 3, auxiliary, mask));
    const readGroup = async (group: readonly FileColumn[]) => interleave(await Promise.all(group.map(numbersOf)));
    const extras = { ...system, notices: [...notices, ...otherImageNotices(pages)] };
    return {
      ...table,
      columns: table.columns.map((column, k) =>
        k - 2 === alphaBandOf(main) ? { ...column, isAuxiliary: true } : column,
      ),
      read: async (groups) => ({ numbers: await Promise.all(groups.map(readGroup)), ...extras }),
    };
  });
}
