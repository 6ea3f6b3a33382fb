// The choice of one sheet, layer or surface among those of a file.
import { shown } from '../../core/arguments.ts';
import { errorWithRemedy } from '../../core/errors.ts';
import { counted } from '../../core/notices.ts';
import { listed } from '../../core/text.ts';
import { quoted } from '../errors.ts';
import { folded } from '../table/names.ts';

/** A name, or a number from 1. */
export type PartChoice = string | number;

const LISTED_NAMES = 40;

/** The part that is `wanted`, or else the only one that `suits`. */
export function choosePart<Part extends { readonly name: string }>(
  parts: readonly Part[],
  { option, noun = option, wanted }: { option: 'layer' | 'sheet'; noun?: string; wanted?: PartChoice },
  suits: (part: Part) => boolean = () => true,
): Part {
  const names = parts.slice(0, LISTED_NAMES).map(({ name }, k) => `${quoted(name)} (${k + 1})`);
  if (parts.length > LISTED_NAMES) names.push(`${parts.length - LISTED_NAMES} more`);
  const held = `The file holds ${counted(parts.length, noun)}: ${listed(names)}.`;
  const suggestion = { when: 'To choose one by name or number', option, choices: parts.map(({ name }) => name) };
  if (wanted === undefined) {
    const suitable = parts.length === 1 ? parts : parts.filter(suits);
    if (suitable.length === 1) return suitable[0];
    throw errorWithRemedy('ambiguous-file', held, suggestion);
  }
  const text = String(wanted).trim();
  const found =
    parts.find(({ name }) => name === wanted) ??
    parts.find((_, k) => String(k + 1) === text) ??
    parts.find(({ name }) => folded(text) !== '' && folded(name) === folded(text));
  if (found) return found;
  throw errorWithRemedy('invalid-argument', `There is no ${noun} ${shown(wanted)}. ${held}`, suggestion);
}
