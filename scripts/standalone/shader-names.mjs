// Shortens the names that shader files declare and only shader files use.
import { readAll, wordsOf } from '../syntax.mjs';

const DECLARED = /(?<=^(?:fn|struct|alias|const) )\w+/gm;
/** A directive is matched whole, so that its words stay. */
const WORD = /^#.*|\w+/gm;

/** Returns a function that renames alike in each of the `shaders`. Any word of the `scripts` is left as it is. */
export function shaderRenamer(
  shaders = [...readAll('shaders', '.wgsl').values()],
  scripts = [...readAll('src', '.ts').values()],
) {
  const kept = new Set(scripts.flatMap(wordsOf));
  const taken = new Set([...kept, ...shaders.flatMap(wordsOf)]);
  const renamed = new Map();
  let count = 0;
  for (const name of shaders.flatMap((code) => code.match(DECLARED) ?? [])) {
    if (kept.has(name) || renamed.has(name)) continue;
    do renamed.set(name, `Q${(count++).toString(36)}`);
    while (taken.has(renamed.get(name)));
  }
  return (code) => code.replace(WORD, (word) => renamed.get(word) ?? word);
}
