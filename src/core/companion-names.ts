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

/** Among the files of one flow model: its mesh, and the results that go with it. */
export function findResults(names: readonly string[]): { mesh: string; results: string } | undefined {
  const having = (ending: RegExp) => names.filter((name) => ending.test(name.replace(/\.gz$/i, '')));
  const [meshes, smsMeshes] = [having(/\.(14|grd|gr3|2dm)$/i), having(/\.2dm$/i)];
  const results = having(smsMeshes.length > 0 ? /\.(dat|[67][34])$/i : /\.[67][34]$/);
  return meshes.length === 1 && results.length === 1 ? { mesh: meshes[0], results: results[0] } : undefined;
}
