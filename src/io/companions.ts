// Files that belong to another and share its name, such as a TIFF file's .tfw or a shapefile's .dbf.
import { type FileSource, type Input, openSource } from './bytes.ts';

/** Gives the file with the same name and this extension (lower case, without its dot), if there is one. */
export type Companions = (extension: string) => FileSource | undefined | Promise<FileSource | undefined>;

/** Opens the companion with the first of these extensions that has one. */
export async function openCompanion(
  companions: Companions | undefined,
  ...extensions: string[]
): Promise<Input | undefined> {
  for (const extension of extensions) {
    const source = await companions?.(extension);
    if (source !== undefined) return openSource(source);
  }
  return undefined;
}
