import { expect, test } from 'vitest';
import { anchors, codeBlocks, firstUnmetPromise, relativeLinks, trisplineCommands } from './markdown.ts';

const PAGE = `# A \`page\`, first
See [one](one.md#top), ![two](../two.png), [away](https://example.com) and \`[not](code)\`.
\`\`\`js
# not a heading: a[0](1)
\`\`\`
## Again
  \`\`\`sh
  indented
  \`\`\`
## Again
`;

test('blocks, links and anchors are found', () => {
  expect(codeBlocks(PAGE, 'js')).toEqual([{ code: '# not a heading: a[0](1)\n', line: 3 }]);
  expect(codeBlocks(PAGE, 'sh')).toEqual([{ code: '  indented\n', line: 7 }]);
  expect(relativeLinks(PAGE)).toEqual(['one.md#top', '../two.png']);
  expect(anchors(PAGE)).toEqual(['a-page-first', 'again', 'again-1']);
});

test.each([
  ['0.5\nother\n[\n  1, 2\n]\n', undefined],
  ['0.53\n[ 1, 2 ]\n', '0.5'],
  ['[ 1, 2 ]\n0.5\n', '[ 1, 2 ]'],
  ['', '0.5'],
])('the output %j leaves %s unmet', (output, unmet) => {
  expect(firstUnmetPromise('a(); // → 0.5\nb(); // → [ 1, 2 ]\n', output)).toBe(unmet);
});

test('only the lines that run trispline are taken from a shell block', () => {
  const block = `npm install trispline
$ npx trispline grid a.csv \\
    -o a.tif   # a comment
cat a.csv | trispline compare - --json | jq .
`;
  expect(trisplineCommands(block)).toEqual(['trispline grid a.csv -o a.tif', 'cat a.csv | trispline compare - --json']);
});
