// Joins shader files into one WGSL module. A file names all that it needs from outside in lines at its top:
//
//   #import view/scene    the declarations of shaders/view/scene.wgsl; a `generated/` name is WGSL that TypeScript writes
//   #const ORDER, NEAR    constants whose values TypeScript gives
//   #group view, mesh     bind groups, whose entries the file reads as `view.scene`, and TypeGPU declares
import type { TgpuBindGroupLayout } from 'typegpu';

/** In group order. In a shader, `name.entry` is an entry of `layouts[name]`. */
export type Layouts = Record<string, TgpuBindGroupLayout>;

/** A shader, with all that its directives may ask for. */
export interface Program {
  /** The file with the entry points. */
  readonly entry: string;
  /** By their paths under shaders/, without `.wgsl`. */
  readonly files: Record<string, string>;
  /** `#import generated/name` takes `generated[name]`, which may have directives of its own. */
  readonly generated?: Record<string, string>;
  /** Each is written into the shader as it stands, so a u32 is a string such as `'8u'`. */
  readonly constants: Record<string, string | number | boolean>;
  readonly layouts: Layouts;
}

const DIRECTIVE = /^#(import|const|group) (.*)$/gm;
const DECLARATION = /^(?:fn|struct|alias|const|@group.* var(?:<.*?>)?) (\w+)/gm;

/** Each file and constant comes once. WGSL takes declarations in any order, so two files may import each other. */
export function link({ entry, files, generated = {}, constants, layouts }: Program): string {
  const parts = new Map<string, string>();
  const need = <Value>(value: Value | undefined, name: string, by: string): Value => {
    if (value === undefined) throw new Error(`The shader ${by} needs ${name}, which its program does not give.`);
    return value;
  };
  const include = (file: string, by: string) => {
    if (parts.has(file)) return;
    const source = need(files[file] ?? generated[file.replace(/^generated\//, '')], file, by);
    parts.set(file, source.replace(DIRECTIVE, ''));
    for (const [, directive, names] of source.matchAll(DIRECTIVE)) {
      for (const name of names.split(',').map((each) => each.trim())) {
        if (directive === 'import') include(name, file);
        else if (directive === 'group') need(layouts[name], name, file);
        else parts.set(`#${name}`, `const ${name} = ${need(constants[name], name, file)};`);
      }
    }
  };
  include(entry, entry);
  return [...parts.values()].join('\n');
}

/** Puts `prefix_` before every name that a module declares, except those that `done` declares too. */
export function withPrefix(code: string, prefix: string, done = ''): string {
  const namesIn = (text: string) => Array.from(text.matchAll(DECLARATION), ([, name]) => name);
  const names = new Set(namesIn(code));
  for (const name of namesIn(done)) names.delete(name);
  return code.replace(/\w+/g, (word) => (names.has(word) ? `${prefix}_${word}` : word));
}

/** Turns the result of `import.meta.glob` into a program's `files`. */
export function shaderFiles(byPath: Record<string, string>): Program['files'] {
  const named = Object.entries(byPath).map(([path, source]) => [path.replace(/^.*shaders\/|\.wgsl$/g, ''), source]);
  return Object.fromEntries(named);
}
