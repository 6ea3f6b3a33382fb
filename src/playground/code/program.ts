import { call, type Expression, literal, raw } from './source.ts';

/** A file that the code reads, and that the user does not have yet. */
export interface Attachment {
  readonly name: string;
  readonly content: BlobPart;
}

export interface Code {
  readonly text: string;
  /** The names of all the files that it reads. */
  readonly files: readonly string[];
  readonly attachments: readonly Attachment[];
}

const LOAD = `async function load(name) {
  const response = await fetch(encodeURIComponent(name));
  if (!response.ok) throw new Error(\`\${name} must be served beside this page.\`);
  return response.blob();
}`;

/** A module in the making, which keeps track of what it must import and load. */
export class Program {
  readonly #imports = new Map<string, Set<string>>();
  readonly #lines: string[] = [];
  /** Functions, which go last so that long lists of numbers are out of the way. */
  readonly #functions: string[] = [];
  readonly #files = new Set<string>();
  readonly #attachments: Attachment[] = [];

  /** A call of something that an entry of the package exports. */
  call(entry: string, name: string, ...values: unknown[]): string {
    this.#imports.set(entry, (this.#imports.get(entry) ?? new Set<string>()).add(name));
    return call(name, ...values);
  }

  add(...lines: string[]): void {
    this.#lines.push(...lines);
  }

  /** Returns the source of a call that gives the value. */
  data(name: string, value: unknown): string {
    this.#functions.push(`function ${name}() {\n${`return ${literal(value)};`.replace(/^/gm, '  ')}\n}`);
    return `${name}()`;
  }

  load(name: string, content?: BlobPart): Expression {
    this.#files.add(name);
    if (content) this.#attachments.push({ name, content });
    return raw(`await ${call('load', name)}`);
  }

  /** As an image, in which nothing can run. */
  showSvg(source: string): void {
    this.add(
      '',
      `const svg = ${source};`,
      "const image = document.body.appendChild(document.createElement('img'));",
      "image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));",
    );
  }

  finish(): Code {
    const imports = [...this.#imports.keys()]
      .sort()
      .map((entry) => `import { ${[...(this.#imports.get(entry) ?? [])].sort().join(', ')} } from '${entry}';`);
    const parts = [
      imports.join('\n'),
      this.#lines.join('\n'),
      ...(this.#files.size > 0 ? [LOAD] : []),
      ...this.#functions,
    ];
    return { text: `${parts.join('\n\n')}\n`, files: [...this.#files], attachments: this.#attachments };
  }
}
