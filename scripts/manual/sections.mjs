// TypeDoc's search finds whole pages. This makes each section a result of its own, which leads to its heading.
import { DocumentReflection, IndexEvent, Slugger } from 'typedoc';

function sectionsOf(page) {
  const slugger = new Slugger({ lowercase: true });
  // A comment in a shell block would look like a heading.
  const markdown = page.content.map(({ kind, text }) => (kind === 'code' ? text.replace(/^#/gm, '') : text)).join('');
  return markdown.split(/^(?=#+ )/m).map((text) => {
    const heading = text.match(/^#+ (.*)/)?.[1].replace(/`|\]\(.*?\)|\[/g, '') ?? page.name;
    return { heading, anchor: slugger.slug(heading), text };
  });
}

export function searchBySection({ renderer }) {
  renderer.on(IndexEvent.PREPARE_INDEX, ({ searchResults, searchFields, searchFieldWeights }) => {
    // A word in the manual should count for more than the same word in a short comment.
    searchFieldWeights.document = 4;
    const words = (text) => text.replace(/[^\p{L}\p{N}]+/gu, ' ');
    for (const [n, page] of [...searchResults].entries()) {
      if (!page.isDocument()) continue;
      const [opening, ...sections] = sectionsOf(page);
      searchFields[n].document = words(opening.text);
      for (const { heading, anchor, text } of sections) {
        const section = new DocumentReflection(`${heading} · ${page.name}`, page.project, [], {});
        renderer.router.fullUrls.set(section, `${renderer.router.getFullUrl(page)}#${anchor}`);
        searchResults.push(section);
        searchFields.push({ name: heading, document: words(text) });
      }
    }
  });
}
