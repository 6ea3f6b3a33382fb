// How numbers and gaps are spelt by people and spreadsheets. Only what the byte-level parser refuses comes here.

export type DecimalMark = '.' | ',';

/** How one column writes its numbers. */
export interface Spelling {
  readonly mark: DecimalMark;
  /** Whether the mark is known, so that the other one can only group thousands. */
  readonly isCertain: boolean;
  /** An entry such as `1,234`, when nothing in the file settles it. */
  readonly doubtful?: string;
  /** Reads the entries that are no numbers, such as angles. */
  readonly parseOther?: (text: string) => number | undefined;
}

const MISSING =
  /^(|[-–—.?*]|--+|n\/?a|n\.a\.|[+-]?nan|null|none|nil|nd|nodata|missing|<na>|\\n|#n\/a|#nv|#[a-z/0]+[!?])$/i;

/** Digits come in threes between one kind of separator, or in India's twos between commas. So `40 06.5` is no number. */
const numberPattern = (mark: string, group: string) =>
  new RegExp(
    `^[+-]?(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}([${group}])\\d{3}(\\2\\d{3})*${mark === '.' ? '|[1-9]\\d?(,\\d{2})+,\\d{3}' : ''})([${mark}]\\d*)?([ed][+-]?\\d+)?$`,
    'i',
  );
const PATTERNS = { '.': numberPattern('.', ", '"), ',': numberPattern(',', ". '") };

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Undoes typography: true minus signs, wide digits, fixed spaces, degree signs, and spreadsheets' guards for text. */
function plain(text: string): string {
  if (/^[\w.,+-]*$/.test(text)) return text;
  return text
    .normalize('NFKC')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/°$/, '')
    .trim();
}

/** The number that `text` spells with this decimal mark, if any. */
export function parseSpelt(text: string, mark: DecimalMark, allowsGroups = true): number | undefined {
  if (text.length > 400) return undefined;
  const number = plain(text);
  if (/^[+-]?inf(inity)?$/i.test(number)) return number[0] === '-' ? -Infinity : Infinity;
  const other = mark === '.' ? ',' : '.';
  if (!PATTERNS[mark].test(number) || (!allowsGroups && number.includes(other))) return undefined;
  return Number(number.replaceAll(other, '').replace(/[ ']/g, '').replace(',', '.').replace(/d/i, 'e'));
}

export function isNumber(text: string): boolean {
  return parseSpelt(text, '.') !== undefined || parseSpelt(text, ',') !== undefined;
}

/** The decimal mark by a vote of the entries that can be read with only one of the two. */
export function provenMark(entries: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  let proofs = 0;
  for (const text of entries) {
    const vote = Number(parseSpelt(text, '.') !== undefined) - Number(parseSpelt(text, ',') !== undefined);
    lead += vote;
    proofs += Math.abs(vote);
    if (proofs === 50) break;
  }
  if (proofs === 0) return undefined;
  return lead >= 0 ? '.' : ',';
}

/** The spelling of a column in a file where no number proves the mark: each is whole, or like `1.234` or `1,234`. */
export function unprovenSpelling(entries: readonly string[], delimiter: string): Spelling {
  const usual = delimiter === ';' ? ',' : '.';
  const marked = entries.filter((text) => /[.,]/.test(text) && isNumber(text));
  if (marked.length === 0) return { mark: usual, isCertain: false };
  const mark = marked[0].includes(',') ? ',' : '.';
  // A mark that groups thousands is absent from numbers below 1000. One that every number has is a decimal mark.
  const isFixed = !entries.some((text) => /^[+-]?\d+$/.test(text));
  const isSafe = mark === usual && (isFixed || usual === '.');
  return { mark, isCertain: false, doubtful: isSafe ? undefined : marked[0] };
}
