// Shortens a shader file. Only names within a function change, since other files and TypeScript use the rest.

const FUNCTION = /^(?:@.*)?\bfn [\s\S]*?^\}/gm;
const STRUCT_OR_CONST = /^struct [^}]*\}|^const [^;]*;/gm;
/** A `let`, a `var` or a parameter. A colon after a `case` label has no type behind it. */
const DECLARED = /\b(?:let|var) (\w+)|(?<![.\w])(\w+): (?=\w)/g;
/** Any name but a member's, an attribute's or a built-in value's. */
const USED = /(?<![.\w@]|@builtin\()[a-zA-Z]\w*/g;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];

function renameLocals(code) {
  const uses = [...code.matchAll(USED)];
  const renamed = new Map();
  const free = LETTERS.filter((letter) => !uses.some(([name]) => name === letter));
  for (const { 1: variable, 2: parameter, index } of code.matchAll(DECLARED)) {
    const name = variable ?? parameter;
    // A name that is called, or comes before its declaration or within it, also means something outside the function.
    const end = variable ? code.indexOf(';', index) : index + name.length;
    const isLocal =
      uses.filter((use) => use[0] === name && use.index < end).length === 1 && !new RegExp(`\\b${name}\\(`).test(code);
    if (isLocal && name.length > 1 && !renamed.has(name) && free.length > 0) renamed.set(name, free.shift());
  }
  return code.replace(USED, (name) => renamed.get(name) ?? name);
}

const squeeze = (code) =>
  code
    .replace(/\s+/g, ' ')
    // A space stays between words, and in `> =`, `/ *` and their like, which would otherwise be other tokens.
    .replace(/(?<=\w) (?!\w)|(?<!\w) (?=\w)| ?([,:;{}()[\]]) ?/g, '$1')
    .replace(/,([)}])/g, '$1');

export function minifyWgsl(source) {
  const code = source
    // The linker only checks a `#group`, which the tests have done.
    .replace(/ *\/\/.*|^#group .*/gm, '')
    .replace(/(?<=\d\.)0\b|\b0(?=\.\d*[1-9])/g, '')
    .replace(FUNCTION, (text) => squeeze(renameLocals(text)))
    .replace(STRUCT_OR_CONST, squeeze)
    .replace(/^#import .*(\n#import .*)*|^#.*/gm, (lines) => lines.replace(/\n#import |, /g, ','));
  // Line breaks stay between declarations, since the linker finds them and its directives by lines.
  const lines = code.split('\n').flatMap((line) => line.trim() || []);
  return `${lines.join('\n')}\n`;
}
