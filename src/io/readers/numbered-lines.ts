import { type Input, readWhole } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { MAX_JSON_BYTES } from '../limits.ts';
import { decodeText } from '../text/encoding.ts';

/** A surveyor's breaklines: on each line, point numbers joined by dashes. */
export async function readNumberedLines(input: Input): Promise<number[][]> {
  const rows = decodeText(await readWhole(input, MAX_JSON_BYTES)).split(/\r\n?|\n/);
  const lines = rows.flatMap((row, index) => {
    const text = row.replace(/#.*/, '').trim();
    if (text === '') return [];
    const numbers = text.split(/[-–]/).map((word) => (/^\d+$/.test(word.trim()) ? Number(word) : NaN));
    if (numbers.length > 1 && numbers.every(Number.isSafeInteger)) return [numbers];
    throw invalidFile(`Line ${index + 1} is ${quoted(text)}, not point numbers joined by dashes, such as 12-13-27.`);
  });
  if (lines.length === 0) throw invalidFile('The file holds no breakline.');
  return lines;
}
