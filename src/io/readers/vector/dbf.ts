// A shapefile's attributes, in a dBASE table.
import { viewOf } from '../../byte-stream.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { COMMA, POINT, parseDecimal } from '../../text/decimal.ts';
import { decodeText } from '../../text/encoding.ts';
import type { Attribute } from './layer.ts';

const DESCRIPTOR_LENGTH = 32;
const END_OF_FIELDS = 13;
const DELETED = 42;
const SPACE = 32;

/** The code pages of the language drivers that browsers can decode. Any other is taken as UTF-8 or Windows-1252. */
const DRIVERS: Record<number, number> = {
  19: 932,
  38: 866,
  77: 936,
  78: 949,
  79: 950,
  80: 874,
  101: 866,
  120: 950,
  121: 949,
  122: 936,
  123: 932,
  124: 874,
  125: 1255,
  126: 1256,
  200: 1250,
  201: 1251,
  202: 1254,
  203: 1253,
  204: 1257,
};
const PAGE_NAMES: Record<string, string> = { 866: 'ibm866', 932: 'sjis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };

/** A .cpg file has a name, or a number such as 1251 or 88592. */
function decoderOf(page: string): (bytes: Uint8Array) => string {
  const bare = page.trim().replace(/^(ansi|oem|cp) ?/i, '');
  const name = PAGE_NAMES[bare] ?? bare.replace(/^8859-?/, 'iso-8859-').replace(/^\d+$/, 'windows-$&');
  try {
    const decoder = new TextDecoder(name);
    return /^(utf-8|windows-1252)$/.test(decoder.encoding) ? decodeText : (bytes) => decoder.decode(bytes);
  } catch {
    return decodeText;
  }
}

/** A null is blanks or asterisks. Anything else that is no number stays text, so that an error can show it. */
function numberIn(field: Uint8Array): number | string | null {
  let [start, end] = [0, field.length];
  while (start < end && field[start] <= SPACE) start++;
  while (end > start && field[end - 1] <= SPACE) end--;
  if (start === end || field[start] === DELETED) return null;
  const value = parseDecimal(field, start, end, field.includes(COMMA) ? COMMA : POINT);
  return Number.isNaN(value) ? decodeText(field.subarray(start, end)) : value;
}

export function readDbf(bytes: Uint8Array, codePage?: string) {
  if (bytes.length < DESCRIPTOR_LENGTH) throw truncatedFile('its .dbf file ends within the header');
  const view = viewOf(bytes);
  const [count, headerLength, rowLength] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (headerLength + count * rowLength > bytes.length) throw truncatedFile('its .dbf file ends before the last row');
  const decode = decoderOf(codePage ?? String(DRIVERS[bytes[29]] ?? 'utf-8'));
  const textIn = (field: Uint8Array) => decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).trim();
  const rowStart = (feature: number) => headerLength + (feature - 1) * rowLength;

  const attributes: Attribute[] = [];
  let used = 1;
  for (let at = DESCRIPTOR_LENGTH; at + DESCRIPTOR_LENGTH <= headerLength; at += DESCRIPTOR_LENGTH) {
    if (bytes[at] === END_OF_FIELDS) break;
    const [type, start, end] = [String.fromCharCode(bytes[at + 11]), used, used + bytes[at + 16]];
    const asDate = (field: Uint8Array) => textIn(field).replace(/^(\d{4})(\d\d)/, '$1-$2-');
    const parse = type === 'N' || type === 'F' ? numberIn : type === 'D' ? asDate : textIn;
    const entry = (feature: number) => parse(bytes.subarray(rowStart(feature) + start, rowStart(feature) + end));
    attributes.push({ name: textIn(bytes.subarray(at, at + 11)), entry });
    used = end;
  }
  if (used > rowLength) throw invalidFile("The shapefile's .dbf file is damaged: its fields are longer than its rows.");
  return { count, attributes, isDeleted: (feature: number) => bytes[rowStart(feature)] === DELETED };
}
