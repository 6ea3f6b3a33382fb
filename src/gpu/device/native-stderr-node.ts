import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';

const STDERR = 2;

interface Redirection {
  /** Puts stderr back, and returns what was written meanwhile. */
  end(): string;
}

function openUnnamedFile(): number {
  const path = join(tmpdir(), `trispline-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}

/** Node has no dup2, so it comes from the C library, through the optional package koffi. */
function redirectStderr(): Redirection {
  const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi');
  const libc = koffi.load(process.platform === 'darwin' ? 'libSystem.dylib' : 'libc.so.6');
  const dup = libc.func('int dup(int)');
  const dup2 = libc.func('int dup2(int, int)');
  const file = openUnnamedFile();
  const original = dup(STDERR);
  if (original >= 0) dup2(file, STDERR);
  return {
    end() {
      if (original >= 0) {
        dup2(original, STDERR);
        closeSync(original);
      }
      const written = Buffer.alloc(fstatSync(file).size);
      readSync(file, written, 0, written.length, 0);
      closeSync(file);
      return written.toString().trim();
    },
  };
}

/**
 * Runs synchronous work, and moves what native code prints on stderr meanwhile into `log`. Dawn and Mesa have no
 * setting that quiets them. Where stderr cannot be redirected, the work still runs and their warnings show.
 */
export function captureNativeStderr<Result>(log: string[], work: () => Result): Result {
  // All threads share stderr, so a worker that took it would swallow the main thread's messages.
  if (process.platform === 'win32' || !isMainThread) return work();
  let redirection: Redirection;
  try {
    redirection = redirectStderr();
  } catch {
    return work();
  }
  try {
    return work();
  } finally {
    const written = redirection.end();
    if (written) log.push(written);
  }
}
