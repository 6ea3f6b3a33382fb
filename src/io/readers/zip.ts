import { unzipSync } from 'fflate';
import { type Input, readWhole } from '../bytes.ts';
import { invalidFile, quoted } from '../errors.ts';
import { MAX_BINARY_BYTES, TOO_LARGE, tooLong } from '../limits.ts';

export interface Archive {
  /** The paths of its files. */
  readonly names: readonly string[];
  /** Refuses a file that announces more than `limit` bytes, before unpacking any. */
  unpack(name: string, limit?: number): Uint8Array;
}

export async function openZip(input: Input): Promise<Archive> {
  const bytes = await readWhole(input, MAX_BINARY_BYTES);
  const sizes = new Map<string, number>();
  const unzip = (wanted?: string) => {
    try {
      return unzipSync(bytes, {
        filter: ({ name, originalSize }) => {
          // A false count of files makes the same place be read again and again.
          if (wanted === undefined && sizes.has(name)) throw new Error(`it lists ${quoted(name)} twice`);
          if (wanted === undefined) sizes.set(name, originalSize);
          return name === wanted;
        },
      });
    } catch (error) {
      const reason = (error as Error).message;
      throw invalidFile(`The zip archive or workbook is cut short, damaged or encrypted (${reason}).`, error);
    }
  };
  unzip();
  return {
    // macOS adds a hidden twin of each file.
    names: [...sizes.keys()].filter((name) => !/(^|\/)(__MACOSX\/|\.[^/]*$)|\/$/.test(name)),
    unpack(name, limit = MAX_BINARY_BYTES) {
      if ((sizes.get(name) ?? 0) > limit) throw tooLong(`${quoted(name)} in the zip archive`, limit, TOO_LARGE);
      return unzip(name)[name];
    },
  };
}
