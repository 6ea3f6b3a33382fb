import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { TrisplineError } from '../core/errors.ts';
import { stemOf } from '../core/text.ts';
import type { FileSource } from '../io/index.ts';
import type { Terminal } from './terminal.ts';

/** The path that stands for stdin or stdout. */
export const STANDARD_STREAM = '-';

const CHUNK_BYTES = 2 ** 20;

const SYSTEM_REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ENAMETOOLONG: 'the name is too long',
};

/** Words a failed system call for the user. Other errors pass through, as does a closed pipe. */
export function accessError(verb: 'read' | 'write', path: string, error: unknown): unknown {
  const { code = '', syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall || code === 'EPIPE') return error;
  return new TrisplineError('file-access', `Cannot ${verb} ${path}: ${SYSTEM_REASONS[code] ?? message}.`, {
    cause: error,
  });
}

export function inputName(path: string): string {
  return path === STANDARD_STREAM ? 'stdin' : path;
}

/** 0 if it is not known. A file that cannot be read is reported when it is opened. */
export async function sizeOf(path: string): Promise<number> {
  return path === STANDARD_STREAM ? 0 : ((await stat(path).catch(() => undefined))?.size ?? 0);
}

/** A file's bytes, with a progress bar. The file is opened when the first are asked for. */
export async function* streamFile(path: string, terminal: Terminal): AsyncGenerator<Uint8Array> {
  try {
    if (path === STANDARD_STREAM) return yield* terminal.stdin;
    const { size } = await stat(path);
    const report = terminal.progress('Reading');
    let done = 0;
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      yield chunk;
      done += chunk.length;
      report(done / size);
    }
  } catch (error) {
    throw accessError('read', inputName(path), error);
  }
}

/** The `companions` option of a reader: the files beside `path` that share its name. */
export function companionsOf(path: string, terminal: Terminal): (extension: string) => FileSource | undefined {
  return (extension) => {
    const names = [extension, extension.toUpperCase()].map((spelling) => `${stemOf(path)}.${spelling}`);
    const found = path === STANDARD_STREAM ? undefined : names.find((name) => existsSync(name));
    return found && streamFile(found, terminal);
  };
}

/**
 * Runs a reader from 'trispline/io' on a file or on stdin, and puts the file's name in its errors.
 * `flagPrefix` is for a file that has flags of its own, such as `--at-x`.
 */
export async function readInput<Result>(
  path: string,
  terminal: Terminal,
  read: (source: FileSource) => Promise<Result>,
  flagPrefix?: string,
): Promise<Result> {
  const source = streamFile(path, terminal);
  try {
    return await read(source);
  } catch (error) {
    if (!(error instanceof TrisplineError) || error.code === 'file-access') throw error;
    throw new TrisplineError(error.code, `${inputName(path)}: ${terminal.word(error, flagPrefix)}`, { cause: error });
  } finally {
    await source.return(undefined);
  }
}
