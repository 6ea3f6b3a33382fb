import { Parser } from 'saxen';
import { TrisplineError } from '../../core/errors.ts';
import { invalidFile, printable, truncatedFile } from '../errors.ts';
import { MAX_JSON_DEPTH, MAX_LINE_BYTES, tooLong } from '../limits.ts';

export interface XmlElement {
  /** Without its namespace. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: XmlElement;
  text: string;
}

/** Calls `visit` as each element closes, and keeps none. `format` names the file in errors. */
export async function forEachElement(
  texts: AsyncIterable<string> | Iterable<string>,
  format: string,
  visit: (element: XmlElement) => void,
): Promise<void> {
  const parser = new Parser();
  const open: XmlElement[] = [];
  let [waiting, isEnding] = [0, false];
  const cutShort = () => truncatedFile(`its ${format} ends within <${printable(open.at(-1)?.name ?? format)}>`);
  const addText = (text: string) => {
    if (open.length > 0 && /\S/.test(text)) open[open.length - 1].text += text;
  };
  parser.on('openTag', (name, getAttributes, decode) => {
    const attributes = { ...getAttributes() };
    for (const key in attributes) attributes[key] = decode(attributes[key]);
    if (
      open.push({ name: name.slice(name.indexOf(':') + 1), attributes, parent: open.at(-1), text: '' }) > MAX_JSON_DEPTH
    ) {
      throw new TrisplineError('limit-exceeded', `The ${format} is nested deeper than the limit of ${MAX_JSON_DEPTH}.`);
    }
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closeTag', () => {
    const element = open.pop();
    if (element) visit(element);
    waiting = 0;
  });
  parser.on('error', (error) => {
    throw isEnding
      ? cutShort()
      : invalidFile(`The ${format} file is not valid XML: ${printable(error.message)}.`, error);
  });
  for await (const text of texts) {
    // The parser searches an unfinished element again with each piece.
    if (waiting > MAX_LINE_BYTES) throw tooLong(`An element of the ${format} file`, MAX_LINE_BYTES, 'Is it damaged?');
    waiting += text.length;
    parser.write(text);
  }
  isEnding = true;
  parser.end();
  if (open.length > 0) throw cutShort();
}
