// What GDAL and ArcGIS keep beside a TIFF file: a world file, and an .aux.xml that overrides the file's own tags.
import { type Input, readWhole } from '../../bytes.ts';
import { type Companions, openCompanion } from '../../companions.ts';
import { invalidFile } from '../../errors.ts';
import { asciiCompatible, decodeText } from '../../text/encoding.ts';
import type { Placement } from '../cells.ts';

/** Histograms and attribute tables make an .aux.xml large. */
const MAX_SIDECAR_BYTES = 2 ** 26;

export interface BandScaling {
  readonly nodata?: number;
  readonly scale?: number;
  readonly offset?: number;
}

export interface Auxiliary {
  readonly placement?: Placement;
  readonly wkt?: string;
  band(index: number): BandScaling;
}

async function textOf(file: Input | undefined): Promise<string | undefined> {
  return file && decodeText(await readWhole(await asciiCompatible(file), MAX_SIDECAR_BYTES));
}

/** A number as C prints it, in any locale. What is no number, such as `nan`, gives NaN. */
export function parseLoosely(text: string): number {
  const word = text.replaceAll('\0', '').trim();
  if (/inf/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return word === '' ? NaN : Number(word.replace(',', '.'));
}

function checkedPlacement(placement: Placement, source: string): Placement {
  const [, xi, xj, , yi, yj] = placement;
  if (placement.every(Number.isFinite) && xi * yj !== xj * yi) return placement;
  throw invalidFile(`${source} does not hold the six numbers that place a raster. Mend or remove it.`);
}

/** A world file gives the steps of a column and of a row, and then the centre of the first cell. */
export async function readWorldFile(companions?: Companions): Promise<Placement | undefined> {
  const text = await textOf(await openCompanion(companions, 'tfw', 'tifw', 'tiffw', 'wld'));
  if (text === undefined) return undefined;
  const [xi, yi, xj, yj, x0, y0] = text.trim().split(/\s+/, 6).map(parseLoosely);
  return checkedPlacement([x0, xi, xj, y0, yi, yj], 'The world file');
}

function elementIn(xml: string, name: string): string | undefined {
  return new RegExp(`<${name}(?:\\s[^<>]*)?>([^<]*)</`).exec(xml)?.[1];
}

export async function readAuxiliary(companions?: Companions): Promise<Auxiliary> {
  const xml = (await textOf(await openCompanion(companions, 'tif.aux.xml', 'tiff.aux.xml'))) ?? '';
  const [dataset, ...bands] = xml.split('<PAMRasterBand');
  const transform = elementIn(dataset, 'GeoTransform');
  const [x, xi, xj, y, yi, yj] = transform?.split(',').map(parseLoosely) ?? [];
  const centred: Placement = [x + (xi + xj) / 2, xi, xj, y + (yi + yj) / 2, yi, yj];
  return {
    placement: transform ? checkedPlacement(centred, 'The GeoTransform of the .aux.xml file') : undefined,
    wkt: elementIn(dataset, 'SRS')?.replaceAll('&quot;', '"'),
    band(index) {
      const own = bands.find((band) => band.trimStart().startsWith(`band="${index + 1}"`)) ?? '';
      const [nodata, scale, offset] = ['NoDataValue', 'Scale', 'Offset'].map((name) => {
        const text = elementIn(own, name);
        return text === undefined ? undefined : parseLoosely(text);
      });
      return { nodata, scale, offset };
    },
  };
}
