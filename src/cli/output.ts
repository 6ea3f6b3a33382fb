import { randomBytes } from 'node:crypto';
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { access, chmod, type FileHandle, open, realpath, rename, rm, stat, statfs } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { TrisplineError } from '../core/errors.ts';
import { accessError, STANDARD_STREAM } from './files.ts';
import { usageError } from './options.ts';
import type { Terminal } from './terminal.ts';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
/** Gives the bytes that replace the first chunk, once the last is made. */
type Header = () => Uint8Array;

const INTERRUPTIONS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What GDAL and QGIS add to a file's name for its statistics, overviews and mask. They would describe a new file wrongly. */
const SIDECARS = ['.aux.xml', '.ovr', '.msk', '.msk.ovr'];

const statOf = (path: string) => stat(path).catch(() => undefined);

/** Fails before any long work if the output cannot be written, or would replace one of the inputs. */
export async function checkOutput(
  path: string,
  inputs: readonly (string | undefined)[],
  json?: boolean,
): Promise<void> {
  if (path === STANDARD_STREAM) {
    if (json) throw usageError('--json needs stdout to itself. Give -o a file.');
    return;
  }
  const existing = await statOf(path);
  if (existing?.isDirectory()) throw new TrisplineError('file-access', `Cannot write ${path}: it is a folder.`);
  for (const input of inputs) {
    const other = input === undefined ? undefined : await statOf(input);
    if (existing?.isFile() && existing.ino === other?.ino && existing.dev === other.dev) {
      throw usageError(`The output would replace the input ${input}. Give -o another name.`);
    }
  }
  // With the dot, a file in the place of the folder fails too.
  await access(existing ? path : `${dirname(path)}/.`, constants.W_OK).catch((error) => {
    throw accessError('write', path, error);
  });
}

/** For a binary format, which would garble a terminal. */
export function refuseTerminal(path: string, terminal: Terminal): void {
  if (path !== STANDARD_STREAM || !terminal.isStdoutTerminal) return;
  throw usageError('This format is binary. Give -o a file, or redirect stdout.');
}

/** The format that `--format` or else the output's extension names. Stdout takes `usual`. */
export function chooseFormat<Format extends string>(
  { format, output }: { readonly format?: Format; readonly output: string },
  formats: readonly Format[],
  usual: Format,
): Format {
  const extension = output === STANDARD_STREAM ? usual : extname(output).slice(1).toLowerCase().replace('tiff', 'tif');
  const chosen = format ?? formats.find((known) => known === extension);
  if (chosen) return chosen;
  const endings = `.${formats.slice(0, -1).join(', .')} or .${formats.at(-1)}`;
  throw usageError(`The name ${output} tells no format. End it in ${endings}, or pass --format.`);
}

async function checkSpace(path: string, bytes: number): Promise<void> {
  const disk = await statfs(dirname(path)).catch(() => undefined);
  if (!disk?.blocks || disk.bavail * disk.bsize >= bytes) return;
  const [needed, free] = [bytes, disk.bavail * disk.bsize].map((size) => `${(size / 1e9).toFixed(2)} GB`);
  const message = `${path} needs ${needed} or more, and its disk has ${free} free. Ask for less, or write it elsewhere.`;
  throw new TrisplineError('limit-exceeded', message);
}

async function overwriteStart(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes, at, bytes.length - at, at)).bytesWritten;
}

/** A pipe cannot go back to its start, so all is held until the first chunk is final. */
async function* inFinalForm(chunks: Chunks, finalHeader?: Header) {
  if (!finalHeader) return yield* chunks;
  const held = [];
  for await (const chunk of chunks) held.push(chunk);
  yield* held.with(0, finalHeader());
}

async function writeAll(file: FileHandle, chunks: Chunks, isDurable: boolean, finalHeader?: Header): Promise<void> {
  try {
    for await (const chunk of chunks) await file.writeFile(chunk);
    if (finalHeader) await overwriteStart(file, finalHeader());
    if (isDurable) await file.datasync();
  } finally {
    await file.close();
  }
}

/** Fills a temporary file beside `target`, and renames it. Whatever else happens, the temporary file goes. */
async function replaceFile(target: string, chunks: Chunks, mode?: number, finalHeader?: Header): Promise<void> {
  const temporary = join(dirname(target), `.trispline-${randomBytes(6).toString('hex')}.tmp`);
  const cleanUp = () => {
    rmSync(temporary, { force: true });
    for (const signal of INTERRUPTIONS) process.off(signal, interrupt);
    process.off('exit', cleanUp);
  };
  const interrupt = (signal: NodeJS.Signals) => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTIONS) process.on(signal, interrupt);
  process.on('exit', cleanUp);
  try {
    // Made synchronously, so that it cannot appear just after a signal has been handled.
    closeSync(openSync(temporary, 'wx'));
    await writeAll(await open(temporary, 'r+'), chunks, true, finalHeader);
    if (mode !== undefined) await chmod(temporary, mode).catch(() => {});
    await rename(temporary, target);
  } finally {
    cleanUp();
  }
}

async function removeSidecars(path: string, terminal: Terminal): Promise<void> {
  for (const sidecar of SIDECARS.map((ending) => path + ending)) {
    if (!(await statOf(sidecar))?.isFile()) continue;
    const message = await rm(sidecar).then(
      () => `Removed ${sidecar}, which described the old file.`,
      () => `${sidecar} describes the old file, and could not be removed. Delete it before you open the new one.`,
    );
    terminal.notify([{ code: 'stale-sidecar', count: 1, message }]);
  }
}

/** Writes a file whole or not at all. Stdout, pipes and devices take the chunks as they come. */
export async function writeOutput(
  path: string,
  chunks: Chunks,
  terminal: Terminal,
  leastBytes = 0,
  finalHeader?: Header,
): Promise<void> {
  try {
    if (path === STANDARD_STREAM) {
      for await (const chunk of inFinalForm(chunks, finalHeader)) await terminal.print(chunk);
      return;
    }
    const existing = await statOf(path);
    if (existing && !existing.isFile())
      return await writeAll(await open(path, 'w'), inFinalForm(chunks, finalHeader), false);
    const target = existing ? await realpath(path) : path;
    await checkSpace(target, leastBytes);
    await replaceFile(target, chunks, existing?.mode, finalHeader);
    for (const name of new Set([path, target])) await removeSidecars(name, terminal);
  } catch (error) {
    throw accessError('write', outputName(path), error);
  }
}

export function outputName(path: string): string {
  return path === STANDARD_STREAM ? 'stdout' : path;
}
