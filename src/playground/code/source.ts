// Values as JavaScript source. Every value goes through `literal`, so a user's text can only ever be a string.

const WIDTH = 100;

/** `<` is escaped too, so that the code can be pasted into a script element. */
function quoted(text: string): string {
  const escaped = (character: string) =>
    /['\\]/.test(character) ? `\\${character}` : `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `'${text.replace(/['\\<\p{C}\p{Zl}\p{Zp}]/gu, escaped)}'`;
}

/** Source that `literal` passes on as it is. */
export class Expression {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export const raw = (source: string) => new Expression(source);

/** On one line if they fit. Otherwise short items fill lines, and others have a line each. */
function bracketed(open: string, items: string[], close: string, fills: boolean): string {
  const line = items.join(', ');
  if (line.length <= WIDTH - 30) return open === '{' && line ? `{ ${line} }` : `${open}${line}${close}`;
  const lines: string[] = [];
  for (const item of items) {
    const isRoom = fills && lines.length > 0 && lines[lines.length - 1].length + item.length < WIDTH - 6;
    lines.push(`${isRoom ? `${lines.pop()} ` : ''}${item},`);
  }
  return `${open}\n${lines.join('\n').replace(/^/gm, '  ')}\n${close}`;
}

/** Members that are undefined are left out. The names of members are our own. */
export function literal(value: unknown): string {
  if (value instanceof Expression) return value.source;
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Symbol.iterator in value) {
    const items = [...(value as Iterable<unknown>)];
    return bracketed('[', items.map(literal), ']', typeof items[0] === 'number');
  }
  const members = Object.entries(value).flatMap(([name, member]) => {
    const source = literal(member);
    return member === undefined ? [] : source === name ? name : `${name}: ${source}`;
  });
  return bracketed('{', members, '}', false);
}

/** A call, less its last argument if that is an object with nothing in it. */
export function call(name: string, ...values: unknown[]): string {
  const sources = values.map(literal);
  return `${name}(${(sources.at(-1) === '{}' ? sources.slice(0, -1) : sources).join(', ')})`;
}
