import { shown } from '../../core/arguments.ts';
import { TrisplineError } from '../../core/errors.ts';
import { concatenate, type FileSource, type Input, openSource, peek, signature, utf8 } from '../bytes.ts';

type Decode = (chunk: Uint8Array) => string;

function decoderOf(encoding: string): Decode {
  if (/^utf-32[lb]e$/.test(encoding)) return utf32Decoder(encoding === 'utf-32le');
  try {
    const decoder = new TextDecoder(encoding);
    return (chunk) => decoder.decode(chunk, { stream: true });
  } catch {
    const message = `encoding must be a name such as windows-1251 or shift_jis, not ${shown(encoding)}.`;
    throw new TrisplineError('invalid-argument', message);
  }
}

/** `TextDecoder` has no UTF-32. */
function utf32Decoder(isLittleEndian: boolean): Decode {
  let rest = new Uint8Array(0);
  return (chunk) => {
    const bytes = concatenate([rest, chunk]);
    const view = new DataView(bytes.buffer);
    let text = '';
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const code = view.getUint32(at, isLittleEndian);
      if (code !== 0xfeff) text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    }
    rest = bytes.subarray(at);
    return text;
  };
}

/** The encoding that a byte-order mark declares, or UTF-16 if every other byte is zero. */
function evidentEncoding(head: Uint8Array): string | undefined {
  const start = signature(head, 64);
  if (start.startsWith('\xff\xfe\0\0')) return 'utf-32le';
  if (start.startsWith('\0\0\xfe\xff')) return 'utf-32be';
  if (start.startsWith('\xef\xbb\xbf')) return 'utf-8';
  const zeros = start.replace(/[^\0]/g, 'c').replaceAll('\0', '0');
  if (start.startsWith('\xff\xfe') || /^(..)*(c0){6}/.test(zeros)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || /^(..)*(0c){6}/.test(zeros)) return 'utf-16be';
  return undefined;
}

/** Recodes text so that digits, separators and line ends are ASCII bytes. Most files need no work. */
export async function asciiCompatible(input: Input, given?: string): Promise<Input> {
  const encoding = evidentEncoding(input.head) ?? given;
  if (encoding === undefined) return input;
  const decode = encoding === 'utf-8' ? undefined : decoderOf(encoding);
  async function* recoded() {
    let isFirst = true;
    for await (const chunk of input.chunks) {
      const bytes = decode ? utf8(decode(chunk)) : chunk;
      let start = 0;
      while (isFirst && signature(bytes.subarray(start), 3) === '\xef\xbb\xbf') start += 3;
      isFirst = false;
      yield bytes.subarray(start);
    }
  }
  return peek(recoded());
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-8 where that is valid, else the Western Windows code page. Only names depend on the guess. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    // Without `stream`, some releases of Node read this code page as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** One character for each byte, so that an index in the text is an offset in the file. */
export function latin1(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

/** The first few lines that are neither blank nor `#` comments, with single spaces between their words. */
export function leadingLines(head: Uint8Array, count: number): string[] {
  const lines: string[] = [];
  for (const [line] of latin1(head).matchAll(/[^\r\n]+/g)) {
    const content = line.split('#', 1)[0].trim().replace(/\s+/g, ' ');
    if (content && lines.push(content) === count) break;
  }
  return lines;
}

export async function openText(source: FileSource, encoding?: string): Promise<Input> {
  return asciiCompatible(await openSource(source), encoding);
}
