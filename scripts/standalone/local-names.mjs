// Chooses the letters of local variables so that code repeats what came shortly before it, which gzip rewards.
import { createRequire } from 'node:module';
import { edited, parse, walk } from '../syntax.mjs';

const LETTERS = [...'etnriaoscludfpmhgvybxwkjqz_$ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
/** How many of the first free letters are tried. */
const TRIED = 24;
/** The lengths of the runs of characters that are looked for. */
const RUNS = [4, 6, 10];
const WINDOW = 32_000;
const HASH_BITS = 22;

/** Each local variable in order of appearance, with the places of its name and the variables that it must differ from. */
function localsOf(program) {
  // Loaded late, since every test and server reads this file through vite.config.ts.
  const { analyze } = createRequire(import.meta.url)('eslint-scope');
  const scopes = analyze(program, { ecmaVersion: 2024, sourceType: 'module' }).scopes.filter(
    ({ block }) => block !== program,
  );
  // A class declaration binds its name twice, once outside the class and once inside.
  const isTwin = ({ scope }) => scope.block.type === 'ClassDeclaration';
  const outer = (variable) => (isTwin(variable) ? variable.scope.upper.set.get(variable.name) : variable);
  const locals = new Map();
  for (const variable of scopes.flatMap(({ variables }) => variables))
    if (variable.identifiers.length > 0 && outer(variable).scope.block !== program) {
      if (!locals.has(outer(variable))) locals.set(outer(variable), { places: new Map(), rivals: new Set() });
      for (const node of [...variable.identifiers, ...variable.references.map(({ identifier }) => identifier)])
        locals.get(outer(variable)).places.set(node.start, node);
    }
  for (const { variables, through, upper } of scopes) {
    const seen = new Set([...variables, ...through.map(({ resolved, identifier }) => resolved ?? identifier)]);
    if (upper.type === 'catch') for (const variable of upper.variables) seen.add(variable);
    const rivals = [...seen].map((each) => (each.scope && locals.get(outer(each))) ?? { name: each.name });
    for (const local of variables.flatMap((variable) => locals.get(outer(variable)) ?? []))
      for (const rival of rivals) {
        local.rivals.add(rival);
        rival.rivals?.add(local);
      }
  }
  const first = ({ places }) => Math.min(...places.keys());
  return [...locals.values()].sort((a, b) => first(a) - first(b));
}

export function renameLocals(code) {
  const program = parse(code);
  const locals = localsOf(program);
  const shorthands = new Set();
  walk(program, (node) => void (node.shorthand && shorthands.add(node.start)));
  const named = (nameOf) =>
    edited(
      code,
      locals.flatMap((local) =>
        [...local.places.values()].map((node) => [
          node,
          (shorthands.has(node.start) ? `${node.name}:` : '') + nameOf(local),
        ]),
      ),
    );

  // The code with a zero for each name that is still to be chosen.
  const text = Uint16Array.from(named(() => '\0').split(''), (character) => character.charCodeAt(0));
  const owners = locals.flatMap((local) => [...local.places.keys()].map((start) => [start, local]));
  let blank = -1;
  for (const local of locals) local.blanks = [];
  for (const [, local] of owners.sort(([a], [b]) => a - b)) {
    blank = text.indexOf(0, blank + 1);
    local.blanks.push(blank);
  }

  /** Writes a letter for a variable, and calls `visit` with the hash of each run that this completes. */
  function write({ blanks }, letter, visit) {
    for (const at of blanks) text[at] = letter.charCodeAt(0);
    for (const at of blanks)
      for (const length of RUNS)
        for (let start = at - length + 1; start <= at; start++) {
          let [hash, end] = [length, start];
          while (end < start + length && text[end]) hash = Math.imul(hash ^ text[end++], 0x9e3779b1);
          if (end === start + length) visit(hash >>> (32 - HASH_BITS), at, length);
        }
  }

  const lastSeen = new Int32Array(2 ** HASH_BITS).fill(-WINDOW);
  function worthOf(local, letter) {
    // A rare letter takes more bits, and so does a distant repeat.
    let worth = -0.02 * local.blanks.length * Math.log2(2 + LETTERS.indexOf(letter));
    write(local, letter, (hash, at, length) => {
      const distance = Math.abs(at - lastSeen[hash]);
      if (distance < WINDOW) worth += (1 - Math.log2(distance + 16) / 24) / length;
    });
    return worth;
  }

  for (const [n, local] of locals.entries()) {
    const taken = new Set([...local.rivals].map(({ name }) => name));
    const free = LETTERS.filter((letter) => !taken.has(letter)).slice(0, TRIED);
    const worths = free.map((letter) => worthOf(local, letter));
    local.name = free[worths.indexOf(Math.max(...worths))] ?? `$_${n}`;
    write(local, local.name, (hash, at) => {
      lastSeen[hash] = Math.max(lastSeen[hash], at);
    });
  }
  return named(({ name }) => name);
}
