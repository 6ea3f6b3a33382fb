import { TrisplineError } from '../core/errors.ts';

export function invalidFile(message: string, cause?: unknown): TrisplineError {
  return new TrisplineError('invalid-file', message, { cause });
}

export function truncatedFile(detail: string): TrisplineError {
  return invalidFile(`The file is cut short: ${detail}. Copy or export it again.`);
}

/** Text from a file, made short and safe to print. */
export function printable(text: string): string {
  return (text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, '?');
}

export function quoted(text: string): string {
  return `'${printable(text)}'`;
}
