import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/paths.ts';

const FENCE = /^( *)(`{3,})(\S*).*\n([\s\S]*?)^ *\2 *$/gm;

/** The pages at the top of the project and under docs/, as { path, text }. */
export function readPages() {
  const docs = readdirSync(join(projectRoot, 'docs'), { recursive: true }).map((name) => join('docs', name));
  const paths = [...readdirSync(projectRoot), ...docs].filter((path) => path.endsWith('.md'));
  return paths.sort().map((path) => ({
    path,
    text: readFileSync(join(projectRoot, path), 'utf8').replaceAll('\r\n', '\n'),
  }));
}

/** The fenced blocks in any of the given languages, as { code, line }, where `line` is that of the opening fence. */
export function codeBlocks(text, ...languages) {
  return [...text.matchAll(FENCE)]
    .filter((match) => languages.includes(match[3]))
    .map((match) => ({ code: match[4], line: text.slice(0, match.index).split('\n').length }));
}

/** The targets of links and pictures that are not absolute URLs. */
export function relativeLinks(text) {
  const prose = text.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
  const links = prose.matchAll(/\]\(<?([^)\s>]+)|^\[[^\]^]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm);
  return [...links].map((match) => match[1] ?? match[2] ?? match[3]).filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives to a page's headings. */
export function anchors(text) {
  const seen = new Map();
  return [...text.replace(FENCE, '').matchAll(/^#+ +(.*)/gm)].map(([, heading]) => {
    const anchor = heading
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const repeats = seen.get(anchor) ?? 0;
    seen.set(anchor, repeats + 1);
    return repeats ? `${anchor}-${repeats}` : anchor;
  });
}

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();

/** The first `// → text` of a program that its output lacks. Each is whole lines, in order, in any spacing. */
export function firstUnmetPromise(code, output) {
  const lines = output.split('\n');
  let next = 0;
  const isPrinted = (promise) => {
    for (let start = next; start < lines.length; start++) {
      for (let end = start + 1; end <= lines.length; end++) {
        const printed = squeeze(lines.slice(start, end).join(' '));
        if (!promise.startsWith(printed)) break;
        next = end;
        if (printed === promise) return true;
      }
    }
    return false;
  };
  return [...code.matchAll(/\/\/ *→(.*)/g)].map(([, text]) => squeeze(text)).find((promise) => !isPrinted(promise));
}

/** The lines of a shell block that run trispline, without prompts, comments or pipes into other programs. */
export function trisplineCommands(code) {
  return code
    .replace(/\s*\\\n\s*/g, ' ')
    .split('\n')
    .map((line) => line.replace(/^\s*(\$ )?/, '').replace(/\bnpx trispline\b/g, 'trispline'))
    .filter((line) => /^(cat [^|]*\| *)?trispline\b/.test(line))
    .map((line) => line.replace(/ +# .*| \| (?!trispline\b).*/, ''));
}
