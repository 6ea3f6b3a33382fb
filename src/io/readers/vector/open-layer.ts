// Loads the reader of a GIS file when one is met.

import { TrisplineError } from '../../../core/errors.ts';
import { type FileSource, type Input, openSource } from '../../bytes.ts';
import type { Companions } from '../../companions.ts';
import { invalidFile } from '../../errors.ts';
import { isShapefile, isSqlite, isZip, xmlRootOf } from '../../signatures.ts';
import { asciiCompatible } from '../../text/encoding.ts';
import type { Layer } from './layer.ts';

export interface LayerOptions {
  /** A name, or a number from 1. */
  readonly layer?: string | number;
  /** Finds a shapefile's .dbf, .prj and other files. */
  readonly companions?: Companions;
  readonly encoding?: string;
}

export const isLayerFile = (input: Input) => isShapefile(input) || isSqlite(input);

export async function readLayer(input: Input, options: LayerOptions, wantsPoints: boolean): Promise<Layer> {
  if (isSqlite(input)) return (await import('./geopackage.ts')).readGeoPackage(input, options.layer, wantsPoints);
  return (await import('./shapefile.ts')).readShapefile(input, options.companions, options.encoding);
}

/** Whether lines and polygons are to be looked for by `readShapeLayer`, and not as GeoJSON. */
export const mayHoldLayer = (input: Input) => isLayerFile(input) || isZip(input) || xmlRootOf(input) === 'LandXML';

/** The layer that has lines or polygons. For a zip archive with no such layer, the file that it holds. */
export async function readShapeLayer(input: Input, options: LayerOptions): Promise<Layer | Input> {
  if (isLayerFile(input)) return readLayer(input, options, false);
  if (xmlRootOf(input) === 'LandXML') return (await import('../landxml.ts')).readLandXmlLines(input, options.layer);
  if (!isZip(input)) return input;
  const archive = await (await import('../zip.ts')).openZip(input);
  if (archive.names.includes('xl/workbook.xml')) throw invalidFile('A workbook holds no polygon or line.');
  const member = await (await import('../archive.ts')).openMember(archive, options.layer, false);
  return isZip(member.input) ? member.input : readShapeLayer(member.input, { ...options, ...member });
}

/** Opens a file that is binary, or else text in any encoding. */
export async function openShapeFile(source: FileSource, encoding?: string): Promise<Input> {
  const input = await openSource(source);
  return isLayerFile(input) || isZip(input) ? input : asciiCompatible(input, encoding);
}

/** As `readShapeLayer`, for a file that may be meant as points. It fails only to ask which layer of shapes is meant. */
export async function findShapeLayer(input: Input, options: LayerOptions): Promise<Layer | undefined> {
  try {
    const found = await readShapeLayer(input, options);
    return 'parts' in found && found.format !== 'landxml' ? found : undefined;
  } catch (error) {
    if (error instanceof TrisplineError && error.code !== 'ambiguous-file') return undefined;
    throw error;
  }
}
