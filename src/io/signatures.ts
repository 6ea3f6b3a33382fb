// Tells formats apart by their first bytes, without loading their readers.
import { viewOf } from './byte-stream.ts';
import { type Input, signature } from './bytes.ts';
import { latin1, leadingLines } from './text/encoding.ts';

export type FlowKind = 'adcirc' | 'adcirc-results' | '2dm' | 'sms-results';

const NUMBER = '[-+]?[\\d.,]+(?:[ed][-+]?\\d+)?';
const REMARK = '(?: ?[^-+\\d\\s.,].*)?';
const line = (pattern: string) => new RegExp(`^${pattern}$`, 'i');
const GRID_COUNTS = line(`(\\d+) (\\d+)${REMARK}`);
const GRID_NODE = line(`\\d+( ${NUMBER}){3}(?: [^-+\\d\\s.].*)?`);
const RESULT_COUNTS = line(`\\d+ \\d+ ${NUMBER} -?\\d+ [123](?: FileFmtVersion.*)?`);
const RESULT_TIME = line(`${NUMBER} \\d+( \\d+ ${NUMBER})?`);

const startsWith = ({ head }: Input, start: string) => signature(head, start.length) === start;

export const isLas = (input: Input) => startsWith(input, 'LASF');
export const isZip = (input: Input) => startsWith(input, 'PK\x03\x04');
export const isShapefile = (input: Input) => startsWith(input, '\0\0\x27\x0a');
export const isSqlite = (input: Input) => startsWith(input, 'SQLite format 3');
export const isLegacyVtk = ({ head }: Input) => /^\s*# *vtk +DataFile/i.test(signature(head, 64));

/** The name of an XML file's outermost element, without its namespace. */
export function xmlRootOf({ head }: Input): string | undefined {
  if (!/^\s*</.test(signature(head, 256))) return undefined;
  const bare = latin1(head.subarray(0, 2 ** 14)).replace(/<!-{2}.*?-{2}>|<[?!][^>]*>/gs, '');
  return /^\s*<(?:[\w.-]+:)?([a-z_][\w.-]*)[\s>/]/i.exec(bare)?.[1];
}

export function isTextStl({ head }: Input): boolean {
  return /^\s*solid\b[^\r\n]*\s+(color.*\s+)?(facet|endsolid)\b/i.test(signature(head, 1024));
}

/** Binary STL has no mark. Its length fits its count of facets, or else its first facets have plausible numbers. */
export function isBinaryStl({ head, isWhole }: Input): boolean {
  if (head.length < 134) return false;
  const view = viewOf(head);
  if (isWhole && head.length === 84 + 50 * view.getUint32(80, true)) return true;
  if (!head.subarray(80, 1024).some((byte) => byte < 9)) return false;
  let size = 0;
  for (let start = 84; start + 50 <= Math.min(head.length, 1084); start += 50) {
    const [nx, ny, nz, ...corners] = Array.from({ length: 12 }, (_, k) =>
      Math.abs(view.getFloat32(start + 4 * k, true)),
    );
    if (!corners.every((value) => value === 0 || (value > 1e-25 && value < 1e12))) return false;
    if (Math.hypot(nx, ny, nz) > 1e12) return false;
    size = Math.max(size, ...corners);
  }
  return size > 1e-9;
}

/** A grid has its counts on line 2, and then numbered nodes. A table might too, so the first element is checked if in sight. */
function isAdcircGrid([counts, ...rest]: readonly string[]): boolean {
  const [elementCount, nodeCount] = (GRID_COUNTS.exec(counts) ?? []).slice(1).map(Number);
  if (!(elementCount >= 1 && nodeCount >= 3) || !rest.slice(0, 3).every((node) => GRID_NODE.test(node))) return false;
  if (nodeCount + 1 < rest.length) return /^\d+ [34]( \d+){3}/.test(rest[nodeCount]);
  return rest.length > 0;
}

export function flowKindOf({ head }: Input): FlowKind | undefined {
  const [first = '', second = ''] = leadingLines(head, 2);
  if (/^MESH2D\b/i.test(first)) return '2dm';
  if (/^DATASET$/i.test(first) && /^(OBJTYPE|BEGSCL|BEGVEC)/i.test(second)) return 'sms-results';
  const afterTitle = head.subarray(/^[^\r\n]*/.exec(signature(head, 1024))?.[0].length);
  const [counts = '', time = '', value = ''] = leadingLines(afterTitle, 3);
  if (RESULT_COUNTS.test(counts) && RESULT_TIME.test(time) && value.split(' ').length <= 4) return 'adcirc-results';
  return GRID_COUNTS.test(counts) && isAdcircGrid(leadingLines(afterTitle, Infinity)) ? 'adcirc' : undefined;
}
