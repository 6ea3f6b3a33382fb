import { type FileSource, type Input, openSource, signature } from './bytes.ts';
import type { PartOptions } from './choices.ts';
import type { Companions } from './companions.ts';
import { invalidFile } from './errors.ts';
import { refuseForeign } from './foreign.ts';
import { type Dialect, openDelimited } from './readers/delimited.ts';
import { ESRI_KEYWORD, openEsriAscii } from './readers/esri-ascii.ts';
import { openGeoTiff } from './readers/geotiff.ts';
import { openGmsh } from './readers/gmsh.ts';
import { isGrassGrid, openGrassAscii } from './readers/grass-ascii.ts';
import { openJson, tableOfLayer } from './readers/json-points.ts';
import { openObj } from './readers/obj.ts';
import { openPly } from './readers/ply.ts';
import { isElementFile, isNodeFile, openNodes } from './readers/triangle.ts';
import { isLayerFile, readLayer } from './readers/vector/open-layer.ts';
import { flowKindOf, isBinaryStl, isLas, isLegacyVtk, isTextStl, isZip, xmlRootOf } from './signatures.ts';
import { isSplineFile, openSplineFile } from './spline-file/read.ts';
import type { Table } from './table/table.ts';
import { asciiCompatible, leadingLines } from './text/encoding.ts';

export interface OpenOptions extends Dialect, PartOptions {
  /** The encoding of text with no byte-order mark, if it is neither UTF-8 nor Windows-1252. */
  readonly encoding?: string;
  /** Finds the files that belong to this one, such as a world file. */
  readonly companions?: Companions;
}

const TIFF_SIGNATURES = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'];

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
    throw invalidFile('The file is neither text nor a known binary format. Save it as CSV.');
  }
  return openDelimited(input, dialect);
}

/** The formats whose readers load only when they are met. */
async function openOnDemand(input: Input, options: OpenOptions): Promise<Table | undefined> {
  if (isLas(input)) return (await import('./readers/las/las.ts')).openLas(input, options);
  if (isLayerFile(input)) return tableOfLayer(await readLayer(input, options, true));
  if (isLegacyVtk(input)) return (await import('./readers/vtk/legacy.ts')).openLegacyVtk(input);
  const root = xmlRootOf(input);
  if (root === 'VTKFile') return (await import('./readers/vtk/xml.ts')).openXmlVtk(input);
  if (root === 'LandXML') return (await import('./readers/landxml.ts')).openLandXml(input, options.layer);
  if (isTextStl(input)) return (await import('./readers/stl.ts')).openTextStl(input);
  const kind = flowKindOf(input);
  return kind && (await import('./readers/flow/flow.ts')).openFlow(input, kind, options);
}

async function openFile(input: Input, options: OpenOptions): Promise<Table> {
  if (isSplineFile(input)) return openSplineFile(input);
  const start = signature(input.head, 64);
  if (TIFF_SIGNATURES.includes(start.slice(0, 4))) return openGeoTiff(input, options.companions);
  if (/^ply\r?\n/.test(start)) return openPly(input);
  const isBinary = isLas(input) || isLayerFile(input) || isLegacyVtk(input) || xmlRootOf(input) === 'VTKFile';
  if (!isBinary) {
    if (!xmlRootOf(input)) refuseForeign(input);
    if (isBinaryStl(input)) return (await import('./readers/stl.ts')).openBinaryStl(input);
  }
  const decoded = isBinary ? input : await asciiCompatible(input, options.encoding);
  const table = await openOnDemand(decoded, options);
  if (table) return table;
  refuseForeign(decoded);
  return openTextFormat(decoded, options);
}

/** Recognises a file by its content, and opens it. */
export async function openTable(source: FileSource, options: OpenOptions): Promise<Table> {
  const input = await openSource(source);
  if (!isZip(input)) return openFile(input, options);
  const archive = await (await import('./readers/zip.ts')).openZip(input);
  if (archive.names.includes('xl/workbook.xml'))
    return (await import('./readers/xlsx.ts')).openWorkbook(archive, options);
  const member = await (await import('./readers/archive.ts')).openMember(archive, options.layer, true);
  return openFile(member.input, { ...options, ...member });
}
