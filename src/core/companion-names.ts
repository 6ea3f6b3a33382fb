// Which of several files belong to another, by their names.
import { stemOf } from './text.ts';

const COMPANION_ENDING = /^(tfw|tiff?w|wld|prj|dbf|shx|cpg|sb[nx]|qix|qmd|\w+\.(aux\.xml|xml|msk|ovr|msk\.ovr))$/;

/** What follows the owner's stem and a dot in a name, in lower case. Undefined if the stems differ. */
export function extensionBeside(name: string, owner: string): string | undefined {
  const stem = `${stemOf(owner)}.`.toLowerCase();
  return name !== owner && name.toLowerCase().startsWith(stem) ? name.slice(stem.length).toLowerCase() : undefined;
}

const isCompanionOf = (name: string, owner: string) => COMPANION_ENDING.test(extensionBeside(name, owner) ?? '');

/** Whether a file only serves one of the others, as a world file serves its TIFF file. */
export function isCompanion(name: string, others: readonly string[]): boolean {
  return others.some((owner) => isCompanionOf(name, owner) && !isCompanionOf(owner, name));
}
